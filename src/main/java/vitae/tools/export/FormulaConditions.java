package vitae.tools.export;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import vitae.life.Conditions;
import vitae.life.Jumps;
import vitae.life.LifeException;

/**
 * Reads the conditions in a spreadsheet formula, to find jumps that a Gauss sum would step over.
 */
final class FormulaConditions {
  private FormulaConditions() {}

  /** Whether a condition changes within a year of the time in a cell, all else being fixed. */
  static boolean changeWithinYear(UnaryOperator<CellFormula> function, Cell time) {
    try {
      return Jumps.between(at -> probe(function, time, at), time.number(), time.number() + 1).length
          > 0;
    } catch (LifeException tooMany) {
      return true;
    }
  }

  private static double probe(UnaryOperator<CellFormula> function, Cell time, double at) {
    CellFormula expr =
        function.apply(new Cell(time.column, time.row, CellFormulas.number(at), true));
    Conditions conditions = Conditions.current();
    if (conditions != null) {
      report(expr, conditions, Collections.newSetFromMap(new IdentityHashMap<>()));
    }
    return expr.number();
  }

  private static void report(CellFormula expr, Conditions conditions, Set<CellFormula> seen) {
    if (expr.isFixed() || !seen.add(expr)) {
      return;
    }
    List<CellFormula> operands = expr.operands();
    if (expr.template().equals(CellFormulas.IF)) {
      report(operands.get(0), conditions, seen);
      report(operands.get(operands.get(0).isTrue() ? 1 : 2), conditions, seen);
      return;
    }
    operands.forEach(operand -> report(operand, conditions, seen));
    switch (expr.template()) {
      case "%s<%s", "%s<=%s", "%s>%s", "%s>=%s", "%s=%s", "MIN(%s,%s)", "MAX(%s,%s)" -> {
        conditions.less(operands.get(0).number(), operands.get(1).number());
        conditions.less(operands.get(1).number(), operands.get(0).number());
      }
      case "ABS(%s)" -> conditions.kink(operands.get(0).number(), 0);
      case CellFormulas.POWER -> conditions.turn(operands.get(0).number());
      case "INT(%s)" -> conditions.step(operands.get(0).number());
      case "MOD(%s,%s)" -> conditions.step(operands.get(0).number() / operands.get(1).number());
      default -> {
        if (expr.template().startsWith("ROUND") || expr.template().startsWith("MATCH")) {
          conditions.choice(expr.number());
        }
      }
    }
  }
}
