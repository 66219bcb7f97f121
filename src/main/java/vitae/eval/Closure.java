package vitae.eval;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.Conditions;
import vitae.model.Node;

/** A function value, with the frame in which it was made. */
record Closure(Interpreter interpreter, Node.Lambda lambda, Frame frame) {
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
    Frame inner = frame.copy();
    for (int k = 0; k < arguments.length; k++) {
      inner.numbers[lambda.slots().get(k)] = arguments[k];
    }
    Conditions conditions = Conditions.current();
    return conditions == null
        ? body(inner)
        : ConditionRecorder.probe(interpreter, conditions, () -> body(inner));
  }

  private double body(Frame inner) {
    return interpreter.stack.within(frame.policy, () -> interpreter.number(lambda.body(), inner));
  }
}
