/** Runs a checked model. */
@NullMarked
package vitae.eval;

import org.jspecify.annotations.NullMarked;
