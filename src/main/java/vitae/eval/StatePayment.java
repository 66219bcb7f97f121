package vitae.eval;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.life.Thiele;
import vitae.model.Node;

/**
 * A payment of a reserve: a formula of age for each state or transition, or none at all. Payments
 * that are certain to give the same amounts are equal, so that a policy's reserves at all durations
 * share one solution.
 */
final class StatePayment implements Thiele.Payment {
  private final List<Object> amounts;

  StatePayment(List<Object> amounts) {
    this.amounts = amounts;
  }

  @Override
  public double at(int position, double age) {
    return amounts.isEmpty() ? 0 : ((Closure) amounts.get(position)).at(age);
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
    return mine.lambda() == theirs.lambda()
        && mine.frame().policy.equals(theirs.frame().policy)
        && !readsFrame(mine.lambda(), Set.of());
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
    Set<Integer> inner = new HashSet<>(bound);
    if (node instanceof Node.Lambda lambda) {
      inner.addAll(lambda.slots());
    }
    return node.children().stream().anyMatch(child -> readsFrame(child, inner));
  }
}
