package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.source.Decimals;

/** Lowers a schedule as a chain of tests on its keys. */
record ScheduleLowering(PartialEvaluator translator, Node.Schedule schedule, SymbolicFrame place) {
  private static final int LONGEST_CHAIN = 6;

  /** Whether to look it up like a table: it is long, and its values are constant. */
  static boolean isLookedUp(Node.Schedule schedule, List<SymbolicValue> keys) {
    boolean whole = keys.stream().allMatch(key -> IrBuilder.isCountable((IrNode) key));
    return schedule.rows().size() > (whole ? LONGEST_CHAIN : 10 * LONGEST_CHAIN)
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
    return translator.number(schedule.keys().get(position), place);
  }

  /** Tests the rows in order from this one. If none matches, interpolates or gives an error. */
  private SymbolicValue from(int position) {
    if (position == schedule.rows().size()) {
      return schedule.interpolate() ? between() : translator.terms.fault;
    }
    Node.Row row = schedule.rows().get(position);
    return translator.terms.either(
        holds(row, row.keys().size()),
        () -> translator.value(row.value(), place),
        () -> from(position + 1));
  }

  private IrNode holds(Node.Row row, int count) {
    IrBuilder terms = translator.terms;
    IrNode holds = terms.yes;
    for (int k = 0; k < count; k++) {
      Node.Key key = row.keys().get(k);
      double low = key.text() == null ? key.low() : translator.vocabulary.code(key.text());
      double high = key.text() == null ? key.high() : low;
      if (low == high && isExact(key(k), low)) {
        holds = terms.choice(holds, test(key(k), Operator.EQUAL, low), terms.no);
      } else {
        holds = terms.choice(holds, test(key(k), Operator.AT_LEAST, low), terms.no);
        holds = terms.choice(holds, test(key(k), Operator.AT_MOST, high), terms.no);
      }
    }
    return holds;
  }

  private static boolean isExact(IrNode key, double bound) {
    return IrBuilder.isCountable(key) && bound == Math.rint(bound);
  }

  /**
   * Compares as decimals, by moving the bound to the farthest double with the same decimal value.
   */
  private IrNode test(IrNode key, Operator operator, double bound) {
    if (Double.isInfinite(bound)) {
      return translator.terms.yes;
    }
    boolean lower = operator == Operator.AT_LEAST || operator == Operator.LESS;
    double edge =
        isExact(key, bound) ? bound : lower ? Decimals.lowest(bound) : Decimals.highest(bound);
    return translator.algebra.apply(operator, key, translator.terms.constant(edge));
  }

  private IrNode between() {
    IrBuilder terms = translator.terms;
    Simplifier algebra = translator.algebra;
    int last = schedule.keys().size() - 1;
    IrNode x = key(last);
    IrNode[] below = nearest(schedule.rows(), x, true);
    List<Node.Row> reversed = new ArrayList<>(schedule.rows());
    Collections.reverse(reversed);
    IrNode[] above = nearest(reversed, x, false);
    IrNode rise =
        algebra.apply(
            Operator.MULTIPLY,
            algebra.apply(Operator.SUBTRACT, above[1], below[1]),
            algebra.apply(Operator.SUBTRACT, x, below[0]));
    IrNode valid = terms.finite(x);
    IrNode run = algebra.apply(Operator.SUBTRACT, above[0], below[0]);
    return terms.guard(
        valid, algebra.apply(Operator.ADD, below[1], algebra.apply(Operator.DIVIDE, rise, run)));
  }

  /** The edge and the value of the last of these rows that lies on one side of x. */
  private IrNode[] nearest(List<Node.Row> rows, IrNode x, boolean below) {
    IrBuilder terms = translator.terms;
    int last = schedule.keys().size() - 1;
    IrNode edge = terms.fault;
    IrNode value = terms.fault;
    for (Node.Row row : rows) {
      double end = below ? row.keys().get(last).high() : row.keys().get(last).low();
      if (Double.isFinite(end)) {
        IrNode beyond =
            terms.choice(
                holds(row, last), test(x, below ? Operator.GREATER : Operator.LESS, end), terms.no);
        edge = terms.choice(beyond, terms.constant(end), edge);
        value = terms.choice(beyond, translator.number(row.value(), place), value);
      }
    }
    return new IrNode[] {edge, value};
  }
}
