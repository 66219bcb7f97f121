package vitae.check.warnings;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Slots;
import vitae.source.Diagnostic;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * Finds the totals over a book that a user would expect a run to change, and that it leaves as they
 * are: the policies of a book take their inputs from its file and their defaults alone.
 */
public final class UnchangedBooks {
  private UnchangedBooks() {}

  static List<Diagnostic> ofSettings(Program program) {
    return ofInputs(program, program.settings().keySet(), "setting").stream()
        .map(warning -> warning.at(requireNonNull(warning.subject())))
        .toList();
  }

  /**
   * A warning for each changed input whose namesake some total reads, in the policies of its book
   * or in a fund that they call.
   *
   * @param change what is done to the inputs, as the subject of a sentence when a name follows
   */
  public static List<Warning> ofInputs(Program program, Collection<Formula> inputs, String change) {
    Map<String, Warning> byName = new LinkedHashMap<>();
    for (Formula input : inputs) {
      uses(program, input.owner())
          .flatMap(
              use ->
                  readsOwn(use.node(), input.name()) && !usesOuter(use.node(), input.name())
                      ? Stream.of(warning(use, input.name(), change))
                      : new FundCalls(use).ofInput(input.name(), change).stream())
          .filter(
              warning ->
                  !program.allowances().allow(warning.kind(), requireNonNull(warning.subject())))
          .findFirst()
          .ifPresent(warning -> byName.putIfAbsent(input.name(), warning));
    }
    return List.copyOf(byName.values());
  }

  private static Warning warning(Book.Use use, String input, String change) {
    Node.Aggregate total = use.node();
    return new Warning(
        WarningKind.UNCHANGED_BOOK,
        "%1$s `%2$s` does not change the policies of `%3$s`, so %4$s still uses their own `%2$s`"
            .formatted(change, input, requireNonNull(total.book()).name(), name(use)),
        "to pass it on, write `(%1$s with { %2$s = %2$s })` for `%1$s` in each such total"
            .formatted(total.variable().name(), input),
        total.span());
  }

  private static String name(Book.Use use) {
    return "the total in `" + use.formula().name() + "`";
  }

  /** A warning for each book of the product being run, if no book is the file being valued. */
  public static List<Warning> ofFile(Program program, Path policies) {
    Map<Book, Warning> byBook = new LinkedHashMap<>();
    for (Book.Use use : uses(program, program.scope()).toList()) {
      Book book = requireNonNull(use.node().book());
      if (book.type().variants().contains(program.scope())
          && book.file().path() != null
          && program.books().stream().noneMatch(other -> isReadFrom(other, policies))) {
        byBook.putIfAbsent(book, warning(use, book, policies));
      }
    }
    return List.copyOf(byBook.values());
  }

  private static boolean isReadFrom(Book book, Path file) {
    Path own = book.file().path();
    return own != null
        && own.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize());
  }

  private static Warning warning(Book.Use use, Book book, Path policies) {
    return new Warning(
        WarningKind.UNCHANGED_BOOK,
        "%s is over `%s`, which is %s and not %s"
            .formatted(name(use), book.name(), book.file().path(), policies),
        "for totals over the policies being valued, give `--policies %1$s --book %1$s=%2$s`"
            .formatted(book.name(), policies),
        book.span());
  }

  /** The reductions over books that the outputs of a product, or the expressions, may need. */
  private static Stream<Book.Use> uses(Program program, Product product) {
    if (program.books().isEmpty()) {
      return Stream.empty();
    }
    List<Formula> results = new ArrayList<>(program.expressions());
    product.outputs().forEach(output -> results.add(output.formula()));
    Set<Formula> needed = Reachable.fromResults(product, results);
    return program.books().stream()
        .flatMap(book -> book.uses().stream())
        .filter(use -> needed.contains(use.formula()));
  }

  /** The formulas that a reduction asks of its policies, and all that those call. */
  static Set<Formula> readByPolicies(Node.Aggregate total) {
    List<Formula> members =
        calls(total.descendants())
            .filter(call -> call.policy() != null)
            .map(Node.Call::formula)
            .toList();
    return Reachable.closure(
        members,
        formula ->
            Stream.concat(
                formula.definition().timelineFormulas().stream(),
                calls(formula.definition().nodes()).map(Node.Call::formula)));
  }

  /** Whether a reduction reads an input of its policies that has this name, and a default. */
  private static boolean readsOwn(Node.Aggregate total, String name) {
    Set<Formula> read = readByPolicies(total);
    return requireNonNull(total.book()).type().variants().stream()
        .flatMap(product -> product.inputs().stream())
        .map(Product.Input::formula)
        .anyMatch(
            input ->
                input.name().equals(name)
                    && !input.definition().clauses().isEmpty()
                    && read.contains(input));
  }

  /** Whether it gives its policies that input from outside, or chooses them by the outer one. */
  private static boolean usesOuter(Node.Aggregate total, String name) {
    Stream<Node> conditions =
        Stream.concat(
            Stream.ofNullable(total.filter()), total.matches().stream().map(Node.Match::wanted));
    return calls(conditions.flatMap(Node::descendants))
            .anyMatch(call -> call.policy() == null && call.formula().name().equals(name))
        || total
            .descendants()
            .filter(Node.NewPolicy.class::isInstance)
            .flatMap(made -> ((Node.NewPolicy) made).inputs().entrySet().stream())
            .filter(given -> given.getKey().name().equals(name))
            .anyMatch(given -> comesFromOutside(given.getValue(), total));
  }

  private static boolean comesFromOutside(Node value, Node.Aggregate total) {
    return Slots.usesOwnPolicy(value)
        || Slots.free(value).stream().anyMatch(local -> local.slot() != total.variable().slot());
  }

  private static Stream<Node.Call> calls(Stream<Node> nodes) {
    return nodes.filter(Node.Call.class::isInstance).map(Node.Call.class::cast);
  }
}
