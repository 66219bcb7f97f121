package vitae.compile.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Operator;

/** An int node as a constant plus multiples of other nodes, to decide comparisons statically. */
record LinearForm(long constant, Map<IrNode, Long> multiples) {
  static LinearForm difference(IrNode minuend, IrNode subtrahend) {
    return new LinearForm(0, Map.of()).plus(minuend, 1).plus(subtrahend, -1);
  }

  boolean isConstant() {
    return multiples.isEmpty();
  }

  /** Whether {@code left <= right} at every step of every loop. */
  static boolean isAtMost(IrNode left, IrNode right) {
    return difference(right, left).least() >= 0;
  }

  static boolean isBelow(IrNode left, IrNode right) {
    return difference(right, left).least() > 0;
  }

  /** Whether {@code left < right} wherever these forms are at least 0. */
  static boolean isBelow(IrNode left, IrNode right, List<LinearForm> given) {
    LinearForm gap = difference(right, left);
    return gap.least() > 0 || given.stream().anyMatch(form -> gap.minus(form).least() > 0);
  }

  /** What is at least 0 where a condition has this value; null unless it orders two ints. */
  static @Nullable LinearForm implied(IrNode condition, boolean holds) {
    Object operator = condition.detail();
    boolean less = operator == Operator.LESS || operator == Operator.AT_MOST;
    if (!(less || operator == Operator.GREATER || operator == Operator.AT_LEAST)
        || !condition.operands().stream().allMatch(IrNode::isWhole)) {
      return null;
    }
    IrNode high = condition.operand(less == holds ? 1 : 0);
    IrNode low = condition.operand(less == holds ? 0 : 1);
    long gap = (operator == Operator.LESS || operator == Operator.GREATER) == holds ? 1 : 0;
    // A year of at least k is a month of at least 12 * k.
    boolean divides =
        high.detail() == Operator.DIV && high.operand(1).isConstant() && low.isConstant();
    long scale = divides ? (long) high.operand(1).constant() : 1;
    return new LinearForm(-gap * scale, Map.of())
        .plus(divides ? high.operand(0) : high, 1)
        .plus(low, -scale);
  }

  private LinearForm minus(LinearForm other) {
    LinearForm rest = new LinearForm(constant - other.constant, multiples);
    for (Map.Entry<IrNode, Long> multiple : other.multiples.entrySet()) {
      rest = rest.plus(multiple.getKey(), -multiple.getValue(), 0);
    }
    return rest;
  }

  private LinearForm plus(IrNode node, long times) {
    return plus(node, times, 12);
  }

  private LinearForm plus(IrNode node, long times, int depth) {
    if (node.isConstant()) {
      return new LinearForm(constant + times * (long) node.constant(), multiples);
    }
    if (depth > 0 && (node.detail() == Operator.ADD || node.detail() == Operator.SUBTRACT)) {
      return plus(node.operand(0), times, depth - 1)
          .plus(node.operand(1), node.detail() == Operator.ADD ? times : -times, depth - 1);
    }
    if (node.detail() == Operator.NEGATE) {
      return plus(node.operand(0), -times, depth);
    }
    Map<IrNode, Long> sum = new HashMap<>(multiples);
    sum.merge(node, times, Long::sum);
    sum.remove(node, 0L);
    return new LinearForm(constant, sum);
  }

  /**
   * A lower bound, found by putting the ends of each loop in place of its step, innermost first.
   */
  private long least() {
    long bound = constant;
    IrNode innermost = null;
    for (Map.Entry<IrNode, Long> multiple : multiples.entrySet()) {
      IrNode node = multiple.getKey();
      bound +=
          multiple.getValue()
              * (multiple.getValue() > 0 ? node.bounds().low() : node.bounds().high());
      if (node.kind() == IrNode.Kind.VARIABLE
          && (innermost == null || node.level() > innermost.level())) {
        innermost = node;
      }
    }
    if (innermost == null) {
      return bound;
    }
    long times = multiples.getOrDefault(innermost, 0L);
    IrNode end = ((LoopVariable) innermost.detail()).bounds().get(times > 0 ? 0 : 1);
    return Math.max(bound, plus(innermost, -times).plus(end, times).least());
  }
}
