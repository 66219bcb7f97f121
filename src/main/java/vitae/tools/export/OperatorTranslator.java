package vitae.tools.export;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import vitae.eval.Operations;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;

/** Vitae's operators in the terms of a spreadsheet. */
final class OperatorTranslator {
  private static final double MARCH_1900 = 61;

  private OperatorTranslator() {}

  /** {@code share} makes a formula short enough to be repeated. */
  static CellFormula apply(
      Node.Operation node, CellFormula[] operands, UnaryOperator<CellFormula> share) {
    CellFormula a = operands[0];
    CellFormula b = operands[Math.min(1, operands.length - 1)];
    Type compared = node.operands().get(0).type();
    return switch (node.operator()) {
      case ADD -> a.plus(b);
      case SUBTRACT -> a.minus(b);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.dividedBy(b);
      case POWER -> a.pow(b);
      case DIV -> a.dividedBy(b).floor();
      case MOD -> remainder(node, share.apply(a), share.apply(b));
      case NEGATE -> a.negate();
      case NOT -> a.not();
      case EQUAL -> CellFormulas.equal(compared, a, b);
      case NOT_EQUAL -> CellFormulas.equal(compared, a, b).not();
      case LESS -> ordered(compared, a).lessThan(b);
      case AT_MOST -> ordered(compared, a).atMost(b);
      case GREATER -> CellFormulas.test("%s>%s", b.lessThan(ordered(compared, a)).isTrue(), a, b);
      case AT_LEAST -> CellFormulas.test("%s>=%s", b.atMost(ordered(compared, a)).isTrue(), a, b);
      case MIN -> fold(operands, CellFormulas::min, share);
      case MAX -> fold(operands, CellFormulas::max, share);
      case ABS -> a.abs();
      case FLOOR -> a.floor();
      case CEIL -> a.negate().floor().negate();
      case EXP -> CellFormulas.exp(a);
      case LN -> CellFormulas.ln(a);
      case SQRT -> equivalent("SQRT(%s)", node, a);
      case NORMAL_CDF -> equivalent("NORMSDIST(%s)", node, a);
      case NORMAL_PDF -> equivalent("NORMDIST(%s,0,1,FALSE)", node, a);
      case NORMAL_QUANTILE -> equivalent("NORMSINV(%s)", node, a);
      case YEAR_OF -> equivalent("YEAR(%s)", node, calendar(a, share));
      case MONTH_OF -> equivalent("MONTH(%s)", node, calendar(a, share));
      case DAY_OF -> equivalent("DAY(%s)", node, calendar(a, share));
      case ADD_DAYS -> a.plus(b);
      case DAYS_BETWEEN -> b.minus(a);
      case ADD_MONTHS -> calendar(addMonths(calendar(a, share), b), share);
      case MONTHS_BETWEEN ->
          monthsBetween(share.apply(calendar(a, share)), share.apply(calendar(b, share)), share);
      case ROUND -> round(a, b, operands[2], share);
      case SEEDED_UNIFORM ->
          throw new UntranslatableException(
              "`" + node.operator().symbol() + "` has no translation");
    };
  }

  /** Excel's MOD goes by the binary value, and so makes MOD(0.3,0.1) nearly 0.1. */
  private static CellFormula remainder(Node.Operation node, CellFormula a, CellFormula b) {
    CellFormula plain = equivalent("MOD(%s,%s)", node, a, b);
    return a.dividedBy(b).whole().choose(CellFormulas.ZERO, plain);
  }

  /** Whether a number is one that the type allows. */
  static CellFormula fits(Type type, CellFormula x) {
    if (type.is(Type.Unit.PROBABILITY)) {
      return x.plus(-0.5).abs().atMost(CellFormulas.number(0.50000000000001));
    }
    return type.is(Type.Unit.INTEGER) ? x.whole() : CellFormulas.TRUE;
  }

  /** A function that the spreadsheet has under another name. */
  private static CellFormula equivalent(
      String template, Node.Operation node, CellFormula... operands) {
    return equivalent(template, node.operator(), node.operands().get(0).type(), operands);
  }

  private static CellFormula equivalent(
      String template, Operator operator, Type first, CellFormula... operands) {
    boolean failed = operands[0].isError() || operands[operands.length - 1].isError();
    double x = failed ? 0 : (Double) CellEncoding.decode(first, operands[0]);
    double y = operands[operands.length - 1].number();
    double value = failed ? Double.NaN : Operations.unchecked(operator, x, y);
    return new CellFormula(
        template, value + (operator == Operator.ADD_MONTHS ? CellEncoding.EPOCH : 0), operands);
  }

  /** Excel and LibreOffice number the days before March 1900 differently. */
  private static CellFormula calendar(CellFormula date, UnaryOperator<CellFormula> share) {
    CellFormula day = share.apply(date);
    return CellFormulas.number(MARCH_1900).atMost(day).guard(day);
  }

  private static CellFormula addMonths(CellFormula date, CellFormula months) {
    return equivalent("EDATE(%s,%s)", Operator.ADD_MONTHS, Type.Simple.DATE, date, months);
  }

  private static CellFormula monthsBetween(
      CellFormula from, CellFormula to, UnaryOperator<CellFormula> share) {
    UnaryOperator<CellFormula> count =
        date ->
            CellFormulas.number(12)
                .times(equivalent("YEAR(%s)", Operator.YEAR_OF, Type.Simple.DATE, date))
                .plus(equivalent("MONTH(%s)", Operator.MONTH_OF, Type.Simple.DATE, date));
    CellFormula months = share.apply(count.apply(to).minus(count.apply(from)));
    return to.lessThan(addMonths(from, months)).choose(months.plus(-1), months);
  }

  private static CellFormula ordered(Type type, CellFormula operand) {
    if (type instanceof Type.Choice) {
      throw new UntranslatableException("it compares the order of enum values");
    }
    return operand;
  }

  private static CellFormula fold(
      CellFormula[] operands, BinaryOperator<CellFormula> step, UnaryOperator<CellFormula> share) {
    CellFormula result = step.apply(operands[0], operands[Math.min(1, operands.length - 1)]);
    for (int k = 2; k < operands.length; k++) {
      result = step.apply(share.apply(result), operands[k]);
    }
    return result;
  }

  private static CellFormula round(
      CellFormula x, CellFormula digits, CellFormula mode, UnaryOperator<CellFormula> share) {
    if (!mode.isFixed()) {
      throw new UntranslatableException("its rounding mode depends on an input");
    }
    String name = mode.value().toString();
    return name.equals("half_even")
        ? halfEven(share.apply(x), share.apply(digits))
        : round(name, x, digits);
  }

  /** A tie just above an even digit goes down; {@code =} compares 15 digits, as Vitae rounds. */
  private static CellFormula halfEven(CellFormula x, CellFormula digits) {
    CellFormula two = CellFormulas.number(2);
    CellFormula scaled = x.abs().times(CellFormulas.number(10).pow(digits));
    CellFormula tie = two.times(scaled.dividedBy(two).floor()).plus(0.5);
    boolean tied = Math.abs(scaled.number() - tie.number()) <= 1e-15 * tie.number();
    return CellFormulas.test("%s=%s", tied, scaled, tie)
        .choose(round("down", x, digits), round("half_up", x, digits));
  }

  private static CellFormula round(String mode, CellFormula x, CellFormula digits) {
    String template =
        mode.equals("half_up")
            ? "ROUND(%s,%s)"
            : mode.equals("up") ? "ROUNDUP(%s,%s)" : "ROUNDDOWN(%s,%s)";
    double value =
        x.isError() || digits.isError()
            ? Double.NaN
            : Operations.round(
                x.number(), digits.number(), Type.ROUNDING_MODE.values().indexOf(mode));
    return new CellFormula(template, value, x, digits);
  }
}
