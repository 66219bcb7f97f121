/**
 * A product as a workbook of live formulas. {@code NodeTranslator} walks the checked trees as the
 * interpreter does, but yields spreadsheet formulas in place of numbers. Each formula knows its
 * value at the exported inputs, which sizes the sheets and is verified against the interpreter.
 */
@NullMarked
package vitae.tools.export;

import org.jspecify.annotations.NullMarked;
