/** The interactive loop. */
@NullMarked
package vitae.repl;

import org.jspecify.annotations.NullMarked;
