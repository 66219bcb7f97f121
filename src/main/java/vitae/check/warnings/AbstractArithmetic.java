package vitae.check.warnings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;

/** Arithmetic on affine forms. The same operation on the same operands gives the same form. */
final class AbstractArithmetic {
  private static final int MOST_TERMS = 8;
  private static final Set<Long> STEPS_IN_A_YEAR = Set.of(1L, 2L, 4L, 12L, 52L, 365L);

  private final Map<List<?>, AffineForm> derived = new HashMap<>();

  AffineForm apply(Node.Operation node, List<AffineForm> operands) {
    AffineForm form = linear(node.operator(), operands);
    return form != null && form.terms.size() <= MOST_TERMS && Double.isFinite(form.constant)
        ? form
        : derive(List.of(node.operator(), operands), node.type(), operands);
  }

  /** An unknown function of some operands; equal keys give the same one. */
  AffineForm derive(List<?> key, Type type, List<AffineForm> operands) {
    AffineForm form = derived.get(key);
    if (form == null) {
      form = unknown(type, operands);
      derived.put(key, form);
    }
    return form;
  }

  static AffineForm unknown(Type type, List<AffineForm> operands) {
    List<Variable> sources = new ArrayList<>();
    for (AffineForm operand : operands) {
      for (Variable term : operand.terms.keySet()) {
        sources.addAll(term.sources);
      }
    }
    return AffineForm.of(Variable.derived(type, sources));
  }

  private static @Nullable AffineForm linear(Operator operator, List<AffineForm> operands) {
    AffineForm a = operands.get(0);
    AffineForm b = operands.get(operands.size() - 1);
    if (operator == Operator.ADD || operator == Operator.SUBTRACT) {
      return operator == Operator.ADD ? a.plus(b) : a.minus(b);
    } else if (operator == Operator.NEGATE) {
      return a.times(-1);
    } else if (operator == Operator.MULTIPLY) {
      return a.isConstant() ? b.times(a.constant) : b.isConstant() ? a.times(b.constant) : null;
    } else if ((operator == Operator.DIVIDE || operator == Operator.DIV) && b.isConstant()) {
      AffineForm quotient = a.times(1 / b.constant);
      return operator == Operator.DIV ? wholeYears(quotient) : quotient;
    } else if (operator == Operator.FLOOR || operator == Operator.CEIL) {
      return a.isConstant() && operator == Operator.CEIL
          ? AffineForm.of(Math.ceil(a.constant))
          : wholeYears(a);
    } else if ((operator == Operator.MIN || operator == Operator.MAX) && operands.size() == 2) {
      return limited(operator, a, b);
    }
    return null;
  }

  /** A time that is rounded to whole years still keeps pace with the steps that it counts. */
  private static @Nullable AffineForm wholeYears(AffineForm time) {
    for (Map.Entry<Variable, Double> term : time.terms.entrySet()) {
      if (!STEPS_IN_A_YEAR.contains(Math.round(1 / Math.abs(term.getValue())))) {
        return null;
      }
    }
    return time.isConstant() ? AffineForm.of(Math.floor(time.constant)) : time;
  }

  /** A limit on what moves with time, as in {@code max(n - t, 0)}, is passed over. */
  private static @Nullable AffineForm limited(Operator operator, AffineForm a, AffineForm b) {
    if (a.isConstant() && b.isConstant()) {
      return AffineForm.of(DefaultValueEstimator.apply(operator, a.constant, b.constant));
    }
    AffineForm moving = a.isConstant() ? b : a;
    return (a.isConstant() || b.isConstant()) && moving.variesByStep() ? moving : null;
  }
}
