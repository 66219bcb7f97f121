package vitae.compile.ir;

import java.util.HashMap;
import java.util.Map;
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
