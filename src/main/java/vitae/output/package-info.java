/** Results as text tables, CSV and JSON. */
@NullMarked
package vitae.output;

import org.jspecify.annotations.NullMarked;
