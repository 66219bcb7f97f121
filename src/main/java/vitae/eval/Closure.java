package vitae.eval;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.Conditions;
import vitae.life.Variation;
import vitae.model.Node;

/** A function value, with the frame in which it was made. */
final class Closure {
  private final Interpreter interpreter;
  private final Node.Lambda lambda;
  private final Frame frame;
  private @Nullable SpecializedFunction specialized;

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

  /** How a function of numbers may change with them. */
  Variation variation() {
    return specialized().variation();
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
