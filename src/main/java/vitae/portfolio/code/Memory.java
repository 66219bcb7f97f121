package vitae.portfolio.code;

import java.util.List;
import vitae.check.model.Operator;
import vitae.eval.Operations;
import vitae.portfolio.plan.Workshop;

/** What the kernels of one thread have worked out, and keep from policy to policy. */
final class Memory {
  /** Compiled code names an operator by its position here. */
  static final List<Operator> OPERATORS = List.of(Operator.values());

  final Workshop workshop;
  final long[] tables;
  final Answers[] answers;
  private final Answers operations =
      new Answers(
          3, 14, given -> Operations.unchecked(OPERATORS.get((int) given[0]), given[1], given[2]));

  Memory(Compiled compiled, Workshop workshop) {
    this.workshop = workshop;
    tables = new long[compiled.fittings().length()];
    answers =
        compiled.plan().sites().stream()
            .map(site -> new Answers(site.arity(), 11, given -> workshop.answer(site, given)))
            .toArray(Answers[]::new);
  }

  /** A costly operation. Policies share many of their operands. */
  double operate(int operator, double x, double y) {
    if (!Ops.finite(x) || !Ops.finite(y)) {
      return Double.NaN;
    }
    operations.arguments[0] = operator;
    operations.arguments[1] = x + 0.0;
    operations.arguments[2] = y + 0.0;
    return operations.get();
  }
}
