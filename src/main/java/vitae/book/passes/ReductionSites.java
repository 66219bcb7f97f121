package vitae.book.passes;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import vitae.model.Book;
import vitae.model.Node;
import vitae.model.Program;

/** All the reductions over the books of one program. Thread-safe. */
final class ReductionSites {
  final List<ReductionSite> all = new ArrayList<>();
  private final IdentityHashMap<Node, ReductionSite> byNode = new IdentityHashMap<>();

  private ReductionSites(Program program) {
    for (Book book : program.books()) {
      for (Book.Use use : book.uses()) {
        ReductionSite site = new ReductionSite(program, use);
        all.add(site);
        byNode.put(use.node(), site);
      }
    }
  }

  static ReductionSites of(Program program) {
    return program.books().get(0).shared(ReductionSites.class, () -> new ReductionSites(program));
  }

  ReductionSite at(Node.Aggregate node) {
    return requireNonNull(byNode.get(node));
  }
}
