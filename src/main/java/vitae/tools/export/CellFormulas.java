package vitae.tools.export;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import vitae.model.Type;
import vitae.source.Decimals;
import vitae.source.Numbers;

/** The literals and functions that Excel and LibreOffice share. */
final class CellFormulas {
  static final CellFormula ZERO = number(0);
  static final CellFormula ONE = number(1);
  static final CellFormula TRUE = new CellFormula("TRUE", 1.0);
  static final CellFormula FALSE = new CellFormula("FALSE", 0.0);
  static final CellFormula MISSING = new CellFormula("NA()", Double.NaN);

  static final String ADD = "%s+%s";
  static final String SUBTRACT = "%s-%s";
  static final String MULTIPLY = "%s*%s";
  static final String DIVIDE = "%s/%s";
  static final String POWER = "%s^%s";
  static final String POWER_OR_ONE = "IF(AND(%s=0,%s=0),1,%s^%s)";
  static final String NEGATE = "-%s";
  static final String IF = "IF(%s,%s,%s)";

  /** Few enough for a short formula, once each is a reference. */
  private static final int MAX_ARGUMENTS = 6;

  private CellFormulas() {}

  static CellFormula number(double x) {
    if (x == (int) x) {
      return new CellFormula(Integer.toString((int) x), x);
    }
    return new CellFormula(Double.isFinite(x) ? Numbers.exact(x).replace('e', 'E') : "NA()", x);
  }

  static CellFormula text(String text) {
    return new CellFormula(
        '"' + text.replace("\"", "\"\"") + '"', Double.NaN, text, new CellFormula[0], false);
  }

  static CellFormula truth(boolean holds) {
    return holds ? TRUE : FALSE;
  }

  /** An expression that is an error if any operand is. */
  static CellFormula strict(String template, double value, CellFormula... operands) {
    boolean failed = false;
    for (CellFormula operand : operands) {
      failed |= operand.isError();
    }
    return new CellFormula(template, failed ? Double.NaN : value, operands);
  }

  static CellFormula test(String template, boolean holds, CellFormula... operands) {
    return strict(template, holds ? 1 : 0, operands);
  }

  static CellFormula call(String template, DoubleUnaryOperator meaning, CellFormula x) {
    return strict(template, meaning.applyAsDouble(x.number()), x);
  }

  /** A number whose decimal value is whole, without the noise in its last bits. */
  static CellFormula exactlyWhole(CellFormula a) {
    return a.number() == Decimals.snap(a.number()) || a.isError() ? a : a.floor();
  }

  static CellFormula exp(CellFormula a) {
    return call("EXP(%s)", Math::exp, a);
  }

  static CellFormula ln(CellFormula a) {
    return call("LN(%s)", Math::log, a);
  }

  static CellFormula min(CellFormula a, CellFormula b) {
    return strict("MIN(%s,%s)", Math.min(a.number(), b.number()), a, b);
  }

  static CellFormula max(CellFormula a, CellFormula b) {
    return strict("MAX(%s,%s)", Math.max(a.number(), b.number()), a, b);
  }

  /** The spreadsheet's own {@code =} ignores case, so text needs another test. */
  static CellFormula equal(Type type, CellFormula a, CellFormula b) {
    return type == Type.Simple.TEXT || type instanceof Type.Choice
        ? test("EXACT(%s,%s)", a.value().equals(b.value()), a, b)
        : a.equalTo(b);
  }

  static CellFormula all(List<CellFormula> conditions) {
    if (conditions.size() == 1) {
      return conditions.get(0).is(1) ? TRUE : conditions.get(0);
    }
    Set<CellFormula> distinct = new LinkedHashSet<>();
    boolean holds = true;
    for (CellFormula condition : conditions) {
      if (!condition.is(1)) {
        distinct.add(condition);
        holds &= condition.isTrue();
      }
    }
    CellFormula[] open = distinct.toArray(new CellFormula[0]);
    if (open.length <= 1) {
      return open.length == 0 ? TRUE : open[0];
    }
    if (open.length > MAX_ARGUMENTS) {
      List<CellFormula> listed = List.of(open);
      int half = open.length / 2;
      return all(listed.subList(0, half)).and(all(listed.subList(half, open.length)));
    }
    return test("AND(%s" + ",%s".repeat(open.length - 1) + ")", holds, open);
  }

  static CellFormula isError(CellFormula value) {
    return new CellFormula("ISERROR(%s)", value.isError() ? 1.0 : 0.0, value);
  }

  static CellFormula interpolate(
      CellFormula x, CellFormula from, CellFormula to, CellFormula atFrom, CellFormula atTo) {
    return atFrom.plus(atTo.minus(atFrom).times(x.minus(from)).dividedBy(to.minus(from)));
  }
}
