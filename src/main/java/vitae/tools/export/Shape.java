package vitae.tools.export;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;

/** How a term moves with one cell, from the tamest to the wildest. */
enum Shape {
  CONSTANT,
  LINEAR,
  SMOOTH,
  ROUGH;

  static Shape of(Term term, Cell variable) {
    IdentityHashMap<Term, Shape> known = new IdentityHashMap<>();
    known.put(variable, LINEAR);
    return of(term, known);
  }

  private static Shape of(Term term, IdentityHashMap<Term, Shape> known) {
    Shape shape = term.isFixed() ? CONSTANT : known.get(term);
    if (shape == null) {
      List<Shape> parts = new ArrayList<>();
      for (Term operand : term.operands()) {
        parts.add(of(operand, known));
      }
      Shape wildest = Collections.max(parts);
      shape = wildest == CONSTANT ? CONSTANT : wildest.atLeast(own(term.template(), parts));
      known.put(term, shape);
    }
    return shape;
  }

  private static Shape own(String template, List<Shape> parts) {
    return switch (template) {
      case "", "SUM(%s)", Terms.ADD, Terms.SUBTRACT, Terms.NEGATE -> LINEAR;
      case Terms.MULTIPLY -> parts.contains(CONSTANT) ? LINEAR : SMOOTH;
      case Terms.DIVIDE -> parts.get(1) == CONSTANT ? LINEAR : SMOOTH;
      case Terms.IF -> parts.get(0) == CONSTANT ? LINEAR : ROUGH;
      case "INDEX(%s,%s)" -> parts.get(1) == CONSTANT ? LINEAR : ROUGH;
      case Terms.POWER, Terms.POWER_OR_ONE, "EXP(%s)", "LN(%s)", "SQRT(%s)" -> SMOOTH;
      default -> ROUGH;
    };
  }

  private Shape atLeast(Shape other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
