package vitae.tools.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Timeline;
import vitae.model.Type;

/**
 * Hard-codes the interpreter's value for whatever has no spreadsheet formula, and verifies the
 * formulas against the interpreter. The workbook lists the former as "marked values".
 */
final class FrozenValues {
  private static final String DISAGREES = "its formula would not give Vitae's value";

  private final NodeTranslator translator;
  private final Policy policy;
  private final IdentityHashMap<CellFormula, Double> magnitudes = new IdentityHashMap<>();

  FrozenValues(NodeTranslator translator, Policy policy) {
    this.translator = translator;
    this.policy = policy;
  }

  /** Hard-codes a node; rethrows {@code reason} if the interpreter cannot evaluate it here. */
  CellFormula mark(Node node, TranslationFrame frame, UntranslatableException reason) {
    CellFormula answer = answer(node, frame).orElseThrow(() -> reason);
    List<CellFormula> unchanged =
        new ArrayList<>(List.of(unchanged(translator.dependencies.of(node))));
    slots(node, frame)
        .forEach((local, value) -> unchanged.add(isStill(local, (CellFormula) value)));
    String text = node.span().text().replaceAll("\\s+", " ");
    String what = text.equals(frame.text()) ? text : frame.text() + ": " + text;
    return mark(
        new LimitsSheet.Limit(what + variables(node, frame), reason.reason(), node.span()),
        node.type(),
        answer,
        unchanged);
  }

  /** Hard-codes a scalar or a step of a series. */
  CellFormula mark(TranslationFrame frame, String reason) {
    Formula formula = frame.formula();
    if (!frame.instance().isExported()) {
      throw new UntranslatableException(reason);
    }
    Set<Formula> used = new HashSet<>(translator.dependencies.of(formula));
    used.remove(formula);

    LimitsSheet.Limit limit = new LimitsSheet.Limit(frame.text(), reason, formula.span());
    return mark(limit, formula.type(), answer(frame), List.of(unchanged(used)));
  }

  private CellFormula mark(
      LimitsSheet.Limit limit, Type type, CellFormula answer, List<CellFormula> unchanged) {
    CellFormula holds = CellFormulas.all(unchanged);
    return answer.isError()
        ? translator.limits.gap(
            new LimitsSheet.Limit(limit.place().text(), limit.why(), limit.place()), holds)
        : translator.limits.mark(limit, answer, holds).typed(type);
  }

  /** The translation of a node, or a hard-coded value if it differs from the interpreter's. */
  CellFormula verified(Node node, TranslationFrame frame, CellFormula expr) {
    return answer(node, frame).filter(answer -> !agree(expr, answer)).isPresent()
        ? mark(node, frame, new UntranslatableException(DISAGREES))
        : expr;
  }

  /** Verifies the translation of a scalar or a step of a series in the same way. */
  CellFormula verified(TranslationFrame frame, CellFormula expr) {
    return !frame.instance().isExported() || agree(expr, answer(frame))
        ? expr
        : mark(frame, DISAGREES);
  }

  /** The number of steps in a timeline of the exported policy. */
  int length(Timeline timeline) {
    return policy.last(timeline) - policy.first(timeline) + 1;
  }

  CellFormula answer(TranslationFrame frame) {
    Formula formula = frame.formula();
    return ask(
        formula.type(),
        () ->
            frame.slots().get(0) instanceof CellFormula t
                ? policy.value(formula, List.<Object>of(t.number()))
                : policy.value(formula, List.of()));
  }

  private Optional<CellFormula> answer(Node node, TranslationFrame frame) {
    Map<Node.Local, TranslatedValue> slots = slots(node, frame);
    if (!frame.instance().isExported()
        || !node.type().isScalar()
        || !slots.values().stream().allMatch(CellFormula.class::isInstance)) {
      return Optional.empty();
    }
    List<Object> arguments =
        new ArrayList<>(Collections.nCopies(frame.formula().definition().slots(), 0.0));
    for (Map.Entry<Node.Local, TranslatedValue> slot : slots.entrySet()) {
      CellFormula expr = (CellFormula) slot.getValue();
      if (expr.isError()) {
        return Optional.of(CellFormulas.MISSING);
      }
      arguments.set(slot.getKey().slot(), CellEncoding.decode(slot.getKey().type(), expr));
    }
    // A formula's own parameters are shown in its errors, whether this node uses them or not.
    List<Formula.Parameter> parameters = frame.formula().definition().parameters();
    for (int k = 0; k < parameters.size(); k++) {
      if (!parameters.get(k).type().unboxed() && arguments.get(k) instanceof Double) {
        arguments.set(k, "");
      }
    }
    return Optional.of(ask(node.type(), () -> policy.value(frame.formula(), node, arguments)));
  }

  private static CellFormula ask(Type type, Supplier<Object> question) {
    try {
      return CellEncoding.encode(type, question.get());
    } catch (EvaluationException noValue) {
      return CellFormulas.MISSING;
    }
  }

  /** The parameters and variables that the node takes from its frame. */
  private static Map<Node.Local, TranslatedValue> slots(Node node, TranslationFrame frame) {
    Map<Node.Local, TranslatedValue> slots = new LinkedHashMap<>();
    node.descendants()
        .forEach(
            inner -> {
              if (inner instanceof Node.Local local && frame.slots().containsKey(local.slot())) {
                slots.put(local, frame.slots().get(local.slot()));
              }
            });
    return slots;
  }

  /**
   * The variables of the sums around a node, as in {@code , for j = 3}; empty if there are none.
   */
  private static String variables(Node node, TranslationFrame frame) {
    Set<String> values = new LinkedHashSet<>();
    slots(node, frame)
        .forEach(
            (local, value) -> {
              if (local.slot() >= frame.formula().definition().parameters().size()
                  && value instanceof CellFormula expr
                  && !expr.isError()) {
                Object held = CellEncoding.decode(local.type(), expr);
                values.add(local.name() + " = " + Values.text(local.type(), held));
              }
            });
    return values.isEmpty() ? "" : ", for " + String.join(" and ", values);
  }

  private CellFormula unchanged(Set<Formula> used) {
    return translator.workbook.shared(
        () -> "whether inputs are as exported", translator.inputs.unchanged(used));
  }

  private static CellFormula isStill(Node.Local local, CellFormula expr) {
    return expr.isError()
        ? CellFormulas.isError(expr)
        : InputCells.same(
            local.type(),
            expr,
            CellEncoding.encode(local.type(), CellEncoding.decode(local.type(), expr)));
  }

  private boolean agree(CellFormula expr, CellFormula answer) {
    double excess = Math.abs(expr.number() - answer.number()) - 1e-10 * Math.abs(answer.number());
    return excess <= 0 || expr.value().equals(answer.value()) || excess <= 1e-12 * magnitude(expr);
  }

  /** The scale of the rounding error in an expression: the size of the largest amounts in it. */
  private double magnitude(CellFormula expr) {
    Double known = magnitudes.get(expr);
    if (known != null) {
      return known;
    }
    List<CellFormula> parts = expr.operands();
    double inherited =
        switch (expr.template()) {
          case "",
              "SUM(%s)",
              "MAX(%s,%s)",
              "MIN(%s,%s)",
              "ABS(%s)",
              CellFormulas.ADD,
              CellFormulas.SUBTRACT,
              CellFormulas.NEGATE ->
              parts.stream().mapToDouble(this::magnitude).max().orElse(0);
          case CellFormulas.MULTIPLY ->
              Math.max(
                  magnitude(parts.get(0)) * Math.abs(parts.get(1).number()),
                  magnitude(parts.get(1)) * Math.abs(parts.get(0).number()));
          case CellFormulas.DIVIDE -> magnitude(parts.get(0)) / Math.abs(parts.get(1).number());
          case CellFormulas.IF -> magnitude(parts.get(parts.get(0).isTrue() ? 1 : 2));
          case "INDEX(%s,%s)" ->
              magnitude(((CellRange) parts.get(0)).at(CellFormulas.number(parts.get(1).number())));
          default -> 0;
        };
    double magnitude = Math.max(Math.abs(expr.number()), inherited);
    magnitudes.put(expr, Double.isFinite(magnitude) ? magnitude : 0);
    return Double.isFinite(magnitude) ? magnitude : 0;
  }
}
