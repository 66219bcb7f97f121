/** Source files, spans and diagnostics. */
@NullMarked
package vitae.source;

import org.jspecify.annotations.NullMarked;
