package vitae.check.warnings;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/** Finds a date that is not in the form 2026-01-31, and so is read as subtraction or division. */
final class DateAsArithmetic {
  private DateAsArithmetic() {}

  static List<Diagnostic> warnings(List<Formula> formulas) {
    List<Diagnostic> warnings = new ArrayList<>();
    for (Formula formula : formulas) {
      if (!formula.span().source().isStandard()) {
        formula.definition().nodes().forEach(node -> check(node, warnings));
      }
    }
    return warnings;
  }

  private static void check(Node node, List<Diagnostic> warnings) {
    if (!(node instanceof Node.Operation outer
        && (outer.operator() == Operator.SUBTRACT || outer.operator() == Operator.DIVIDE)
        && outer.operands().get(1) instanceof Node.Constant third
        && outer.operands().get(0) instanceof Node.Operation inner
        && inner.operator() == outer.operator()
        && inner.operands().get(1) instanceof Node.Constant second
        && inner.operands().get(0) instanceof Node.Constant first)) {
      return;
    }
    Span span = first.span().to(third.span());
    if (!span.text().matches("\\d{1,4}[-/]\\d{1,2}[-/]\\d{1,4}")) {
      return;
    }
    Set<LocalDate> dates = new LinkedHashSet<>();
    addDate(first, second, third, dates);
    addDate(third, second, first, dates);
    addDate(third, first, second, dates);
    if (dates.isEmpty()) {
      return;
    }
    String sign = outer.operator().symbol();
    Diagnostic warning =
        Diagnostic.warning(
            WarningKind.DATE_AS_ARITHMETIC,
            span,
            "`%s` is not a date but a %s"
                .formatted(span.text(), sign.equals("-") ? "subtraction" : "division"),
            "for a date, write the year, month and day as %s; for arithmetic, put spaces around `%s`"
                .formatted(
                    dates.stream().map(d -> "`" + d + "`").collect(Collectors.joining(" or ")),
                    sign));
    for (LocalDate date : dates) {
      warning = warning.withFix("Write " + date, span, date.toString());
    }
    warnings.add(warning);
  }

  private static void addDate(
      Node.Constant year, Node.Constant month, Node.Constant day, Set<LocalDate> dates) {
    if (year.value() >= 1900 && year.value() < 2200 && month.value() >= 1 && month.value() <= 12) {
      YearMonth inMonth = YearMonth.of((int) year.value(), (int) month.value());
      if (inMonth.isValidDay((int) day.value())) {
        dates.add(inMonth.atDay((int) day.value()));
      }
    }
  }
}
