/** Analyses of a checked model that find likely slips. */
@NullMarked
package vitae.check.warnings;

import org.jspecify.annotations.NullMarked;
