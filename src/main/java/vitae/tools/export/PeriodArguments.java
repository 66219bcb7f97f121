package vitae.tools.export;

/**
 * Finds the arguments that stay the same for several time steps, as a policy year does for twelve
 * months. Written with the number of the period, they let those steps share one call.
 */
final class PeriodArguments {
  private PeriodArguments() {}

  /** The argument with a number for each {@code (t - 1) div 12} or the like; else itself. */
  static TranslatedValue byPeriod(TranslatedValue argument) {
    return argument instanceof CellFormula expr ? simplified(expr) : argument;
  }

  private static CellFormula simplified(CellFormula expr) {
    if (expr instanceof Cell cell) {
      boolean isPart = cell.caption != null && cell.look == Cell.Look.PLAIN;
      CellFormula content = isPart ? simplified(cell.content()) : cell.content();
      return content.equals(cell.content()) ? cell : content;
    }
    return switch (expr.template()) {
      case "INT(%s)" ->
          expr.isFixed() && !expr.isError() && TimelineSheet.timeIn(expr) != null
              ? CellFormulas.number(expr.number())
              : expr;
      case CellFormulas.ADD, CellFormulas.SUBTRACT, CellFormulas.NEGATE -> {
        CellFormula[] operands = new CellFormula[expr.arity()];
        boolean same = true;
        boolean literal = true;
        for (int k = 0; k < operands.length; k++) {
          operands[k] = simplified(expr.operand(k));
          same &= operands[k].equals(expr.operand(k));
          literal &= operands[k].isLiteral();
        }
        if (same) {
          yield expr;
        }
        yield literal
            ? CellFormulas.number(expr.number())
            : new CellFormula(expr.template(), expr, operands);
      }
      default -> expr;
    };
  }
}
