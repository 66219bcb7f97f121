/** Text to a sealed syntax tree. ANTLR types stop here. */
@NullMarked
package vitae.syntax;

import org.jspecify.annotations.NullMarked;
