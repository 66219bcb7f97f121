package vitae.check.warnings;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Assumption;
import vitae.check.warnings.AbstractValue.Life;
import vitae.life.LifeFunction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * One use of an actuarial function, with what is known of its arguments. {@link ValuationRoles}
 * fills in what the arithmetic around it shows.
 */
final class Valuation {
  /** A term, a period or a deferral, and the expression that gives it. */
  record Term(AffineForm years, Node node) {}

  /**
   * Where a value is being worked out.
   *
   * @param formula the one being analysed, for any values of its parameters
   * @param call the call within it that led here, if the value is in another formula
   */
  record Site(Formula formula, Node.@Nullable Call call) {}

  final Node.Actuarial node;
  final Site site;
  final Assumption basis;
  final List<Life> lives;
  final @Nullable Term term;
  final @Nullable Term defer;

  /** Where its lives are joined by {@code &} or {@code |}. */
  Node.@Nullable Make pair;

  /** It is compared with the same function of another life or basis. */
  boolean compared;

  /** A condition chooses between it and the same function with or without selection. */
  boolean chosen;

  /** It helps to price a new policy at its own age. */
  boolean pricesAfresh;

  /** If it is part of benefits less premiums at one age, a function on the other side. */
  @Nullable Valuation opposite;

  /** What the premium of that reserve was priced from. */
  List<Valuation> issue = List.of();

  /** A life of much the same age but selected otherwise, whose value is combined with this one. */
  @Nullable Life selectedOtherwise;

  Valuation(
      Node.Actuarial node,
      Site site,
      Assumption basis,
      List<Life> lives,
      @Nullable Term term,
      @Nullable Term defer) {
    this.node = node;
    this.site = site;
    this.basis = basis;
    this.lives = lives;
    this.term = term;
    this.defer = defer;
  }

  boolean inReserve() {
    return opposite != null;
  }

  LifeFunction function() {
    return node.function();
  }

  /** The years until its cover ends, or with no term until it starts; null with neither. */
  @Nullable AffineForm horizon() {
    if (term == null) {
      return defer == null ? null : defer.years();
    }
    return defer == null ? term.years() : term.years().plus(defer.years());
  }

  /** The years from another's age to this one's, going by the first life of each. */
  @Nullable AffineForm yearsAfter(Valuation other) {
    return lives.isEmpty() || other.lives.isEmpty()
        ? null
        : lives.get(0).age().minus(other.lives.get(0).age());
  }

  boolean isAtAgeOf(Valuation other) {
    AffineForm gap = yearsAfter(other);
    return gap != null && gap.isZero();
  }

  /** Whether it is an annuity, or the commutation column of one. */
  boolean isAnnuity() {
    return function().isAnnuity()
        || function() == LifeFunction.N
        || function() == LifeFunction.N_BAR;
  }

  boolean isCommutation() {
    return isCommutation(function());
  }

  static boolean isCommutation(LifeFunction function) {
    return function.term() == LifeFunction.Term.NONE
        && function.needsInterest()
        && !function.isInterest();
  }

  /** The select period of the rates that one of its lives is valued on. */
  double selectPeriod(Life life) {
    Assumption own = life.mortality();
    return own == null ? basis.selectPeriod : own.selectPeriod;
  }

  /** Whether a life is written within its brackets, and not passed to it as a life. */
  boolean writes(Life life) {
    return node.span().contains(life.node().span());
  }

  /** Whether its basis is named by an {@code on} that covers the whole of an expression. */
  boolean isUnderOn(Span expression) {
    return expression.contains(node.span()) && node.basis().span().start() >= expression.end();
  }

  /** Whether its basis is that of {@code using}. */
  boolean isUnderUsing() {
    return node.basis() instanceof Node.Call call
        && call.formula().origin() == Formula.Origin.USING;
  }

  /** Its basis as the user names it. */
  String basisName() {
    Node basis = node.basis();
    if (isUnderUsing() && basis instanceof Node.Call using) {
      return using.formula().span().text();
    }
    return basis.span().text();
  }

  /**
   * A warning about an argument. If the slip may lie in what a caller passed, it stands at the
   * call.
   */
  Diagnostic warning(WarningKind kind, Span argument, boolean passed, String message) {
    Node.Call call = site.call();
    return call != null && (passed || argument.source().isStandard())
        ? Diagnostic.warning(kind, call.span(), message).withNote(argument, "used here")
        : Diagnostic.warning(kind, argument, message);
  }
}
