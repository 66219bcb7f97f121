package vitae.tools.export;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import vitae.model.Formula;
import vitae.model.Product;

/** The conditions under which Vitae accepts the inputs, and the status that heads every sheet. */
final class InputChecks {
  static final String CURRENT = "Current";
  static final String REFUSED = "REFUSED";

  private static final String BROKEN = "BROKEN";

  private final WorkbookModel workbook;
  private final SheetModel.Column conditions;
  private final SheetModel.Column states;

  InputChecks(WorkbookModel workbook) {
    this.workbook = workbook;
    this.conditions = workbook.checks.label("condition");
    this.states = workbook.checks.column("state", "");
  }

  /** The ranges of a policy's inputs and its {@code require} lines, by their descriptions. */
  static Map<String, CellFormula> requirements(NodeTranslator translator, PolicyInstance policy) {
    Function<Formula, CellFormula> value = f -> translator.calls.scalar(policy, f);
    Map<String, CellFormula> found = new LinkedHashMap<>();
    for (Product.Input input : policy.product.inputs()) {
      if (input.set() != null) {
        Formula condition = input.set().condition();
        found.put(
            input.formula().name() + " is in " + condition.span().text(), value.apply(condition));
      }
      Formula low = input.low();
      Formula high = input.high();
      if (low != null && high != null) {
        CellFormula x = value.apply(input.formula());
        String range = CallTranslator.source(low) + ".." + CallTranslator.source(high);
        found.put(
            input.formula().name() + " is in " + range,
            value.apply(low).atMost(x).and(x.atMost(value.apply(high))));
      }
    }
    for (Product.Requirement requirement : policy.product.requirements()) {
      found.merge(requirement.message(), value.apply(requirement.condition()), CellFormula::and);
    }
    return found;
  }

  void add(String condition, CellFormula holds) {
    if (!holds.is(1)) {
      int row = workbook.checks.newRow();
      conditions.put(row, condition);
      states.put(row, holds.choose(CellFormulas.text("met"), CellFormulas.text(BROKEN)));
    }
  }

  /**
   * How many conditions cannot be worked out, as Vitae then gives no results. One that rests on an
   * input without a value is passed over, as in Vitae.
   */
  CellFormula errors() {
    CellFormula count = CellFormulas.ZERO;
    for (Cell state : states.cells()) {
      if (!state.isError()) {
        count =
            workbook.bounded(
                () -> "errors in Checks (in part)",
                count.plus(CellFormulas.isError(state).indicator()));
      }
    }
    return count;
  }

  /** Whether no condition is broken; ask once all have been added. */
  CellFormula accepted() {
    return states.isEmpty()
        ? CellFormulas.TRUE
        : workbook.keep(
            () -> "whether the inputs are accepted",
            states.range().count(BROKEN).equalTo(CellFormulas.ZERO));
  }

  /** From the numbers of stale lines and of results that are errors. */
  Cell status(CellFormula stale, CellFormula errors) {
    CellFormula failed =
        errors
            .orElse(CellFormulas.ONE)
            .positive()
            .choose(
                CellFormulas.text(
                    "ERROR: some results cannot be worked out here for these inputs; run Vitae on"
                        + " them"),
                CellFormulas.text(CURRENT + ": the results follow the inputs"));
    CellFormula aged =
        stale
            .positive()
            .choose(
                CellFormulas.text(
                    LimitsSheet.STALE
                        + ": see the sheet Marked values, and export again with these inputs"),
                failed);
    Cell status =
        workbook.cell(
            () -> "status",
            accepted()
                .choose(
                    aged,
                    CellFormulas.text(
                        REFUSED + ": Vitae does not accept these inputs; see the sheet Checks")));
    status.name = "workbook_status";
    return status;
  }
}
