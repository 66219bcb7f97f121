package vitae.eval;

import java.util.List;
import vitae.check.model.Node;

/** A function value, with the frame in which it was made. */
record Closure(Evaluator evaluator, Node.Lambda lambda, Frame frame) {
  Object apply(List<?> arguments) {
    Frame inner = frame.copy();
    for (int k = 0; k < arguments.size(); k++) {
      inner.set(lambda.slots().get(k), arguments.get(k));
    }
    return evaluator.recursion.within(frame.policy, () -> evaluator.value(lambda.body(), inner));
  }

  /** For a function of numbers. */
  double at(double... arguments) {
    Recursion.checkInterrupt();
    Frame inner = frame.copy();
    for (int k = 0; k < arguments.length; k++) {
      inner.numbers[lambda.slots().get(k)] = arguments[k];
    }
    return evaluator.recursion.within(frame.policy, () -> evaluator.number(lambda.body(), inner));
  }
}
