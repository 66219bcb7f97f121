package vitae.check.warnings;

import static vitae.check.warnings.WrittenArithmetic.firstFactor;
import static vitae.check.warnings.WrittenArithmetic.is;
import static vitae.check.warnings.WrittenArithmetic.isLiteral;
import static vitae.check.warnings.WrittenArithmetic.isProduct;
import static vitae.check.warnings.WrittenArithmetic.isSum;
import static vitae.check.warnings.WrittenArithmetic.lastAddend;
import static vitae.check.warnings.WrittenArithmetic.lastFactor;
import static vitae.check.warnings.WrittenArithmetic.left;
import static vitae.check.warnings.WrittenArithmetic.right;

import java.util.ArrayList;
import java.util.List;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds arithmetic that makes sense only with another pair of brackets, such as {@code S * 1 + i}.
 * Brackets round the part in doubt show that it is meant, and silence the warning.
 */
final class MissingBrackets {
  /** A named number below this, beside a 1, is taken for a rate. */
  private static final double HIGHEST_RATE = 0.25;

  private final DefaultValueEstimator estimates = new DefaultValueEstimator();
  private final List<Diagnostic> warnings = new ArrayList<>();

  private MissingBrackets() {}

  static List<Diagnostic> warnings(List<Formula> formulas) {
    MissingBrackets search = new MissingBrackets();
    for (Formula formula : formulas) {
      formula.definition().nodes().forEach(search::check);
    }
    return search.warnings;
  }

  private void check(Node node) {
    if (node.span().source().isStandard()) {
      return;
    }
    if (isSum(node)) {
      Node before = lastAddend(left(node));
      Node after = right(node);
      String sign = is(node, Operator.ADD) ? " + " : " - ";
      checkFactorOfOne(before, sign, after);
      checkOneBeforeRate(before, sign, after);
      checkOneAfterPower(before, sign, after);
      checkPartOfStep(before, sign, after);
      checkColumns(before, sign, after);
    } else if (is(node, Operator.DIVIDE)) {
      checkRoot(lastFactor(left(node)), right(node));
    } else if (is(node, Operator.MULTIPLY)) {
      checkDivisor(left(node), right(node));
    } else if (node instanceof Node.If choice) {
      checkElse(choice);
    }
  }

  /** {@code S * 1 + i} and {@code S / 1 + i}, but not the weighted sum {@code q * 1 + p * V}. */
  private void checkFactorOfOne(Node before, String sign, Node after) {
    if (!isProduct(before) || !isLiteral(right(before), "1") || isBracketed(before)) {
      return;
    }
    Node rate = is(after, Operator.POWER) ? left(after) : firstFactor(after);
    boolean divides = is(before, Operator.DIVIDE);
    boolean weighted =
        isProduct(after)
            && (rate.type().is(Type.Unit.PROBABILITY)
                || (is(after, Operator.MULTIPLY) && right(after) instanceof Node.Constant));
    // `1 / 1 + 1 / 2` and `v * 1 + v ^ 2` are the first terms of a series.
    boolean series =
        divides
            ? is(after, Operator.DIVIDE) && right(after) instanceof Node.Constant
            : is(after, Operator.POWER) && right(after) instanceof Node.Constant;
    if (!series && (divides || !weighted) && (isRate(rate) || isChance(rate) || divides)) {
      report(
          before,
          "`%s` %s by 1 alone".formatted(text(before), divides ? "divides" : "multiplies"),
          (divides ? "/ (1" : "* (1") + sign + text(rate) + ")");
    }
  }

  /** {@code 1 + i ^ n}, and {@code 1 - r * premium}, in which the 1 is one unit of money. */
  private void checkOneBeforeRate(Node before, String sign, Node after) {
    Node first = firstFactor(after);
    if (!isLiteral(before, "1") || isBracketed(after)) {
      return;
    }
    if (is(first, Operator.POWER)) {
      Node base = left(first);
      boolean polynomial =
          right(first) instanceof Node.Constant power && power.value() <= 4 && power.value() > 1;
      // `1 - persistency ^ t` is a chance of leaving.
      boolean rate = isRate(base) && (sign.equals(" + ") || estimates.of(base) < HIGHEST_RATE);
      if (!polynomial && !isBracketed(first) && (rate || isDeathRate(base))) {
        report(
            first,
            "only `%s` is raised to the power".formatted(text(base)),
            "(1" + sign + text(base) + ") ^ ...");
      }
    } else if (isProduct(after)
        && after.type().is(Type.Unit.MONEY)
        && (isRate(first) || isChance(first))
        // A charge of 1 and a percentage.
        && !(first instanceof Node.Constant && sign.equals(" + "))) {
      report(
          after,
          "the 1 before `%s` is one unit of money".formatted(text(after)),
          "(1" + sign + text(first) + ") * ...");
    }
  }

  /** {@code S * (1 + g) ^ t - 1}, in which the 1 is one unit of money. */
  private void checkOneAfterPower(Node before, String sign, Node after) {
    Node power = lastFactor(before);
    if (isLiteral(after, "1")
        && isProduct(before)
        && before.type().is(Type.Unit.MONEY)
        && is(power, Operator.POWER)
        && !(right(power) instanceof Node.Constant)
        && !isBracketed(before)) {
      String outer = "* (" + text(power) + sign + "1)";
      report(
          before,
          "the 1 after `%s` is one unit of money".formatted(text(before)),
          right(power) instanceof Node.Operation
              ? outer
              : "^ (" + text(right(power)) + sign + "1)` or `" + outer);
    }
  }

  /** {@code t - 1 div 12}, and {@code t - 1 / 12} for t in months. */
  private void checkPartOfStep(Node before, String sign, Node after) {
    boolean whole = is(after, Operator.DIV) || is(after, Operator.MOD);
    if ((whole || (is(after, Operator.DIVIDE) && before.type().is(Type.Unit.MONTHS)))
        && isLiteral(left(after), "1")
        && isLiteral(right(after), "12")
        && !isBracketed(after)) {
      report(
          after,
          "`%s` is worked out before `%s` joins it".formatted(text(after), text(before)),
          "(" + text(before) + sign + "1)" + text(after).substring(1));
    }
  }

  /** {@code N(x) - N(x + n) / D(x)}: a column depends on the radix, and a ratio of two does not. */
  private void checkColumns(Node before, String sign, Node after) {
    if (isColumn(lastFactor(before))
        && !is(before, Operator.DIVIDE)
        && before.descendants().filter(MissingBrackets::isColumn).count() == 1
        && is(after, Operator.DIVIDE)
        && isColumn(left(after))
        && isColumn(right(after))
        && !isBracketed(after)) {
      report(
          after,
          "only `%s` is divided by `%s`".formatted(text(left(after)), text(right(after))),
          "(" + text(lastFactor(before)) + sign + text(left(after)) + ") / " + text(right(after)));
    }
  }

  /** {@code (1 + i) ^ 1 / 12}. */
  private void checkRoot(Node power, Node divisor) {
    if (is(power, Operator.POWER)
        && isLiteral(right(power), "1")
        && (divisor instanceof Node.Constant
            || (!divisor.type().is(Type.Unit.MONEY) && estimates.of(divisor) >= 1)
            || divisor instanceof Node.Local)
        && !isBracketed(power)) {
      report(
          power,
          "`%s` is a first power, which is then divided".formatted(text(power)),
          "^ (1 / " + text(divisor) + ")");
    }
  }

  /** {@code A(x) / (1 - e) * ä(x)}, which multiplies two present values of one life. */
  private void checkDivisor(Node quotient, Node annuity) {
    if (!is(quotient, Operator.DIVIDE)
        || !(annuity instanceof Node.Actuarial call && call.function().isAnnuity())
        || isBracketed(quotient)) {
      return;
    }
    Node divisor = right(quotient);
    boolean share =
        divisor instanceof Node.Constant || (isSum(divisor) && isLiteral(left(divisor), "1"));
    String life = valuedLife(annuity);
    if (share
        && !life.isEmpty()
        && left(quotient).descendants().noneMatch(part -> is(part, Operator.DIVIDE))
        && left(quotient).descendants().anyMatch(part -> valuedLife(part).equals(life))) {
      report(
          quotient,
          "this present value is multiplied by `%s`, not divided".formatted(text(annuity)),
          "/ (... * " + text(annuity) + ")");
    }
  }

  /** The life and term of an insurance or annuity, as written; empty for any other node. */
  private static String valuedLife(Node node) {
    if (node instanceof Node.Actuarial call
        && call.function().needsInterest()
        && call.function().takesTerm()
        && call.function() != LifeFunction.E) {
      Node life = call.arguments().get(Argument.LIFE);
      return life == null || text(life).startsWith(":") ? "" : text(life);
    }
    return "";
  }

  /** {@code if c then a else 0 + b}, in which {@code else} takes in all that follows. */
  private void checkElse(Node.If choice) {
    Node first = choice.no();
    while (isSum(first) && isSum(left(first))) {
      first = left(first);
    }
    Node product = choice.no();
    while (isProduct(product) && isProduct(left(product))) {
      product = left(product);
    }
    boolean zero = is(first, Operator.ADD) && isLiteral(left(first), "0");
    boolean one =
        is(product, Operator.MULTIPLY)
            && isLiteral(left(product), "1")
            && choice.yes() instanceof Node.Constant;
    if ((zero || one) && !isBracketed(choice.no())) {
      report(
          choice.no(),
          "all of `%s` belongs to the `else`".formatted(text(choice.no())),
          zero ? "(if ... else 0) + ..." : "(if ... else 1) * ...");
    }
  }

  private boolean isRate(Node node) {
    if (node.type().is(Type.Unit.RATE)) {
      return true;
    }
    // A probability may be that of survival, as in `1 - p ^ (1 / 12)`.
    if (!(node instanceof Node.Call) || node.type().is(Type.Unit.MONEY) || isChance(node)) {
      return false;
    }
    double value = estimates.of(node);
    return value > 0 && value < HIGHEST_RATE;
  }

  private static boolean isChance(Node node) {
    return node.type().is(Type.Unit.PROBABILITY);
  }

  private static boolean isDeathRate(Node node) {
    return node instanceof Node.Actuarial call && call.function() == LifeFunction.Q;
  }

  private static boolean isColumn(Node node) {
    return node instanceof Node.Actuarial call && Valuation.isCommutation(call.function());
  }

  private static boolean isBracketed(Node node) {
    Span span = node.span();
    String text = span.source().text();
    int before = span.start() - 1;
    int after = span.end();
    while (before >= 0 && Character.isWhitespace(text.charAt(before))) {
      before--;
    }
    while (after < text.length() && Character.isWhitespace(text.charAt(after))) {
      after++;
    }
    return text.startsWith("(", before) && text.startsWith(")", after);
  }

  private static String text(Node node) {
    return node.span().text().replaceAll("\\s+", " ");
  }

  private void report(Node part, String reading, String meant) {
    warnings.add(
        Diagnostic.warning(
            WarningKind.MISSING_BRACKETS,
            part.span(),
            reading,
            "brackets may be missing, as in `%s`; if it is right as it stands, write `(%s)`"
                .formatted(meant, text(part))));
  }
}
