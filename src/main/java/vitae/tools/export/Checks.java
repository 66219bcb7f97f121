package vitae.tools.export;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import vitae.check.model.Formula;
import vitae.check.model.Product;

/** The conditions under which Vitae accepts the inputs, and the status that heads every sheet. */
final class Checks {
  static final String CURRENT = "Current";
  static final String REFUSED = "REFUSED";

  private static final String BROKEN = "BROKEN";

  private final Book book;
  private final Sheet.Column conditions;
  private final Sheet.Column states;

  Checks(Book book) {
    this.book = book;
    this.conditions = book.checks.label("condition");
    this.states = book.checks.column("state", "");
  }

  /** The ranges of a policy's inputs and its {@code require} lines, by their descriptions. */
  static Map<String, Term> requirements(Translator translator, Instance policy) {
    Function<Formula, Term> value = f -> (Term) translator.calls.call(policy, f, List.of());
    Map<String, Term> found = new LinkedHashMap<>();
    for (Product.Input input : policy.product.inputs()) {
      Formula low = input.low();
      Formula high = input.high();
      if (low != null && high != null) {
        Term x = value.apply(input.formula());
        found.put(
            input.formula().name() + " is in " + Calls.source(low) + ".." + Calls.source(high),
            Terms.and(Terms.atMost(value.apply(low), x), Terms.atMost(x, value.apply(high))));
      }
    }
    for (Product.Requirement requirement : policy.product.requirements()) {
      found.merge(requirement.message(), value.apply(requirement.condition()), Terms::and);
    }
    return found;
  }

  void add(String condition, Term holds) {
    if (!holds.is(1)) {
      int row = book.checks.newRow();
      conditions.put(row, condition);
      states.put(row, Terms.choose(holds, Terms.text("met"), Terms.text(BROKEN)));
    }
  }

  /**
   * For each condition, 1 if it cannot be worked out, as Vitae then gives no results. One that
   * rests on an input without a value is passed over, as in Vitae.
   */
  List<Term> errors() {
    return states.cells.values().stream()
        .filter(state -> !state.isError())
        .map(state -> Terms.choose(Terms.isError(state), Terms.ONE, Terms.ZERO))
        .toList();
  }

  /** Whether no condition is broken; ask once all have been added. */
  Term accepted() {
    return states.cells.isEmpty()
        ? Terms.TRUE
        : book.keep(
            () -> "whether the inputs are accepted",
            Terms.equal(states.range().count(BROKEN), Terms.ZERO));
  }

  /** From the numbers of stale lines and of results that are errors. */
  Cell status(Term stale, Term errors) {
    Term failed =
        Terms.choose(
            Terms.less(Terms.ZERO, Terms.orElse(errors, Terms.ONE)),
            Terms.text(
                "ERROR: some results cannot be worked out here for these inputs; run Vitae on"
                    + " them"),
            Terms.text(CURRENT + ": the results follow the inputs"));
    Term aged =
        Terms.choose(
            Terms.less(Terms.ZERO, stale),
            Terms.text(
                Limits.STALE + ": see the sheet Marked values, and export again with these inputs"),
            failed);
    Cell status =
        book.cell(
            "status",
            Terms.choose(
                accepted(),
                aged,
                Terms.text(
                    REFUSED + ": Vitae does not accept these inputs; see the sheet Checks")));
    status.name = "workbook_status";
    return status;
  }
}
