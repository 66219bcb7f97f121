package vitae.eval;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.Conditions;
import vitae.model.Node;

/** A function value, with the frame in which it was made. */
record Closure(Interpreter evaluator, Node.Lambda lambda, Frame frame) {
  Object apply(List<?> arguments, @Nullable EvaluationListener observer) {
    evaluator.recursion.spend(CallStack.CALL, frame, lambda.span());
    Frame inner = frame.copy();
    inner.observer = observer;
    for (int k = 0; k < arguments.size(); k++) {
      inner.set(lambda.slots().get(k), arguments.get(k));
    }
    return evaluator.recursion.within(frame.policy, () -> evaluator.value(lambda.body(), inner));
  }

  /** For a function of numbers. */
  double at(double... arguments) {
    evaluator.recursion.spend(CallStack.CALL, frame, lambda.span());
    Frame inner = frame.copy();
    for (int k = 0; k < arguments.length; k++) {
      inner.numbers[lambda.slots().get(k)] = arguments[k];
    }
    Conditions conditions = Conditions.current();
    return conditions == null
        ? body(inner)
        : ConditionRecorder.probe(evaluator, conditions, () -> body(inner));
  }

  private double body(Frame inner) {
    return evaluator.recursion.within(frame.policy, () -> evaluator.number(lambda.body(), inner));
  }
}
