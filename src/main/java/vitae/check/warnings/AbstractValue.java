package vitae.check.warnings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.model.Construction;
import vitae.model.Node;

/** What is known of an expression's value without running it. */
sealed interface AbstractValue {
  /** Equal for two values that a formula would treat alike. */
  default Object key() {
    return new Object();
  }

  /**
   * A number, or any value of which nothing else is known.
   *
   * @param direct the actuarial functions that it is worked out from, other than through a premium
   * @param priced those that it rests on through a premium: a quotient of values, or a solution
   * @param ownRates the user's own {@code i}, {@code v}, {@code d} or {@code delta} within it
   */
  record Amount(
      AffineForm form, List<Valuation> direct, List<Valuation> priced, List<Node.Call> ownRates)
      implements AbstractValue {
    private static final int MOST = 12;

    Amount(AffineForm form) {
      this(form, List.of(), List.of(), List.of());
    }

    Amount withForm(AffineForm other) {
      return new Amount(other, direct, priced, ownRates);
    }

    /** This number, resting also on what another rests on. */
    Amount restingOn(Amount other) {
      return new Amount(
          form,
          union(direct, other.direct),
          union(priced, other.priced),
          union(ownRates, other.ownRates));
    }

    Amount asPremium() {
      return new Amount(form, List.of(), valuations(), ownRates);
    }

    List<Valuation> valuations() {
      return union(direct, priced);
    }

    boolean isPlain() {
      return direct.isEmpty() && priced.isEmpty() && ownRates.isEmpty();
    }

    @Override
    public Object key() {
      return isPlain() ? form : new Object();
    }

    /** By identity, and cut short so that no step of the analysis grows with the program. */
    private static <T> List<T> union(List<T> first, List<T> second) {
      if (first.isEmpty() || second.isEmpty()) {
        return first.isEmpty() ? second : first;
      }
      List<T> all = new ArrayList<>(first);
      Set<T> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      seen.addAll(first);
      for (T item : second) {
        if (all.size() < MOST && seen.add(item)) {
          all.add(item);
        }
      }
      return all;
    }
  }

  /**
   * One life.
   *
   * @param node where its age becomes a life
   * @param start its age at selection, or at the start of its policy
   * @param duration the years since then
   * @param mortality its own, if it has one
   */
  record Life(
      Node.Make node,
      AffineForm start,
      AffineForm duration,
      boolean selected,
      @Nullable Assumption mortality) {
    AffineForm age() {
      return start.plus(duration);
    }

    /** The expression for {@link #start}. */
    Node written() {
      return node.construction().parts().get(0);
    }
  }

  /**
   * One or more lives, perhaps with a term.
   *
   * @param groups the lives directly under each run of one connective, {@code &} or {@code |}
   * @param joint whether the outermost connective is {@code &}; its group is the first
   * @param chosen whether a condition chooses among the lives
   * @param pair where the outermost connective is written
   */
  record Lives(
      List<List<Life>> groups,
      boolean joint,
      boolean chosen,
      Valuation.@Nullable Term term,
      Node.@Nullable Make pair)
      implements AbstractValue {
    List<Life> all() {
      return groups.size() == 1 ? groups.get(0) : groups.stream().flatMap(List::stream).toList();
    }

    Lives map(UnaryOperator<Life> change) {
      return new Lives(
          groups.stream().map(group -> group.stream().map(change).toList()).toList(),
          joint,
          chosen,
          term,
          pair);
    }
  }

  /** A mortality or a basis. Compared by identity. */
  final class Assumption implements AbstractValue {
    /** The years of select rates: 0 if there are none, and NaN if that is unknown. */
    final double selectPeriod;

    /** Of a basis, its mortality; a mortality is its own. */
    final Assumption mortality;

    final @Nullable Interest interest;

    /** The expression for a basis's mortality. */
    final @Nullable Node mortalityNode;

    /** A mortality, or a basis of which nothing is known. */
    Assumption(double selectPeriod) {
      this.selectPeriod = selectPeriod;
      this.mortality = this;
      this.interest = null;
      this.mortalityNode = null;
    }

    Assumption(Assumption mortality, @Nullable Node mortalityNode, @Nullable Interest interest) {
      this.selectPeriod = mortality.selectPeriod;
      this.mortality = mortality.mortality;
      this.interest = interest;
      this.mortalityNode = mortalityNode;
    }

    boolean hasInterest(Construction.InterestKind kind) {
      return interest != null && interest.kind() == kind;
    }

    @Override
    public Object key() {
      return this;
    }
  }

  /** The interest of a basis, and the expression that gives it. */
  record Interest(Construction.InterestKind kind, AffineForm rate, Node node) {}

  /** A function, with the values of the local names around it. */
  record FunctionValue(Node.Lambda node, Map<Integer, AbstractValue> locals)
      implements AbstractValue {}

  /** A policy that an expression makes. */
  record PolicyValue(Node.NewPolicy node) implements AbstractValue {}
}
