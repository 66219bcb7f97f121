package vitae.book.passes;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import vitae.check.dependencies.Reachable;
import vitae.eval.Captures;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.model.Formula;
import vitae.model.Node;

/** What can lead to a reduction over a book, and what each node reads. For one thread at a time. */
final class BookReach {
  private final Set<Formula> holders;
  private final Map<Formula, Boolean> formulas = new HashMap<>();
  private final IdentityHashMap<Node, Boolean> nodes = new IdentityHashMap<>();
  private final IdentityHashMap<Node, Captures> captures = new IdentityHashMap<>();

  BookReach(ReductionSites sites) {
    holders = sites.all.stream().map(site -> site.formula).collect(Collectors.toSet());
  }

  boolean leadsToBook(Formula formula) {
    Boolean known = formulas.get(formula);
    if (known == null) {
      Set<Formula> reached = Reachable.from(List.of(formula));
      known = reached.stream().anyMatch(holders::contains);
      formulas.put(formula, known);
      if (!known) {
        reached.forEach(other -> formulas.put(other, false));
      }
    }
    return known;
  }

  boolean leadsToBook(Node node) {
    Boolean known = nodes.get(node);
    if (known == null) {
      known =
          (node instanceof Node.Aggregate reduction && reduction.book() != null)
              || Reachable.usedBy(node).anyMatch(this::leadsToBook)
              || node.children().stream().anyMatch(this::leadsToBook);
      nodes.put(node, known);
    }
    return known;
  }

  /** Whether a value or an environment holds a function or a policy that can lead to a book. */
  boolean carriesBook(Object value) {
    return Detached.holds(
        value, part -> part instanceof BoundNode bound && leadsToBook(bound.node()));
  }

  Captures captures(Node node) {
    return captures.computeIfAbsent(node, Captures::of);
  }
}
