/** Imports, names, types and dependencies: from syntax to a checked model. */
@NullMarked
package vitae.check;

import org.jspecify.annotations.NullMarked;
