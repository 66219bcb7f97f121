/** Compares a product's results for a book of policies with those of another system. */
@NullMarked
package vitae.tools.reconcile;

import org.jspecify.annotations.NullMarked;
