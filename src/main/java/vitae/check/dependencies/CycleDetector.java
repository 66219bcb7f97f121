package vitae.check.dependencies;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.source.Diagnostic;

/**
 * Finds values that are certain to need themselves. Two conditions on one cycle may exclude each
 * other, and a boundary clause may cut one short; such cycles are left for the evaluator to catch.
 */
public final class CycleDetector {
  /** How far from its start, in time steps, a search may go. */
  private static final int REACH = 12;

  /** Its methods are written out, since a record's own are slow until they are compiled. */
  private record State(Formula formula, int offset, int conditions) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof State that
          && formula.equals(that.formula)
          && offset == that.offset
          && conditions == that.conditions;
    }

    @Override
    public int hashCode() {
      return 31 * formula.hashCode() + 2 * offset + conditions;
    }
  }

  private record SearchPath(State state, @Nullable SearchPath before, @Nullable Dependency use) {}

  /** How many steps all searches may take, beyond which the evaluator must catch any cycle. */
  private static final int MOST_STEPS = 500_000;

  private static final int MOST_NAMED = 40;

  private int steps;

  private CycleDetector() {}

  public static List<Diagnostic> find(List<Formula> formulas) {
    List<Diagnostic> errors = new ArrayList<>();
    CycleDetector searches = new CycleDetector();
    List<Formula> recursive = formulas.stream().filter(Formula::isRecursive).toList();
    for (List<Formula> component :
        StronglyConnectedComponents.of(
            recursive, f -> uses(f).stream().map(Dependency::target).toList())) {
      Set<Formula> members = new HashSet<>(component);
      boolean bothWays =
          component.stream()
                  .flatMap(f -> uses(f).stream())
                  .filter(d -> members.contains(d.target()))
                  .map(d -> Integer.signum(d.offset().orElse(0)))
                  .filter(sign -> sign != 0)
                  .distinct()
                  .count()
              == 2;
      component.sort(Comparator.comparingInt(f -> f.span().start()));
      for (Formula start : component) {
        List<Dependency> cycle =
            members.contains(start) && start.isRecursive()
                ? searches.search(start, members, bothWays ? REACH : 0)
                : List.of();
        if (!cycle.isEmpty()) {
          errors.add(report(start, cycle));
          cycle.forEach(use -> members.remove(use.target()));
        }
      }
    }
    return errors;
  }

  private static List<Dependency> uses(Formula formula) {
    return formula.dependencies().stream().filter(use -> use.call().policy() == null).toList();
  }

  private static boolean isScalar(Formula formula) {
    return formula.definition().parameters().isEmpty();
  }

  /** The shortest chain of dependencies back to the same value; empty if there is none. */
  private List<Dependency> search(Formula start, Set<Formula> members, int reach) {
    Set<State> seen = new HashSet<>();
    Deque<SearchPath> queue =
        new ArrayDeque<>(List.of(new SearchPath(new State(start, 0, 0), null, null)));
    while (!queue.isEmpty() && steps < MOST_STEPS) {
      SearchPath trail = queue.remove();
      for (Dependency use : trail.state().formula().dependencies()) {
        if (use.call().policy() != null) {
          continue;
        }
        steps++;
        State next =
            members.contains(use.target())
                ? follow(trail.state(), use, isScalar(start), reach)
                : null;
        if (next == null) {
          continue;
        }
        SearchPath longer = new SearchPath(next, trail, use);
        if (next.formula().equals(start) && next.offset() == 0) {
          List<Dependency> cycle = new ArrayList<>();
          for (SearchPath step = longer; step != null && step.use() != null; step = step.before()) {
            cycle.add(step.use());
          }
          Collections.reverse(cycle);
          return cycle;
        }
        if (seen.add(next)) {
          queue.add(longer);
        }
      }
    }
    return List.of();
  }

  /** Follows one dependency. From a series, its offset in time must be known. */
  private static @Nullable State follow(State from, Dependency use, boolean toScalar, int reach) {
    int conditions = from.conditions() + (use.conditional() ? 1 : 0);
    int offset = 0;
    if (toScalar) {
      if (use.conditional() && !isScalar(from.formula())) {
        return null;
      }
      if (!reachesGeneralClause(from.formula(), use)) {
        return null;
      }
    } else if (isScalar(use.target()) || use.offset().isEmpty()) {
      return null;
    } else {
      offset = from.offset() + use.offset().getAsInt();
    }
    return conditions > 1 || Math.abs(offset) > reach
        ? null
        : new State(use.target(), offset, conditions);
  }

  private static boolean reachesGeneralClause(Formula caller, Dependency use) {
    for (Formula.Clause clause : use.target().definition().clauses()) {
      for (Formula.Point point : clause.points()) {
        Node argument = use.call().arguments().get(point.slot());
        boolean differs =
            argument instanceof Node.Constant a
                && point.value() instanceof Node.Constant b
                && a.value() != b.value();
        boolean opening =
            point.value().children().stream()
                .anyMatch(c -> c instanceof Node.Bound first && isWithin(argument, first));
        boolean looped =
            argument instanceof Node.Local k && k.slot() >= caller.definition().parameters().size();
        if (!differs && !opening && !looped) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether an account is asked for a step, rather than for its opening balance. */
  private static boolean isWithin(Node step, Node.Bound first) {
    Node low = first.timeline().low().definition().clauses().get(0).body();
    return step instanceof Node.Call
        || step instanceof Node.Local
        || (step instanceof Node.Constant t
            && low instanceof Node.Constant start
            && t.value() >= start.value());
  }

  private static Diagnostic report(Formula start, List<Dependency> cycle) {
    List<String> names = new ArrayList<>(List.of(start.name()));
    cycle.stream().limit(MOST_NAMED).forEach(use -> names.add(use.target().name()));
    if (cycle.size() > MOST_NAMED) {
      names.addAll(List.of("...", start.name()));
    }
    Diagnostic error =
        Diagnostic.error(
            start.span(),
            "`" + start.name() + "` depends on itself, in the cycle " + String.join(" -> ", names));
    for (int k = 0; k < Math.min(cycle.size(), 10); k++) {
      error =
          error.withNote(
              cycle.get(k).call().span(),
              "`" + names.get(k) + "` needs `" + names.get(k + 1) + "` here");
    }
    return error.withHelp(
        isScalar(start)
            ? "break the cycle, or state it as an equation with `solve`"
            : "refer to another step, such as `t - 1`, or state it as an equation with `solve`");
  }
}
