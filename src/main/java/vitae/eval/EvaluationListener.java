package vitae.eval;

import vitae.model.Node;

/** Is told what one formula uses directly, as the interpreter evaluates it. */
interface EvaluationListener {
  /** A call has returned, and its result is in the frame. */
  void called(Node.Call call, Frame callee);

  /** A table, schedule, actuarial function or {@code solve} has given a value. */
  void found(Node node, Frame frame, Object value);
}
