/** Help on the built-in functions and on the names of the standard library. */
@NullMarked
package vitae.tools.help;

import org.jspecify.annotations.NullMarked;
