package vitae.tools.export;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import vitae.check.model.Node;
import vitae.check.model.Operator;
import vitae.check.model.Type;
import vitae.eval.Operations;

/** Vitae's operators in the terms of a spreadsheet. */
final class Operators {
  private static final double MARCH_1900 = 61;

  private Operators() {}

  /** {@code share} makes a term short enough to be repeated. */
  static Term apply(Node.Operation node, List<Term> operands, UnaryOperator<Term> share) {
    Term a = operands.get(0);
    Term b = operands.get(Math.min(1, operands.size() - 1));
    Type compared = node.operands().get(0).type();
    return switch (node.operator()) {
      case ADD -> Terms.add(a, b);
      case SUBTRACT -> Terms.subtract(a, b);
      case MULTIPLY -> Terms.multiply(a, b);
      case DIVIDE -> Terms.divide(a, b);
      case POWER -> Terms.power(a, b);
      case DIV -> Terms.floor(Terms.divide(a, b));
      case MOD -> remainder(node, share.apply(a), share.apply(b));
      case NEGATE -> Terms.negate(a);
      case NOT -> Terms.not(a);
      case EQUAL -> Terms.equal(compared, a, b);
      case NOT_EQUAL -> Terms.not(Terms.equal(compared, a, b));
      case LESS -> Terms.less(ordered(compared, a), b);
      case AT_MOST -> Terms.atMost(ordered(compared, a), b);
      case GREATER -> Terms.test("%s>%s", Terms.less(b, ordered(compared, a)).isTrue(), a, b);
      case AT_LEAST -> Terms.test("%s>=%s", Terms.atMost(b, ordered(compared, a)).isTrue(), a, b);
      case MIN -> fold(operands, Terms::min, share);
      case MAX -> fold(operands, Terms::max, share);
      case ABS -> Terms.abs(a);
      case FLOOR -> Terms.floor(a);
      case CEIL -> Terms.negate(Terms.floor(Terms.negate(a)));
      case EXP -> Terms.exp(a);
      case LN -> Terms.ln(a);
      case SQRT -> alike("SQRT(%s)", node, a);
      case NORMAL_CDF -> alike("NORMSDIST(%s)", node, a);
      case NORMAL_PDF -> alike("NORMDIST(%s,0,1,FALSE)", node, a);
      case NORMAL_QUANTILE -> alike("NORMSINV(%s)", node, a);
      case YEAR_OF -> alike("YEAR(%s)", node, calendar(a, share));
      case MONTH_OF -> alike("MONTH(%s)", node, calendar(a, share));
      case DAY_OF -> alike("DAY(%s)", node, calendar(a, share));
      case ADD_DAYS -> Terms.add(a, b);
      case DAYS_BETWEEN -> Terms.subtract(b, a);
      case ADD_MONTHS -> calendar(addMonths(calendar(a, share), b), share);
      case MONTHS_BETWEEN ->
          monthsBetween(share.apply(calendar(a, share)), share.apply(calendar(b, share)), share);
      case ROUND -> round(a, b, operands.get(2), share);
      default -> throw new Untranslatable("`" + node.operator().symbol() + "` has no translation");
    };
  }

  /** Excel's MOD goes by the binary value, and so makes MOD(0.3,0.1) nearly 0.1. */
  private static Term remainder(Node.Operation node, Term a, Term b) {
    Term plain = alike("MOD(%s,%s)", node, a, b);
    return Terms.choose(Terms.isWhole(Terms.divide(a, b)), Terms.ZERO, plain);
  }

  /** Whether a number is one that the type allows. */
  static Term fits(Type type, Term x) {
    if (type.equals(Type.PROBABILITY)) {
      return Terms.atMost(Terms.abs(Terms.add(x, -0.5)), Terms.number(0.50000000000001));
    }
    return type.equals(Type.INTEGER) ? Terms.isWhole(x) : Terms.TRUE;
  }

  /** A function that the spreadsheet has under another name. */
  private static Term alike(String template, Node.Operation node, Term... operands) {
    return alike(template, node.operator(), node.operands().get(0).type(), operands);
  }

  private static Term alike(String template, Operator operator, Type first, Term... operands) {
    boolean failed = Arrays.stream(operands).anyMatch(Term::isError);
    double x = failed ? 0 : (Double) Encoding.decode(first, operands[0]);
    double y = operands[operands.length - 1].number();
    double value = failed ? Double.NaN : Operations.unchecked(operator, x, y);
    return new Term(
        template,
        value + (operator == Operator.ADD_MONTHS ? Encoding.EPOCH : 0),
        List.of(operands));
  }

  /** Excel and LibreOffice number the days before March 1900 differently. */
  private static Term calendar(Term date, UnaryOperator<Term> share) {
    Term day = share.apply(date);
    return Terms.provided(Terms.atMost(Terms.number(MARCH_1900), day), day);
  }

  private static Term addMonths(Term date, Term months) {
    return alike("EDATE(%s,%s)", Operator.ADD_MONTHS, Type.Simple.DATE, date, months);
  }

  private static Term monthsBetween(Term from, Term to, UnaryOperator<Term> share) {
    UnaryOperator<Term> count =
        date ->
            Terms.add(
                Terms.multiply(
                    Terms.number(12), alike("YEAR(%s)", Operator.YEAR_OF, Type.Simple.DATE, date)),
                alike("MONTH(%s)", Operator.MONTH_OF, Type.Simple.DATE, date));
    Term months = share.apply(Terms.subtract(count.apply(to), count.apply(from)));
    return Terms.choose(Terms.less(to, addMonths(from, months)), Terms.add(months, -1), months);
  }

  private static Term ordered(Type type, Term operand) {
    if (type instanceof Type.Choice) {
      throw new Untranslatable("it compares the order of enum values");
    }
    return operand;
  }

  private static Term fold(
      List<Term> operands, BinaryOperator<Term> step, UnaryOperator<Term> share) {
    Term result = step.apply(operands.get(0), operands.get(Math.min(1, operands.size() - 1)));
    for (int k = 2; k < operands.size(); k++) {
      result = step.apply(share.apply(result), operands.get(k));
    }
    return result;
  }

  private static Term round(Term x, Term digits, Term mode, UnaryOperator<Term> share) {
    if (!mode.isFixed()) {
      throw new Untranslatable("its rounding mode depends on an input");
    }
    String name = mode.value().toString();
    return name.equals("half_even")
        ? halfEven(share.apply(x), share.apply(digits))
        : round(name, x, digits);
  }

  /** A tie just above an even digit goes down; {@code =} compares 15 digits, as Vitae rounds. */
  private static Term halfEven(Term x, Term digits) {
    Term two = Terms.number(2);
    Term scaled = Terms.multiply(Terms.abs(x), Terms.power(Terms.number(10), digits));
    Term tie = Terms.add(Terms.multiply(two, Terms.floor(Terms.divide(scaled, two))), 0.5);
    boolean tied = Math.abs(scaled.number() - tie.number()) <= 1e-15 * tie.number();
    return Terms.choose(
        Terms.test("%s=%s", tied, scaled, tie),
        round("down", x, digits),
        round("half_up", x, digits));
  }

  private static Term round(String mode, Term x, Term digits) {
    String function = "ROUND" + (mode.equals("half_up") ? "" : mode.toUpperCase(Locale.ROOT));
    double value =
        x.isError() || digits.isError()
            ? Double.NaN
            : Operations.round(x.number(), digits.number(), Operator.MODES.values().indexOf(mode));
    return new Term(function + "(%s,%s)", value, List.of(x, digits));
  }
}
