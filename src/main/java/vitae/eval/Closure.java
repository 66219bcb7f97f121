package vitae.eval;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.life.Conditions;
import vitae.life.Variation;
import vitae.model.Node;
import vitae.model.Slots;

/** A function value, with the frame in which it was made. */
final class Closure {
  /**
   * What decides a function's values. Two functions of equal meaning give the same ones.
   *
   * @param captured the values that it reads from the frame in which it was made
   */
  record Meaning(Node.Lambda lambda, Policy policy, boolean trial, List<Object> captured) {
    @Override
    @SuppressWarnings("ReferenceEquality") // One place in the program, not a like expression.
    public boolean equals(@Nullable Object other) {
      return other instanceof Meaning that
          && lambda == that.lambda
          && policy.equals(that.policy)
          && trial == that.trial
          && captured.equals(that.captured);
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(lambda) + policy.hashCode();
    }
  }

  private final Interpreter interpreter;
  private final Node.Lambda lambda;
  private final Frame frame;
  private @Nullable SpecializedFunction specialized;
  private @Nullable Meaning meaning;
  private @Nullable ImprovementScale scale;
  private int scaleUses;

  Closure(Interpreter interpreter, Node.Lambda lambda, Frame frame) {
    this.interpreter = interpreter;
    this.lambda = lambda;
    this.frame = frame;
  }

  Interpreter interpreter() {
    return interpreter;
  }

  Node.Lambda lambda() {
    return lambda;
  }

  Frame frame() {
    return frame;
  }

  Object apply(List<?> arguments, @Nullable EvaluationListener listener) {
    interpreter.stack.charge(CallStack.CALL, frame, lambda.span());
    Frame inner = frame.copy();
    inner.listener = listener;
    for (int k = 0; k < arguments.size(); k++) {
      inner.set(lambda.slots().get(k), arguments.get(k));
    }
    return interpreter.stack.within(frame.policy, () -> interpreter.value(lambda.body(), inner));
  }

  /** For a function of numbers. */
  double at(double... arguments) {
    interpreter.stack.charge(CallStack.CALL, frame, lambda.span());
    Conditions conditions = Conditions.current();
    // Within the probe of another formula, even the captured values may differ from point to point.
    if (interpreter.recorder == null) {
      double value = specialized().at(arguments, conditions);
      if (!Double.isNaN(value) || conditions != null) {
        return value;
      }
    }
    Frame inner = frame.copy();
    for (int k = 0; k < arguments.length; k++) {
      inner.numbers[lambda.slots().get(k)] = arguments[k];
    }
    return conditions == null
        ? body(inner)
        : ConditionRecorder.probe(interpreter, conditions, () -> body(inner));
  }

  /** This function as a scale, which is remembered once it has improved several mortalities. */
  DoubleBinaryOperator asScale() {
    if (scale == null && ++scaleUses < ImprovementScale.LEAST_USES) {
      return this::at;
    }
    if (scale == null) {
      scale = new ImprovementScale(this);
    }
    return scale;
  }

  /** How a function of numbers may change with them. */
  Variation variation() {
    return specialized().variation();
  }

  Meaning meaning() {
    if (meaning == null) {
      List<Object> captured = new ArrayList<>();
      capture(lambda, new boolean[frame.numbers.length], captured);
      meaning = new Meaning(lambda, frame.policy, frame.trial, captured);
    }
    return meaning;
  }

  private void capture(Node node, boolean[] bound, List<Object> captured) {
    if (node instanceof Node.Local local) {
      if (!bound[local.slot()]) {
        Object value = frame.get(local.slot(), local.type());
        captured.add(value instanceof Closure function ? function.meaning() : value);
      }
      return;
    }
    List<Integer> slots = Slots.boundBy(node);
    boolean[] inner = slots.isEmpty() ? bound : bound.clone();
    for (int slot : slots) {
      inner[slot] = true;
    }
    for (Node child : node.children()) {
      capture(child, inner, captured);
    }
  }

  private SpecializedFunction specialized() {
    if (specialized == null) {
      specialized = Specializer.specialize(this);
    }
    return specialized;
  }

  private double body(Frame inner) {
    return interpreter.stack.within(frame.policy, () -> interpreter.number(lambda.body(), inner));
  }
}
