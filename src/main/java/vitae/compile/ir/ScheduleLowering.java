package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.source.Decimals;

/** Lowers a schedule as a chain of tests on its keys. */
record ScheduleLowering(PartialEvaluator evaluator, Node.Schedule schedule, SymbolicFrame frame) {
  private static final int MAX_CHAIN = 6;

  /** Whether to look it up like a table: it is long, and its values are constant. */
  static boolean isLookedUp(Node.Schedule schedule, List<SymbolicValue> keys) {
    boolean whole = keys.stream().allMatch(key -> IrBuilder.isGuardedInt((IrNode) key));
    return schedule.rows().size() > (whole ? MAX_CHAIN : 10 * MAX_CHAIN)
        && schedule.rows().stream()
            .flatMap(row -> row.value().descendants())
            .allMatch(
                node ->
                    node instanceof Node.Constant
                        || node instanceof Node.Declared
                        || node instanceof Node.Operation);
  }

  SymbolicValue value() {
    return from(0);
  }

  private IrNode key(int position) {
    return evaluator.number(schedule.keys().get(position), frame);
  }

  /** Tests the rows in order from this one. If none matches, interpolates or gives an error. */
  private SymbolicValue from(int position) {
    if (position == schedule.rows().size()) {
      return schedule.interpolate() ? between() : evaluator.ir.error;
    }
    Node.Row row = schedule.rows().get(position);
    return evaluator.ir.either(
        holds(row, row.keys().size()),
        () -> evaluator.value(row.value(), frame),
        () -> from(position + 1));
  }

  private IrNode holds(Node.Row row, int count) {
    IrBuilder ir = evaluator.ir;
    IrNode holds = ir.yes;
    for (int k = 0; k < count; k++) {
      Node.Key key = row.keys().get(k);
      double low = key.text() == null ? key.low() : evaluator.strings.code(key.text());
      double high = key.text() == null ? key.high() : low;
      if (low == high && isExact(key(k), low)) {
        holds = ir.choice(holds, test(key(k), Operator.EQUAL, low), ir.no);
      } else {
        holds = ir.choice(holds, test(key(k), Operator.AT_LEAST, low), ir.no);
        holds =
            ir.choice(
                holds,
                test(key(k), key.excludesHigh() ? Operator.LESS : Operator.AT_MOST, high),
                ir.no);
      }
    }
    return holds;
  }

  private static boolean isExact(IrNode key, double bound) {
    return IrBuilder.isGuardedInt(key) && bound == Math.rint(bound);
  }

  /**
   * Compares as decimals, by moving the bound to the farthest double with the same decimal value.
   */
  private IrNode test(IrNode key, Operator operator, double bound) {
    if (Double.isInfinite(bound)) {
      return evaluator.ir.yes;
    }
    boolean lower = operator == Operator.AT_LEAST || operator == Operator.LESS;
    double edge =
        isExact(key, bound) ? bound : lower ? Decimals.lowest(bound) : Decimals.highest(bound);
    return evaluator.simplifier.apply(operator, key, evaluator.ir.constant(edge));
  }

  private IrNode between() {
    IrBuilder ir = evaluator.ir;
    Simplifier simplifier = evaluator.simplifier;
    int last = schedule.keys().size() - 1;
    IrNode x = key(last);
    IrNode[] below = nearest(schedule.rows(), x, true);
    List<Node.Row> reversed = new ArrayList<>(schedule.rows());
    Collections.reverse(reversed);
    IrNode[] above = nearest(reversed, x, false);
    IrNode rise =
        simplifier.apply(
            Operator.MULTIPLY,
            simplifier.apply(Operator.SUBTRACT, above[1], below[1]),
            simplifier.apply(Operator.SUBTRACT, x, below[0]));
    IrNode valid = ir.finite(x);
    IrNode run = simplifier.apply(Operator.SUBTRACT, above[0], below[0]);
    return ir.guard(
        valid,
        simplifier.apply(Operator.ADD, below[1], simplifier.apply(Operator.DIVIDE, rise, run)));
  }

  /** The edge and the value of the last of these rows that lies on one side of x. */
  private IrNode[] nearest(List<Node.Row> rows, IrNode x, boolean below) {
    IrBuilder ir = evaluator.ir;
    int last = schedule.keys().size() - 1;
    IrNode edge = ir.error;
    IrNode value = ir.error;
    for (Node.Row row : rows) {
      double end = below ? row.keys().get(last).high() : row.keys().get(last).low();
      if (Double.isFinite(end)) {
        Operator past = row.keys().get(last).excludesHigh() ? Operator.AT_LEAST : Operator.GREATER;
        IrNode beyond =
            ir.choice(holds(row, last), test(x, below ? past : Operator.LESS, end), ir.no);
        edge = ir.choice(beyond, ir.constant(end), edge);
        value = ir.choice(beyond, evaluator.number(row.value(), frame), value);
      }
    }
    return new IrNode[] {edge, value};
  }
}
