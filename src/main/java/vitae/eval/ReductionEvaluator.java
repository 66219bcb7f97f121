package vitae.eval;

import static vitae.source.Numbers.exact;

import java.util.HashSet;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import vitae.life.Conditions;
import vitae.life.Quadrature;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Reduction;
import vitae.source.Decimals;

/** Evaluates {@code sum}, {@code integral} and the other reductions over a range or a set. */
final class ReductionEvaluator {
  private static final double LONGEST = 100_000_000;

  private ReductionEvaluator() {}

  static Object reduce(Interpreter interpreter, Node.Loop loop, Frame frame) {
    double low = interpreter.number(loop.low(), frame);
    double high = interpreter.number(loop.high(), frame);
    Reduction reduction = loop.reduction();
    int steps = steps(loop, low, high, frame);
    if (reduction == Reduction.INTEGRAL) {
      return integral(interpreter, loop, frame, low, high) + 0.0;
    }
    int cost =
        interpreter.stack.cost(loop.body())
            + (loop.filter() == null ? 0 : interpreter.stack.cost(loop.filter()));
    if (interpreter.recorder != null) {
      interpreter.recorder.operation(Operator.FLOOR, high - low, 0);
    }
    Node.Elements elements = loop.elements();
    if (elements != null && interpreter.number(elements.distinct(), frame) == 0) {
      throw repeated(interpreter, loop, elements, frame);
    }
    double result = reduction == Reduction.PROD || reduction == Reduction.ALL ? 1 : 0;
    NumberCode filter = loop.filter() == null ? null : interpreter.code(loop.filter(), frame);
    NumberCode body = reduction == Reduction.FIRST ? null : interpreter.code(loop.body(), frame);
    boolean empty = true;
    double first = Decimals.snap(low);
    for (int k = 0; k <= steps; k++) {
      interpreter.stack.charge(2 + cost, frame, loop.span());
      frame.numbers[loop.slot()] = first + k;
      if (elements != null) {
        frame.set(elements.slot(), interpreter.value(elements.value(), frame));
      }
      if (filter != null && filter.value(frame) == 0) {
        continue;
      }
      if (body == null) {
        return interpreter.value(loop.body(), frame);
      }
      double x = body.value(frame);
      if ((reduction == Reduction.ALL && x == 0) || (reduction == Reduction.ANY && x != 0)) {
        return x;
      }
      result =
          empty
              ? x
              : switch (reduction) {
                case SUM -> result + x;
                case PROD -> result * x;
                case MIN -> Math.min(result, x);
                case MAX -> Math.max(result, x);
                case ALL, ANY, FIRST, INTEGRAL -> x;
              };
      empty = false;
    }
    if (empty
        && (reduction == Reduction.FIRST
            || reduction == Reduction.MIN
            || reduction == Reduction.MAX)) {
      throw frame.fail(
          loop.span(),
          "`"
              + reduction.symbol()
              + "` finds no value in "
              + (elements == null ? exact(low) + ".." + exact(high) : "its set"),
          (elements == null ? "widen the range" : "ease the `where`")
              + ", or ask `any(...)` first");
    }
    return Interpreter.finite(loop, result + 0.0, frame);
  }

  /** How many steps a range takes from its first value; negative if it is empty. */
  static int steps(Node loop, double low, double high, Frame frame) {
    if (high - low > LONGEST) {
      throw frame.fail(
          loop.span(),
          "the range " + exact(low) + ".." + exact(high) + " is too long",
          "a range has at most 100,000,000 steps");
    }
    // The tolerance includes an upper end that rounding has left slightly too low.
    return (int) Decimals.floor(Decimals.snap(high) - Decimals.snap(low) + 1e-9);
  }

  /** The error for a set whose formulas give one value twice. */
  private static EvaluationException repeated(
      Interpreter interpreter, Node.Loop loop, Node.Elements elements, Frame frame) {
    Set<String> seen = new HashSet<>();
    String value;
    do {
      frame.numbers[loop.slot()] = seen.size();
      value = Values.text(elements.value().type(), interpreter.value(elements.value(), frame));
    } while (seen.add(value));
    return frame.fail(
        loop.span(),
        "the set of this `" + loop.reduction().symbol() + "` holds " + value + " twice",
        "to count it twice, write the terms out; to count it once, loop over a range, as in `for k"
            + " in 1..n where k in {...}`");
  }

  /** The body of an integral, which reports its conditions when it is probed. */
  static DoubleUnaryOperator integrand(Interpreter interpreter, Node.Loop loop, Frame frame) {
    int cost = interpreter.stack.cost(loop.body());
    return s -> {
      interpreter.stack.charge(CallStack.CALL + cost, frame, loop.span());
      frame.numbers[loop.slot()] = s;
      Conditions conditions = Conditions.current();
      return conditions == null
          ? interpreter.number(loop.body(), frame)
          : ConditionRecorder.probe(
              interpreter, conditions, () -> interpreter.number(loop.body(), frame));
    };
  }

  private static double integral(
      Interpreter interpreter, Node.Loop loop, Frame frame, double low, double high) {
    DoubleUnaryOperator body = integrand(interpreter, loop, frame);
    if (interpreter.recorder == null) {
      return Quadrature.integrate(body, low, high);
    }
    double value = interpreter.recorder.unrecorded(() -> Quadrature.integrate(body, low, high));
    ConditionRecorder.sample(body, low, high);
    return value;
  }
}
