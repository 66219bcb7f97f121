/** Results as text tables, CSV and JSON. */
@NullMarked
package vitae.tools.display;

import org.jspecify.annotations.NullMarked;
