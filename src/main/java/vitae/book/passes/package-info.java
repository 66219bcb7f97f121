/**
 * Works out the reductions over books, in few passes of compiled code.
 *
 * <p>When the interpreter needs a total, {@link PassScheduler} has {@link RequestFinder} look ahead
 * for the others that the outputs or tests may need, and {@link RequestMerger} joins those that
 * differ only in their step or group. A {@link PassRunner} then reads the book once and gives its
 * policies to a {@link PassValuation}. Sums are exact, so the policies may come in any order.
 *
 * <p>A policy that needs a total which is not yet known makes the pass drop that request; if the
 * interpreter waits for it, the other total is worked out first. A pass shows no errors or warnings
 * itself. It notes the rows that gave them, and the interpreter values those rows again when it
 * takes the total.
 */
@NullMarked
package vitae.book.passes;

import org.jspecify.annotations.NullMarked;
