package vitae.eval;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.life.Thiele;
import vitae.life.Variation;
import vitae.model.Node;

/**
 * A payment of a reserve: a formula of age for each state or transition, or none at all. Payments
 * that are certain to give the same amounts are equal, so that a policy's reserves at all durations
 * share one solution.
 */
final class StatePayment implements Thiele.Payment {
  private final List<Object> amounts;

  /** By position, the amount if it is level and has been worked out; otherwise NaN. */
  private double[] level = {};

  private boolean knownToIgnoreFrame;

  StatePayment(List<Object> amounts) {
    this.amounts = amounts;
  }

  @Override
  public double at(int position, double age) {
    if (amounts.isEmpty()) {
      return 0;
    }
    if (level.length == 0) {
      level = new double[amounts.size()];
      Arrays.fill(level, Double.NaN);
    }
    if (!Double.isNaN(level[position])) {
      return level[position];
    }
    Closure formula = (Closure) amounts.get(position);
    double amount = formula.at(age);
    if (formula.variation() == Variation.LEVEL) {
      level[position] = amount;
    }
    return amount;
  }

  @Override
  public Variation variation() {
    Variation variation = Variation.LEVEL;
    for (Object amount : amounts) {
      variation = variation.with(((Closure) amount).variation());
    }
    return variation;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // One place in the program, not a like expression.
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof StatePayment payment) || amounts.size() != payment.amounts.size()) {
      return false;
    }
    if (amounts.isEmpty() || this == payment) {
      return true;
    }
    // The formulas of one payment differ only in the states that they are given.
    Closure mine = (Closure) amounts.get(0);
    Closure theirs = (Closure) payment.amounts.get(0);
    if (mine.lambda() != theirs.lambda() || !mine.frame().policy.equals(theirs.frame().policy)) {
      return false;
    }
    knownToIgnoreFrame =
        knownToIgnoreFrame || payment.knownToIgnoreFrame || !readsFrame(mine.lambda(), Set.of());
    payment.knownToIgnoreFrame = knownToIgnoreFrame;
    return knownToIgnoreFrame;
  }

  @Override
  public int hashCode() {
    return amounts.isEmpty() ? 0 : ((Closure) amounts.get(0)).frame().policy.hashCode();
  }

  /** Whether an expression reads a parameter or variable of the formula in which it stands. */
  private static boolean readsFrame(Node node, Set<Integer> bound) {
    if (node instanceof Node.Local local) {
      return !bound.contains(local.slot());
    }
    Set<Integer> inner = bound;
    if (node instanceof Node.Lambda lambda) {
      inner = new HashSet<>(bound);
      inner.addAll(lambda.slots());
    }
    for (Node child : node.children()) {
      if (readsFrame(child, inner)) {
        return true;
      }
    }
    return false;
  }
}
