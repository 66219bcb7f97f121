package vitae.eval;

import vitae.model.Node;

/** Is told of what one formula uses directly, as the evaluator works it out. */
interface EvaluationListener {
  /** A call has been answered, and its result is in the frame. */
  void called(Node.Call call, Frame callee);

  /** A table, schedule, actuarial function or {@code solve} has given a value. */
  void found(Node node, Frame frame, Object value);
}
