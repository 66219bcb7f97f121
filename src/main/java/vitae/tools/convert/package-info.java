/** Rewrites a conventional product as a monthly account with the same reserves. */
@NullMarked
package vitae.tools.convert;

import org.jspecify.annotations.NullMarked;
