package vitae.check.periods;

import java.util.List;
import vitae.check.periods.Measure.Kind;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Span;

/** The units of time of timelines, loop variables and keys that declare none. */
final class InferredTimeUnits {
  private InferredTimeUnits() {}

  /** The variable of a range, from its type, the measures of its ends, or else its name. */
  static Measure ofRange(String name, Span span, Type type, Measure low, Measure high) {
    Measure end = high.is(Kind.TIME) || !low.is(Kind.TIME) ? high : low;
    double declared = PeriodConversions.of(type);
    if (!Double.isNaN(declared)) {
      return end.is(Kind.TIME) && !end.fits(declared)
          ? Measure.UNKNOWN
          : Measure.time(declared, span);
    } else if (end.is(Kind.TIME) && PeriodConversions.isNamed(end.perYear())) {
      // 1..2 * n may count half years, but 1..4 * n counts quarters.
      Measure unit = Measure.time(end.perYear(), span);
      return PeriodConversions.isNamed(end.alternative())
          ? unit
          : unit.read(end.perYear(), end.alternative());
    }
    double named = new NameHints(name).unitOfTime();
    return Double.isNaN(named) ? Measure.UNKNOWN : Measure.time(named, span);
  }

  /** 12 for a last step such as {@code 12 * n - 1}, whatever n is, and 4 likewise; else NaN. */
  static double multiple(Node end) {
    if (!(end instanceof Node.Operation operation)) {
      return Double.NaN;
    } else if (operation.operator() == Operator.SUBTRACT || operation.operator() == Operator.ADD) {
      return multiple(operation.operands().get(0));
    }
    return operation.operator() == Operator.MULTIPLY ? parts(operation.operands()) : Double.NaN;
  }

  /** 12 for a timeline whose series find an age as {@code x + t div 12}, and 4 likewise. */
  static double fromAges(Timeline timeline, Product product) {
    return product.formulas().stream()
        .filter(
            formula ->
                formula.definition().timeline() != null
                    && formula.definition().timeline().slot() == timeline.slot())
        .flatMap(formula -> formula.definition().nodes())
        .filter(node -> node instanceof Node.Operation && node.type().is(Type.Unit.AGE))
        .flatMap(node -> node.children().stream())
        .mapToDouble(InferredTimeUnits::divisorOfStep)
        .filter(parts -> !Double.isNaN(parts))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static double divisorOfStep(Node node) {
    return node instanceof Node.Operation operation
            && (operation.operator() == Operator.DIV || operation.operator() == Operator.DIVIDE)
            && operation
                .operands()
                .get(0)
                .descendants()
                .anyMatch(part -> part instanceof Node.Local local && local.slot() == 0)
        ? parts(operation.operands().subList(1, 2))
        : Double.NaN;
  }

  private static double parts(List<Node> operands) {
    for (Node operand : operands) {
      if (operand instanceof Node.Constant constant
          && (constant.value() == 12 || constant.value() == 4)) {
        return constant.value();
      }
    }
    return Double.NaN;
  }

  /** The units to the year that a parameter expects, by its type or its name; else NaN. */
  static double expected(Formula formula, int slot) {
    Formula.Parameter parameter = formula.definition().parameters().get(slot);
    if (!(parameter.type() instanceof Type.Quantity quantity) || quantity.power() != 0) {
      return Double.NaN;
    } else if (quantity.isTime()) {
      return PeriodConversions.of(quantity);
    }
    NameHints name = new NameHints(parameter.name());
    double named = name.unitOfTime();
    return Double.isNaN(named) && name.isDuration() && hasRowsOfYears(formula, slot) ? 1 : named;
  }

  /** Whether it is a schedule whose rows change early, and never after 12 or 24. */
  private static boolean hasRowsOfYears(Formula formula, int slot) {
    List<Formula.Clause> clauses = formula.definition().clauses();
    return clauses.size() == 1
        && clauses.get(0).body() instanceof Node.Schedule schedule
        && schedule.rows().stream()
            .mapToDouble(row -> row.keys().get(slot).low())
            .allMatch(start -> start < 24 && start != 12 && start != 13);
  }
}
