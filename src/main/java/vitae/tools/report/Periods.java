package vitae.tools.report;

import java.util.List;
import java.util.OptionalInt;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;

/**
 * How the steps of a long timeline are grouped into printed rows: into policy years, if it counts
 * months. A period has {@code length} steps, and one of them would end at the step {@code end}.
 */
record Periods(int first, int last, int length, int end) {
  private static final int MAX_PRINTED_ROWS = 130;
  private static final int YEAR = 12;

  static Periods of(Product product, Timeline timeline, Policy policy) {
    int first = policy.first(timeline);
    int last = policy.last(timeline);
    int rows = last - first + 1;
    if (rows <= MAX_PRINTED_ROWS) {
      return new Periods(first, last, 1, 0);
    }
    boolean months = timeline.type().is(Type.Unit.MONTHS);
    int length = months ? YEAR : 5;
    while (rows > length * MAX_PRINTED_ROWS) {
      length *= 2;
    }
    return new Periods(first, last, length, months ? yearEnd(product, timeline, policy) : 0);
  }

  /** Whether the step in a row, counted from 0, is the last of its period. */
  boolean endsAt(int row) {
    return first + row == last || (first + row - end) % length == 0;
  }

  /**
   * A step from -11 to 0 at which a policy year ends. Months may be counted from 0 or from 1, and
   * from issue or from a valuation date.
   */
  private static int yearEnd(Product product, Timeline timeline, Policy policy) {
    int first = policy.first(timeline);
    long toBound = Math.floorMod(Math.round((Double) policy.value(timeline.high())), YEAR);
    if (toBound == 0) {
      return 0;
    }
    for (Formula series : product.formulas()) {
      if (timeline.equals(series.definition().timeline())) {
        for (Node node : series.definition().nodes().filter(Periods::countsYears).toList()) {
          OptionalInt step = lastBeforeChange(series, node, policy, first);
          if (step.isPresent()) {
            return -Math.floorMod(-step.getAsInt(), YEAR);
          }
        }
      }
    }
    return first <= 0 || (toBound == YEAR - 1 && first > 1) ? -1 : 0;
  }

  /**
   * Whether it is {@code m div 12}, {@code floor(m / 12)} or {@code ceil(m / 12)}, m by the step.
   */
  private static boolean countsYears(Node node) {
    return node instanceof Node.Operation whole
        && (dividesByYear(whole, Operator.DIV)
            || ((whole.operator() == Operator.FLOOR || whole.operator() == Operator.CEIL)
                && dividesByYear(whole.operands().get(0), Operator.DIVIDE)))
        && node.descendants().noneMatch(inner -> inner instanceof Node.Local v && v.slot() > 0);
  }

  private static boolean dividesByYear(Node node, Operator division) {
    return node instanceof Node.Operation operation
        && operation.operator() == division
        && operation.operands().get(1) instanceof Node.Constant divisor
        && divisor.value() == YEAR;
  }

  /** The step of the first year after which the node's value changes. */
  private static OptionalInt lastBeforeChange(Formula series, Node node, Policy policy, int first) {
    try {
      Object start = policy.value(series, node, List.of((double) first));
      for (int t = first; t < first + YEAR; t++) {
        if (!policy.value(series, node, List.of(t + 1.0)).equals(start)) {
          return OptionalInt.of(t);
        }
      }
      return OptionalInt.empty();
    } catch (EvaluationException inBranchNotTaken) {
      return OptionalInt.empty();
    }
  }
}
