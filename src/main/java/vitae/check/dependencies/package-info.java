/** The graph of which formula uses which, and its cycles. */
@NullMarked
package vitae.check.dependencies;

import org.jspecify.annotations.NullMarked;
