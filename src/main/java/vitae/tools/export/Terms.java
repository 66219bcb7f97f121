package vitae.tools.export;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import vitae.check.model.Type;
import vitae.source.Decimals;
import vitae.source.Numbers;

/** The operators and functions that Excel and LibreOffice share. */
final class Terms {
  static final Term ZERO = number(0);
  static final Term ONE = number(1);
  static final Term TRUE = new Term("TRUE", 1.0, List.of());
  static final Term FALSE = new Term("FALSE", 0.0, List.of());
  static final Term MISSING = new Term("NA()", Double.NaN, List.of());

  static final String ADD = "%s+%s";
  static final String SUBTRACT = "%s-%s";
  static final String MULTIPLY = "%s*%s";
  static final String DIVIDE = "%s/%s";
  static final String POWER = "%s^%s";
  static final String POWER_OR_ONE = "IF(AND(%s=0,%s=0),1,%s^%s)";
  static final String NEGATE = "-%s";
  static final String IF = "IF(%s,%s,%s)";

  /** Few enough for Excel's 255 arguments, and for its 8,192 characters if each is a reference. */
  private static final int MOST_ARGUMENTS = 100;

  private Terms() {}

  static Term number(double x) {
    return new Term(Double.isFinite(x) ? Numbers.exact(x).replace('e', 'E') : "NA()", x, List.of());
  }

  static Term text(String text) {
    return new Term('"' + text.replace("\"", "\"\"") + '"', text, List.of());
  }

  static Term truth(boolean holds) {
    return holds ? TRUE : FALSE;
  }

  /** An expression that is an error if any operand is. */
  static Term strict(String template, double value, Term... operands) {
    boolean failed = Arrays.stream(operands).anyMatch(Term::isError);
    return new Term(template, failed ? Double.NaN : value, List.of(operands));
  }

  static Term test(String template, boolean holds, Term... operands) {
    return strict(template, holds ? 1 : 0, operands);
  }

  private static Term call(String function, DoubleUnaryOperator meaning, Term x) {
    return strict(function + "(%s)", meaning.applyAsDouble(x.number()), x);
  }

  static Term add(Term a, Term b) {
    if (a.equals(ZERO) || b.equals(ZERO)) {
      return a.equals(ZERO) ? b : a;
    }
    return strict(ADD, a.number() + b.number(), a, b);
  }

  static Term add(Term a, double b) {
    return b < 0 ? subtract(a, number(-b)) : add(a, number(b));
  }

  static Term subtract(Term a, Term b) {
    return b.equals(ZERO) ? a : strict(SUBTRACT, a.number() - b.number(), a, b);
  }

  static Term multiply(Term a, Term b) {
    if (a.equals(ONE) || b.equals(ONE)) {
      return a.equals(ONE) ? b : a;
    }
    return strict(MULTIPLY, a.number() * b.number(), a, b);
  }

  static Term divide(Term a, Term b) {
    return b.equals(ONE) ? a : strict(DIVIDE, a.number() / b.number(), a, b);
  }

  /** Excel refuses 0^0, so it is provided for wherever some inputs could lead to it. */
  static Term power(Term a, Term b) {
    double value = Math.pow(a.number(), b.number());
    if (b.equals(ONE)) {
      return a;
    }
    return isNeverZero(a) || isNeverZero(b)
        ? strict(POWER, value, a, b)
        : strict(POWER_OR_ONE, value, a, b, a, b);
  }

  private static boolean isNeverZero(Term term) {
    if (term.isFixed()) {
      return term.number() != 0;
    } else if (term instanceof Cell cell) {
      return cell.look == Cell.Look.PLAIN && isNeverZero(cell.content());
    }
    return (term.template().equals(DIVIDE) || term.template().equals(POWER))
        && isNeverZero(term.operands().get(0));
  }

  static Term negate(Term a) {
    return strict(NEGATE, -a.number(), a);
  }

  static Term floor(Term a) {
    return call("INT", Decimals::floor, a);
  }

  /** A number whose decimal value is whole, without the noise in its last bits. */
  static Term exactlyWhole(Term a) {
    return a.number() == Decimals.snap(a.number()) || a.isError() ? a : floor(a);
  }

  static Term abs(Term a) {
    return call("ABS", Math::abs, a);
  }

  static Term exp(Term a) {
    return call("EXP", Math::exp, a);
  }

  static Term ln(Term a) {
    return call("LN", Math::log, a);
  }

  static Term min(Term a, Term b) {
    return strict("MIN(%s,%s)", Math.min(a.number(), b.number()), a, b);
  }

  static Term max(Term a, Term b) {
    return strict("MAX(%s,%s)", Math.max(a.number(), b.number()), a, b);
  }

  static Term equal(Term a, Term b) {
    return test("%s=%s", Decimals.same(a.number(), b.number()), a, b);
  }

  /** The spreadsheet's own {@code =} ignores case, so text needs another test. */
  static Term equal(Type type, Term a, Term b) {
    return type == Type.Simple.TEXT || type instanceof Type.Choice
        ? test("EXACT(%s,%s)", a.value().equals(b.value()), a, b)
        : equal(a, b);
  }

  static Term less(Term a, Term b) {
    return test("%s<%s", Decimals.isBelow(a.number(), b.number()), a, b);
  }

  static Term atMost(Term a, Term b) {
    return test("%s<=%s", Decimals.isAtMost(a.number(), b.number()), a, b);
  }

  static Term isWhole(Term a) {
    return equal(a, floor(a));
  }

  static Term not(Term a) {
    return test("NOT(%s)", a.isFalse(), a);
  }

  static Term all(List<Term> conditions) {
    Term[] open = conditions.stream().filter(c -> !c.is(1)).distinct().toArray(Term[]::new);
    if (open.length <= 1) {
      return open.length == 0 ? TRUE : open[0];
    }
    if (open.length > MOST_ARGUMENTS) {
      List<Term> listed = List.of(open);
      int half = open.length / 2;
      return and(all(listed.subList(0, half)), all(listed.subList(half, open.length)));
    }
    String template = "AND(" + String.join(",", Collections.nCopies(open.length, "%s")) + ")";
    return test(template, Arrays.stream(open).allMatch(Term::isTrue), open);
  }

  static Term and(Term a, Term b) {
    return all(List.of(a, b));
  }

  /** Only the branch taken is worked out; a condition that no input moves is settled here. */
  static Term choose(Term condition, Term yes, Term no) {
    Term taken = condition.isTrue() ? yes : condition.isFalse() ? no : MISSING;
    return condition.isFixed() ? taken : new Term(IF, taken.value(), List.of(condition, yes, no));
  }

  static Term provided(Term condition, Term value) {
    return choose(condition, value, MISSING);
  }

  static Term isError(Term value) {
    return new Term("ISERROR(%s)", value.isError() ? 1.0 : 0.0, List.of(value));
  }

  static Term orElse(Term value, Term onError) {
    return new Term(
        "IFERROR(%s,%s)", (value.isError() ? onError : value).value(), List.of(value, onError));
  }

  static Term interpolate(Term x, Term from, Term to, Term atFrom, Term atTo) {
    return add(
        atFrom, divide(multiply(subtract(atTo, atFrom), subtract(x, from)), subtract(to, from)));
  }
}
