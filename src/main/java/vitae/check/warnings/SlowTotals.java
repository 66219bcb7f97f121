package vitae.check.warnings;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.WarningKind;

/**
 * Finds a reduction with no key that each policy of a book needs for inputs of its own. Its time
 * grows with the square of the book, which a trial on a few policies does not show.
 */
final class SlowTotals {
  private SlowTotals() {}

  static List<Diagnostic> warnings(Program program) {
    List<Diagnostic> warnings = new ArrayList<>();
    for (Book book : program.books()) {
      for (Book.Use use : book.uses()) {
        Product owner = use.formula().owner();
        if (use.node().matches().isEmpty() && program.isOfBook(owner)) {
          Set<Formula> read =
              Reachable.closure(
                  ownCalls(use.node().descendants()).toList(),
                  formula -> ownCalls(formula.definition().nodes()));
          owner.inputs().stream()
              .map(Product.Input::formula)
              .filter(input -> read.contains(input) && hasManyValues(input))
              .findFirst()
              .ifPresent(input -> warnings.add(warning(use.node(), book, input)));
        }
      }
    }
    return warnings;
  }

  private static Stream<Formula> ownCalls(Stream<Node> nodes) {
    return nodes.flatMap(
        node ->
            node instanceof Node.Call call && call.policy() == null
                ? Stream.of(call.formula())
                : Stream.empty());
  }

  /** An age, a term or a choice takes few values in any book, and a default is seldom changed. */
  private static boolean hasManyValues(Formula input) {
    Type type = input.type();
    return input.definition().clauses().isEmpty()
        && (type == Type.Simple.TEXT
            || type == Type.Simple.DATE
            || (type instanceof Type.Quantity quantity && !quantity.isTime()));
  }

  private static Diagnostic warning(Node.Aggregate total, Book book, Formula input) {
    return Diagnostic.warning(
        WarningKind.SLOW_TOTAL,
        total.span(),
        "this `%s` goes through all of `%s` again for each policy's `%s`, which is slow for a long book"
            .formatted(total.aggregation().symbol(), book.name(), input.name()),
        "take `%s` outside the total, or join by `==` and `and`; for `or`, write a total for each side"
            .formatted(input.name()));
  }
}
