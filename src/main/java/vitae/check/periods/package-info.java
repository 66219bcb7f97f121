/** Carries periods, units of time and scales through a checked program, and finds conflicts. */
@NullMarked
package vitae.check.periods;

import org.jspecify.annotations.NullMarked;
