package vitae.eval;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import vitae.data.Table;
import vitae.life.Conditions;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;

/**
 * Reports the conditions that the interpreter meets while an integrator probes a formula at one
 * point. The same point must always give the same report, so memoised work is left out of it.
 */
final class ConditionRecorder {
  private static final int DEEPEST_REPLAY = 1000;

  private final Interpreter interpreter;
  private final Conditions conditions;

  /** The policies made during this probe, whose caches hold nothing from another probe. */
  private final Set<Policy> made = new HashSet<>();

  private final Set<List<Object>> replayed = new HashSet<>();
  private int depth;

  private ConditionRecorder(Interpreter interpreter, Conditions conditions) {
    this.interpreter = interpreter;
    this.conditions = conditions;
  }

  /**
   * Evaluates a formula for a probe; NaN if it has no value there. A probe may fall on the one
   * point that has none, and an error that matters is met again by the integrator.
   */
  static double probe(Interpreter interpreter, Conditions conditions, DoubleSupplier formula) {
    ConditionRecorder outer = interpreter.recorder;
    interpreter.recorder = new ConditionRecorder(interpreter, conditions);
    try {
      return formula.getAsDouble();
    } catch (EvaluationException e) {
      if (e.isPastLimit()) {
        throw e;
      }
      return Double.NaN;
    } finally {
      interpreter.recorder = outer;
    }
  }

  /**
   * Records what an inner integral's formula meets at the ends of its range, where its conditions
   * on the outer variable show, and where its own jumps enter and leave the range.
   */
  @SuppressWarnings("ReturnValueIgnored") // Only the conditions met are wanted.
  static void sample(DoubleUnaryOperator formula, double low, double high) {
    formula.applyAsDouble(low + 1e-8 * (high - low));
    formula.applyAsDouble(high - 1e-8 * (high - low));
  }

  /** Runs work without reporting its conditions. */
  <T> T unrecorded(Supplier<T> work) {
    interpreter.recorder = null;
    try {
      return Conditions.unrecorded(work);
    } finally {
      interpreter.recorder = this;
    }
  }

  /** An operator and its operands, of which a single one is x. */
  void operation(Operator operator, double x, double y) {
    report(conditions, operator, x, y);
  }

  static void report(Conditions conditions, Operator operator, double x, double y) {
    switch (operator) {
      case LESS, AT_LEAST -> conditions.less(x, y);
      case GREATER, AT_MOST -> conditions.less(y, x);
      case EQUAL, NOT_EQUAL -> {
        conditions.less(x, y);
        conditions.less(y, x);
      }
      case MIN, MAX, ABS -> conditions.kink(x, y);
      case FLOOR -> conditions.staircase(x);
      case CEIL -> conditions.staircase(-x);
      case DIV, MOD -> conditions.step(y == 0 ? 0 : x / y);
      case POWER, NORMAL_PDF -> conditions.turn(x);
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          NEGATE,
          NOT,
          EXP,
          LN,
          SQRT,
          ROUND,
          NORMAL_CDF,
          NORMAL_QUANTILE,
          SEEDED_UNIFORM,
          YEAR_OF,
          MONTH_OF,
          DAY_OF,
          ADD_DAYS,
          ADD_MONTHS,
          DAYS_BETWEEN,
          MONTHS_BETWEEN -> {}
    }
  }

  /** As {@link Operations#round}. */
  void rounding(double x, double digits, double mode) {
    double units = x * Math.pow(10, digits);
    conditions.staircase(mode < 2 ? units + 0.5 : units);
  }

  /** The row of a schedule that holds the keys, or the two that they lie between. */
  void rows(List<Node.Row> rows, List<Object> keys) {
    for (Node.Row row : rows) {
      conditions.choice(row.keys().hashCode());
      for (int k = 0; k < keys.size(); k++) {
        if (keys.get(k) instanceof Double x) {
          edge(x, row.keys().get(k).low());
          edge(x, row.keys().get(k).high());
        }
      }
    }
  }

  /** The cells of a table that a value comes from. */
  void cells(Table table, List<Object> keys) {
    for (Table.Cell cell : table.sources(keys)) {
      conditions.choice(cell.keys().hashCode());
      for (int k = 0; k < keys.size(); k++) {
        if (keys.get(k) instanceof Double x && cell.keys().get(k) instanceof Double key) {
          edge(x, key);
        }
      }
    }
  }

  private void edge(double key, double edge) {
    if (Double.isFinite(edge)) {
      conditions.less(key, edge);
    }
  }

  void made(Policy policy) {
    made.add(policy);
  }

  /**
   * Makes a call. A memoised value is computed without recording. For a recursive formula with a
   * fractional argument, which may be the variable of integration, the clause is then evaluated
   * again to record its conditions.
   */
  Frame call(Frame callee, Supplier<Frame> call) {
    Formula.Definition definition = callee.formula.definition();
    boolean stored = definition.timeline() != null || definition.parameters().isEmpty();
    if (made.contains(callee.policy) || !(stored || callee.formula.isRecursive())) {
      return call.get();
    }
    Frame returned = unrecorded(call);
    List<Object> key = new ArrayList<>(List.of(callee.formula, callee.policy));
    boolean fractional = false;
    for (int slot = 0; !stored && slot < definition.parameters().size(); slot++) {
      Object argument = callee.get(slot, definition.parameters().get(slot).type());
      fractional |= argument instanceof Double x ? x != Math.rint(x) : argument instanceof Closure;
      key.add(argument);
    }
    if (fractional && depth < DEEPEST_REPLAY && replayed.add(key)) {
      depth++;
      Frame again = callee.copy();
      interpreter.value(interpreter.stack.clause(again).body(), again);
      depth--;
    }
    return returned;
  }

  /** Solves unrecorded, since the trials differ from point to point, and records the answer. */
  double solve(Node.Solve node, Frame frame, Supplier<Double> solver) {
    double answer = unrecorded(solver);
    Frame at = frame.copy();
    at.numbers[node.slot()] = answer;
    if (!node.least()) {
      interpreter.values(node.condition().children(), at);
    } else if (node.type().is(Type.Unit.INTEGER)) {
      conditions.choice(answer);
    }
    return answer;
  }
}
