/**
 * Partially evaluates a product into an intermediate representation (IR): a graph of pure numeric
 * nodes, in which equal nodes are shared.
 *
 * <p>{@link PartialEvaluator} runs the formulas on symbolic inputs. It inlines calls and folds
 * constants, lowers series and sums to loops of {@link Recurrence}s, and leaves tables, life
 * functions and whatever it cannot lower as calls to the interpreter. The result is a {@link Plan}.
 *
 * <p>An error is a value that is not finite, and it propagates to every node that uses it. So any
 * node may be computed speculatively, and a policy whose results are all finite has the
 * interpreter's results, to the bit. Any other policy is valued again by the interpreter.
 */
@NullMarked
package vitae.compile.ir;

import org.jspecify.annotations.NullMarked;
