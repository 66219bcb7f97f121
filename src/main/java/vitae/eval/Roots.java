package vitae.eval;

import java.util.function.DoubleUnaryOperator;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Span;

/**
 * How the answer to one {@code solve} is found: as a threshold, directly, or by a search. The
 * interpreter and compiled code share it.
 *
 * @param rate whether the unknown is a rate, and so above -100% unless its range starts below that
 */
public record Roots(Span span, boolean threshold, boolean linear, boolean whole, boolean rate) {
  /** The lowest root that counts as above -100%, allowing for rounding. */
  public static final double LOWEST_RATE = -1 + 1e-12;

  /**
   * What a search found.
   *
   * @param value the answer, or NaN if there is none
   * @param rival a second root, or for a threshold a higher value that fails the condition; NaN if
   *     none was seen
   * @param skipped whether a trial had no value at a place where a root would have been preferred
   */
  public record Answer(double value, double rival, boolean skipped) {
    static final Answer NONE = of(Double.NaN);

    static Answer of(double value) {
      return new Answer(value, Double.NaN, false);
    }

    public boolean hasRival() {
      return !Double.isNaN(rival);
    }
  }

  public static Roots of(Node.Solve node) {
    return new Roots(
        node.span(),
        node.least(),
        !node.least() && Linearity.isLinear(node),
        node.type().is(Type.Unit.INTEGER),
        node.type().is(Type.Unit.RATE));
  }

  /**
   * Looks between the bounds, which are both infinite if there is no range.
   *
   * @param f for a threshold, 1 where the condition holds and else 0; for an equation, left less
   *     right; NaN where it has no value
   */
  public Answer find(DoubleUnaryOperator f, double low, double high) {
    double from = whole ? Math.ceil(low) : staysAboveTotalLoss(low) ? LOWEST_RATE : low;
    double to = whole ? Math.floor(high) : high;
    if (from > to) {
      return Answer.NONE;
    }
    if (threshold) {
      return new ThresholdSearch(f, whole).least(from, to);
    }
    if (linear) {
      LinearRoot line = new LinearRoot(f);
      double root = line.root();
      // A linear equation may still have no value at the points that were tried.
      if (line.isDefined()) {
        return Answer.of(admitted(root, low, high));
      }
    }
    RootSearch search = new RootSearch(f, whole, from, to);
    return Double.isFinite(low) ? search.acrossRange() : search.outward();
  }

  /** Whether -100% and all below it are ruled out, given the lower bound. */
  boolean staysAboveTotalLoss(double low) {
    return rate && !threshold && (low == -1 || low == Double.NEGATIVE_INFINITY);
  }

  /** The root of a line if the range and the type allow it, to within rounding; else NaN. */
  private double admitted(double root, double low, double high) {
    double bounded = Math.max(low, Math.min(high, root));
    if (Math.abs(root - bounded) > 1e-12 * Math.abs(root)
        || (staysAboveTotalLoss(low) && root < LOWEST_RATE)) {
      return Double.NaN;
    }
    return !whole
        ? bounded
        : Math.abs(bounded - Math.rint(bounded)) < 1e-9 ? Math.rint(bounded) : Double.NaN;
  }
}
