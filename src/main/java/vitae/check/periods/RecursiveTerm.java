package vitae.check.periods;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a value follows from the neighbouring value of a recursion, such as last month's balance.
 *
 * @param steps how far away that value is
 * @param whole whether it holds all of that value, or just a share such as the interest on it
 * @param traced whether every multiplier on the way is known; if not, it may only seem whole
 * @param applied the factors, rates and regular amounts that were applied on the way
 */
record RecursiveTerm(double steps, boolean whole, boolean traced, List<Operand> applied) {
  /** Bounds the work on a very long account. */
  private static final int MOST_APPLIED = 48;

  /** The carry of a sum, which holds what either side does. */
  static @Nullable RecursiveTerm either(
      @Nullable RecursiveTerm left, @Nullable RecursiveTerm right) {
    if (left == null || right == null) {
      return left == null ? right : left;
    }
    RecursiveTerm main =
        left.whole == right.whole
            ? (left.steps <= right.steps ? left : right)
            : left.whole ? left : right;
    RecursiveTerm both =
        new RecursiveTerm(main.steps, main.whole, left.traced && right.traced, left.applied);
    for (Operand operand : right.applied) {
      both = both.with(operand);
    }
    return both;
  }

  /** A share of this, such as the interest on it. */
  RecursiveTerm share(List<Operand> rates) {
    return new RecursiveTerm(steps, false, true, rates);
  }

  /** What is left when another whole is taken from this one: the growth between them. */
  RecursiveTerm less(RecursiveTerm other) {
    return share(
        Stream.concat(
                keeping(own -> !other.holds(own)).applied.stream(),
                other.keeping(theirs -> !holds(theirs)).applied.stream())
            .toList());
  }

  RecursiveTerm untraced() {
    return new RecursiveTerm(steps, whole, false, applied);
  }

  RecursiveTerm with(Operand operand) {
    Measure measure = operand.measure();
    if (applied.size() == MOST_APPLIED
        || (whole && !measure.hasPeriod() && !measure.looksYearly(12, false))
        || holds(operand)) {
      return this;
    }
    List<Operand> more = new ArrayList<>(applied);
    more.add(operand);
    return new RecursiveTerm(steps, whole, traced, more);
  }

  @SuppressWarnings("ReferenceEquality") // Comparing nodes by value would walk their trees.
  boolean holds(Operand operand) {
    for (Operand held : applied) {
      if (held.node() == operand.node() && held.measure().equals(operand.measure())) {
        return true;
      }
    }
    return false;
  }

  RecursiveTerm keeping(Predicate<Operand> test) {
    return new RecursiveTerm(steps, whole, traced, applied.stream().filter(test).toList());
  }

  RecursiveTerm map(UnaryOperator<Operand> change) {
    return new RecursiveTerm(steps, whole, traced, applied.stream().map(change).toList());
  }
}
