/**
 * Turns a product into a graph of pure terms, by running its formulas on symbols.
 *
 * <p>A term that the plain evaluator would refuse is not finite, and nothing makes it finite again.
 * So any term may be worked out early or needlessly, and a policy whose results are all finite has
 * the plain evaluator's results, to the bit. Any other policy is given to the plain evaluator,
 * which has the last word.
 */
@NullMarked
package vitae.compile.ir;

import org.jspecify.annotations.NullMarked;
