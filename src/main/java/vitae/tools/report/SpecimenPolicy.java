package vitae.tools.report;

import java.util.List;
import java.util.Map;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.life.Basis;
import vitae.life.FractionalRule;
import vitae.life.LifeFunction;
import vitae.life.Status;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.output.TextTable;
import vitae.syntax.Decl;
import vitae.syntax.Expr;

/** The values of the declarations in the policy that the technical note describes. */
final class SpecimenPolicy {
  private final Product product;
  private final ReportContents contents;
  private final Policy policy;
  private final Policy files;

  SpecimenPolicy(Program program, ReportContents contents, Policy policy) {
    this.product = program.scope();
    this.contents = contents;
    this.policy = policy;
    // The policy itself raises each warning that bears on the results.
    this.files = new Session(program, warning -> {}).policy(program.files(), Map.of(), false);
  }

  /** Markup for the value of a scalar that the results depend on; empty for a literal. */
  String value(ReportContents.Item item) {
    Formula formula = item.formula();
    boolean literal =
        item.first() instanceof Decl.Formula clause
            && (clause.body() instanceof Expr.Numeral
                || clause.body() instanceof Expr.Bool
                || clause.body() instanceof Expr.Text);
    boolean ours = formula.owner().equals(product) || formula.owner().isFiles();
    if (literal
        || !ours
        || !formula.definition().parameters().isEmpty()
        || !contents.isBehindResults(formula)) {
      return "";
    }
    Object value;
    try {
      value = (formula.owner().isFiles() ? files : policy).value(formula);
    } catch (EvaluationException e) {
      // The results were worked out, so this stands in a branch that the policy does not take.
      return Html.remark("It has no value in this policy: " + e.getMessage() + ".");
    }
    if (value instanceof Basis basis) {
      return basis(basis);
    }
    return value instanceof Double || value instanceof String || value instanceof Status
        ? Html.element(
            "p class=\"value\"",
            "In this policy: ",
            Html.element(
                "b data-name=\"" + Html.escape(formula.name()) + "\"",
                ResultTables.single(new Column("", formula.type(), List.of(value)))))
        : "";
  }

  private static String basis(Basis basis) {
    String interest =
        basis.interest().isConstant()
            ? "of "
                + TextTable.cells(new Column("", Type.RATE, List.of(basis.value(LifeFunction.I))))
                    .get(0)
            : basis.interest().isByPolicyYear() ? "by policy year" : "by attained age";
    String rule =
        basis.rule().equals(FractionalRule.DEFAULT)
            ? "`exact` where mortality is given as a force, and otherwise `udd`"
            : "`" + basis.rule().name() + "`";
    return Html.remark(
        "In this policy: mortality `%s` and interest %s. The fractional-age rule is %s."
            .formatted(basis.mortality().name(), interest, rule));
  }
}
