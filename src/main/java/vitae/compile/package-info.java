/** Values policies by compiled code, and by the interpreter wherever that bails out. */
@NullMarked
package vitae.compile;

import org.jspecify.annotations.NullMarked;
