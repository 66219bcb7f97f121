package vitae.check.warnings;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * The calls, such as {@code fund()}, by which the policies of a total reach the product that it
 * stands in. A fund with other inputs or overrides then adds up policies that follow the plain one.
 */
final class FundCalls {
  private final Book.Use use;
  private final Set<Formula> read;
  private final List<Node.NewPolicy> calls;

  FundCalls(Book.Use use) {
    this.use = use;
    this.read = UnchangedBooks.readByPolicies(use.node());
    Book book = requireNonNull(use.node().book());
    List<Product> holders =
        book.uses().stream()
            .filter(other -> other.node().span().equals(use.node().span()))
            .map(other -> other.formula().owner())
            .filter(owner -> !book.type().variants().contains(owner))
            .toList();
    this.calls =
        made(read.stream())
            .filter(made -> !made.likeThis() && made.original() == null)
            .filter(made -> holders.contains(made.product()))
            .toList();
  }

  private static Stream<Node.NewPolicy> made(Stream<Formula> formulas) {
    return formulas
        .flatMap(formula -> formula.definition().nodes())
        .filter(Node.NewPolicy.class::isInstance)
        .map(Node.NewPolicy.class::cast);
  }

  /** For the funds that the program itself changes, by a call or by an override. */
  static List<Diagnostic> warnings(Program program, List<Formula> formulas) {
    Map<String, Diagnostic> byMessage = new LinkedHashMap<>();
    for (Book book : program.books()) {
      for (Book.Use use : book.uses()) {
        FundCalls fund = new FundCalls(use);
        if (!fund.calls.isEmpty()) {
          Stream.concat(fund.ofCalls(formulas), fund.ofOverrides())
              .forEach(found -> byMessage.putIfAbsent(found.span() + found.message(), found));
        }
      }
    }
    return List.copyOf(byMessage.values());
  }

  private Stream<Diagnostic> ofCalls(List<Formula> formulas) {
    return made(formulas.stream())
        .filter(made -> made.product().equals(use.formula().owner()))
        .flatMap(
            made ->
                made.inputs().keySet().stream()
                    .flatMap(input -> ofInput(input.name(), "changing").stream())
                    .map(warning -> warning.at(made.span())));
  }

  /** The warning for a change of one of the fund's inputs, if some call leaves it out. */
  Optional<Warning> ofInput(String name, String change) {
    return calls.stream()
        .filter(call -> call.inputs().keySet().stream().noneMatch(f -> f.name().equals(name)))
        .filter(call -> readOf(call).anyMatch(formula -> formula.name().equals(name)))
        .findFirst()
        .map(
            call ->
                new Warning(
                    WarningKind.UNCHANGED_BOOK,
                    "%s `%s` does not reach the policies of `%s`, which follow `%s` with its default"
                        .formatted(change, name, book(), call.span().text()),
                    ("change the default; or give the policies an input `%1$s`, with `%2$s(%1$s ="
                            + " %1$s)` in them and `(%3$s with { %1$s = %1$s })` in each total")
                        .formatted(name, call.product().name(), use.node().variable().name()),
                    call.span()));
  }

  private Stream<Diagnostic> ofOverrides() {
    Product fund = use.formula().owner();
    if (calls.stream().anyMatch(call -> call.product().equals(fund))) {
      return Stream.empty();
    }
    Node.NewPolicy call = calls.get(0);
    Map<String, List<Span>> followed =
        readOf(call).collect(Collectors.toMap(Formula::name, FundCalls::places, (a, b) -> a));
    return fund.formulas().stream()
        .filter(own -> !followed.getOrDefault(own.name(), places(own)).equals(places(own)))
        .limit(1)
        .map(
            own ->
                Diagnostic.warning(
                    WarningKind.UNCHANGED_BOOK,
                    own.span(),
                    "this `%s` does not reach the policies of `%s`, which follow `%s`"
                        .formatted(own.name(), book(), call.span().text()),
                    "make the choice an input of `%s`, and pass it on through its policies"
                        .formatted(call.product().name())));
  }

  private Stream<Formula> readOf(Node.NewPolicy call) {
    return read.stream().filter(formula -> formula.owner().equals(call.product()));
  }

  /** Where a formula is written, which is the same for one that is inherited. */
  private static List<Span> places(Formula formula) {
    return formula.definition().clauses().stream().map(Formula.Clause::span).toList();
  }

  private String book() {
    return requireNonNull(use.node().book()).name();
  }
}
