package vitae.tools.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;

/** How an expression depends on one cell, from the most regular to the least. */
enum Sensitivity {
  CONSTANT,
  LINEAR,
  SMOOTH,
  ROUGH;

  static Sensitivity of(CellFormula expr, Cell variable) {
    IdentityHashMap<CellFormula, Sensitivity> known = new IdentityHashMap<>();
    known.put(variable, LINEAR);
    return of(expr, known);
  }

  private static Sensitivity of(CellFormula expr, IdentityHashMap<CellFormula, Sensitivity> known) {
    Sensitivity sensitivity = expr.isFixed() ? CONSTANT : known.get(expr);
    if (sensitivity == null) {
      List<Sensitivity> parts = new ArrayList<>();
      for (int k = 0; k < expr.arity(); k++) {
        parts.add(of(expr.operand(k), known));
      }
      Sensitivity highest = Collections.max(parts);
      sensitivity = highest == CONSTANT ? CONSTANT : highest.atLeast(own(expr.template(), parts));
      known.put(expr, sensitivity);
    }
    return sensitivity;
  }

  private static Sensitivity own(String template, List<Sensitivity> parts) {
    return switch (template) {
      case "", "SUM(%s)", CellFormulas.ADD, CellFormulas.SUBTRACT, CellFormulas.NEGATE -> LINEAR;
      case CellFormulas.MULTIPLY -> parts.contains(CONSTANT) ? LINEAR : SMOOTH;
      case CellFormulas.DIVIDE -> parts.get(1) == CONSTANT ? LINEAR : SMOOTH;
      case CellFormulas.IF -> parts.get(0) == CONSTANT ? LINEAR : ROUGH;
      case "INDEX(%s,%s)" -> parts.get(1) == CONSTANT ? LINEAR : ROUGH;
      case CellFormulas.POWER, CellFormulas.POWER_OR_ONE, "EXP(%s)", "LN(%s)", "SQRT(%s)" -> SMOOTH;
      default -> ROUGH;
    };
  }

  private Sensitivity atLeast(Sensitivity other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
