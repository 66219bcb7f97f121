package vitae.compile.ir;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import vitae.model.Formula;
import vitae.model.Product;

/**
 * How each formula is lowered. It is inlined or swept if it can be; else, if it is recursive, it is
 * a member of a {@link RecursiveGroup}; and else it is left to the interpreter.
 */
final class Strategies {
  private final Reachability reach;
  private final Set<Formula> grouped = new HashSet<>();
  private final Map<Formula, String> interpreted = new LinkedHashMap<>();

  Strategies(Reachability reach) {
    this.reach = reach;
  }

  boolean isGrouped(Formula formula) {
    return grouped.contains(formula) && formula.type().isScalar();
  }

  /** The formulas that are left to the interpreter, and why. */
  Map<Formula, String> interpreted() {
    return interpreted;
  }

  /** Whether a product has a formula that could not be inlined. */
  boolean isAnyDemotedIn(Product product) {
    return Stream.concat(grouped.stream(), interpreted.keySet().stream())
        .anyMatch(formula -> formula.owner().equals(product));
  }

  /** Takes the next strategy for a formula that has failed; false if there is none. */
  boolean demote(Formula formula, String reason) {
    return grouped.addAll(reach.recursion(formula))
        || interpreted.putIfAbsent(formula, reason) == null;
  }
}
