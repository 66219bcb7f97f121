/** The checked model: typed trees with every name resolved. */
@NullMarked
package vitae.model;

import org.jspecify.annotations.NullMarked;
