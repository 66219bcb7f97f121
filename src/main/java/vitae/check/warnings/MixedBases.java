package vitae.check.warnings;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import vitae.check.warnings.AbstractValue.Amount;
import vitae.check.warnings.AbstractValue.Assumption;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds a premium or a reserve whose parts are on two bases where only one is named: a formula that
 * an {@code on} does not reach, or a function left on the basis of {@code using} beside one with a
 * dot. A premium from another basis, one function compared across bases, and a benefit that has its
 * own mortality or a rate net of its growth, are sound.
 */
final class MixedBases implements AbstractEvaluator.Observer {
  private final Map<Span, Diagnostic> warnings = new LinkedHashMap<>();

  Collection<Diagnostic> warnings() {
    return warnings.values();
  }

  @Override
  public void operation(Node.Operation node, Amount left, Amount right) {
    if (left.direct().isEmpty() || right.direct().isEmpty()) {
      return;
    }
    check(node, left, 1, right);
    check(node, right, 0, left);
  }

  /** Whether the operand at a position is off the basis that the other operand names. */
  private void check(Node.Operation node, Amount named, int position, Amount operand) {
    if (!operand.priced().isEmpty() && holdsBenefits(operand)) {
      return; // A whole reserve may be spent, or compared, on any basis.
    }
    Node part = node.operands().get(position);
    for (Valuation stray : operand.direct()) {
      boolean premiums =
          stray.isAnnuity()
              && (named.priced().isEmpty() != operand.priced().isEmpty()
                  || (node.operator() == Operator.DIVIDE && position == 1 && holdsBenefits(named)));
      if (!premiums && named.direct().stream().anyMatch(other -> isCompared(other, stray))) {
        continue;
      }
      for (Valuation intended : named.direct()) {
        if (differ(intended, stray)) {
          if (escapesOn(node, intended, stray, part)) {
            report(part, intended, stray, "`on " + intended.basisName() + "` does not reach");
          } else if (isLeftOnUsing(node, named, intended, operand, stray)) {
            report(part, intended, stray, "`" + intended.basisName() + "` is not the basis of");
          }
        }
      }
    }
  }

  private static boolean holdsBenefits(Amount amount) {
    return amount.direct().stream().anyMatch(v -> v.function().takesBefore());
  }

  private static boolean isCompared(Valuation one, Valuation other) {
    return one.function() == other.function() && differ(one, other);
  }

  /** Whether the stray value would change on the intended basis. */
  private static boolean differ(Valuation intended, Valuation stray) {
    Assumption a = intended.basis;
    Assumption b = stray.basis;
    if (a.equals(b)
        || intended.node.basis().type() != Type.Simple.BASIS
        || stray.node.basis().type() != Type.Simple.BASIS) {
      return false;
    }
    return (stray.function().needsInterest() && !haveOneInterest(a, b))
        || (!stray.function().isInterest()
            && !intended.function().isInterest()
            && !a.mortality.equals(b.mortality));
  }

  private static boolean haveOneInterest(Assumption a, Assumption b) {
    return a.interest != null && b.interest != null && a.interest.rate().equals(b.interest.rate());
  }

  /**
   * Whether its interest is a quotient, as is {@code (1 + i) / (1 + g) - 1} for rising benefits.
   */
  private static boolean isNetOfGrowth(Assumption basis) {
    return basis.interest != null && divides(basis.interest.node(), 0);
  }

  private static boolean divides(Node rate, int depth) {
    return rate.descendants()
        .anyMatch(
            node ->
                (node instanceof Node.Operation quotient && quotient.operator() == Operator.DIVIDE)
                    || (depth < 2
                        && node instanceof Node.Call call
                        && call.formula().type().isScalar()
                        && call.formula().definition().clauses().stream()
                            .anyMatch(clause -> divides(clause.body(), depth + 1))));
  }

  private static boolean escapesOn(
      Node.Operation node, Valuation intended, Valuation stray, Node part) {
    return intended.isUnderOn(node.span())
        && !node.span().contains(stray.node.span())
        && !isNetOfGrowth(stray.basis)
        && (stray.isAtAgeOf(intended)
            || (stray.isUnderUsing() && !part.type().is(Type.Unit.MONEY)));
  }

  private static boolean isLeftOnUsing(
      Node.Operation node, Amount named, Valuation intended, Amount operand, Valuation stray) {
    if (intended.isUnderUsing()
        || !stray.isUnderUsing()
        || !stray.isAtAgeOf(intended)
        || !stray.function().needsInterest()
        || !intended.function().needsInterest()
        || haveOneInterest(intended.basis, stray.basis)
        || isNetOfGrowth(intended.basis)) {
      return false;
    }
    if (node.operator() == Operator.DIVIDE) {
      Span divisor = node.operands().get(1).span();
      return named.priced().isEmpty()
          && operand.priced().isEmpty()
          && intended.isAnnuity() != stray.isAnnuity()
          && !divisor.contains((intended.isAnnuity() ? stray : intended).node.span());
    }
    return node.operator() == Operator.SUBTRACT && intended.inReserve() && stray.inReserve();
  }

  private void report(Node part, Valuation intended, Valuation stray, String start) {
    Span written = stray.node.span();
    boolean here = part.span().contains(written);
    Span span = here ? written : caller(part, stray).span();
    if (span.source().isStandard()) {
      return;
    }
    String wanted = intended.basisName();
    Diagnostic warning =
        Diagnostic.warning(
            WarningKind.MIXED_BASES,
            span,
            "%s `%s`, which is on `%s`, so two bases are mixed"
                .formatted(start, span.text(), stray.basisName()));
    String both = "if both are meant, write each function here with its basis and a dot";
    warnings.putIfAbsent(
        span,
        here
            ? warning
                .withHelp("for one basis, write `%s.%s`; %s".formatted(wanted, span.text(), both))
                .withFix("Write " + wanted + "." + span.text(), span, wanted + "." + span.text())
            : warning
                .withNote(written, "valued on `" + stray.basisName() + "` here")
                .withHelp(
                    ("a named formula keeps its own basis; for one basis, give the formula a"
                            + " parameter `b: basis` and pass it `%s`; %s")
                        .formatted(wanted, both)));
  }

  /** The call within an operand that leads to a valuation, or else the operand. */
  private static Node caller(Node part, Valuation stray) {
    Formula holder = stray.site.formula();
    return part.descendants()
        .filter(
            node ->
                node instanceof Node.Call call
                    && (call.formula().equals(holder)
                        || (stray.site.call() != null
                            && call.span().equals(stray.site.call().span()))))
        .findFirst()
        .orElse(part);
  }
}
