package vitae.compile.bytecode;

import java.util.List;
import vitae.compile.ir.InterpreterFallback;
import vitae.eval.Operations;
import vitae.model.Operator;

/** The memo tables that the kernels of one thread share, and keep from policy to policy. */
final class ThreadMemo {
  /** Compiled code names an operator by its position here. */
  static final List<Operator> OPERATORS = List.of(Operator.values());

  final InterpreterFallback fallback;

  /** Its length is a power of two. */
  final long[] tables;

  final MemoTable[] callTables;

  /** How many operations were not found in the table. */
  int computed;

  private final MemoTable operations =
      new MemoTable(
          3,
          14,
          given -> {
            computed++;
            return compute((int) given[0], given[1], given[2]);
          });

  ThreadMemo(CompiledPlan compiled, InterpreterFallback fallback) {
    this.fallback = fallback;
    tables = new long[Integer.highestOneBit(Math.max(1, 2 * compiled.resources().length() - 1))];
    callTables =
        compiled.plan().calls().stream()
            .map(
                site ->
                    new MemoTable(
                        site.arity(), 11, fallback.function(site), fallback.shortcut(site)))
            .toArray(MemoTable[]::new);
  }

  static double compute(int operator, double x, double y) {
    return RuntimeOperations.finite(x) && RuntimeOperations.finite(y)
        ? Operations.unchecked(OPERATORS.get(operator), x + 0.0, y + 0.0)
        : Double.NaN;
  }

  /** A costly operation, memoised because policies share many of their operands. */
  double operate(int operator, double x, double y) {
    if (!RuntimeOperations.finite(x) || !RuntimeOperations.finite(y)) {
      return Double.NaN;
    }
    operations.arguments[0] = operator;
    operations.arguments[1] = x + 0.0;
    operations.arguments[2] = y + 0.0;
    return operations.get();
  }
}
