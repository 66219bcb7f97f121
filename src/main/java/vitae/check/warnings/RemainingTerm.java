package vitae.check.warnings;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Life;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds a value some years into a policy in which only one of the age and the term has moved on.
 */
final class RemainingTerm {
  /** The product, function, age and term of each value. */
  private final Set<List<?>> valued = new HashSet<>();

  private final ValuationReport report = new ValuationReport();

  private RemainingTerm() {}

  static List<Diagnostic> warnings(List<Valuation> valuations) {
    RemainingTerm search = new RemainingTerm();
    List<Valuation> limited =
        valuations.stream().filter(v -> v.horizon() != null && !v.lives.isEmpty()).toList();
    for (Valuation valuation : limited) {
      search.valued.add(key(valuation, valuation.lives.get(0).age()));
    }
    for (Valuation valuation : limited) {
      search.checkTerm(valuation);
      search.checkAge(valuation);
    }
    return search.report.warnings();
  }

  private static List<?> key(Valuation valuation, AffineForm age) {
    return List.of(
        valuation.site.formula().owner(),
        valuation.function(),
        age,
        requireNonNull(valuation.horizon()));
  }

  /**
   * In a series, {@code A(x : n - t)} is the rest of the term for a life still at its first age.
   */
  private void checkAge(Valuation valuation) {
    Valuation.Term term = valuation.term;
    Life life = valuation.lives.get(0);
    if (term == null
        || valuation.defer != null
        || valuation.site.formula().definition().timeline() == null
        || valuation.isCommutation()
        || !valuation.function().needsInterest()
        || valuation.pricesAfresh
        || life.age().variesByStep()) {
      return;
    }
    for (Variable step : term.years().terms.keySet()) {
      double slope = term.years().slope(step);
      if (step.kind == Variable.Kind.TIMELINE
          && slope < 0
          && isLastStep(step, -slope, term.years().without(step))) {
        Span span = life.node().span();
        String message =
            "the term runs off, but the life `%s` grows no older".formatted(span.text());
        report.add(
            valuation,
            valuation
                .warning(WarningKind.TERM_NOT_RUN_OFF, span, true, message)
                .withHelp(
                    ("add to the life what is taken from the term, as in `%s + t : n - t`; for a"
                            + " shorter policy from the same age, add `# allow term-not-run-off:"
                            + " reason`")
                        .formatted(span.text())));
      }
    }
  }

  private void checkTerm(Valuation valuation) {
    AffineForm horizon = valuation.horizon();
    Valuation.Term written = valuation.defer == null ? valuation.term : valuation.defer;
    if (horizon == null
        || written == null
        || (horizon.isConstant() && horizon.constant <= 1)
        || !keepsItsTerm(valuation, horizon)) {
      return;
    }
    Life life = valuation.lives.get(0);
    Span span = written.node().span();
    // Other callers of a formula may be right, so no change to it is offered.
    String elapsed = valuation.site.call() == null ? subtracted(valuation, life) : null;
    boolean evident =
        elapsed != null && !valuation.isCommutation() && WrittenAge.standsAlone(written.node());
    String meant = span.text() + elapsed;
    String message =
        valuation.isCommutation()
            ? "`%s` moves on with the life, so the whole term is always still to run"
            : valuation.defer == null
                ? "the life has grown older, but the whole term `%s` is still to run"
                : "the life has grown older, but the whole deferral `%s` is still to run";
    String remedy =
        valuation.isCommutation()
            ? "end at the age at issue plus the term, as in `N(x + t) - N(x + n)`"
            : "for the years that are left, write `%s`".formatted(evident ? meant : "n - t");
    Diagnostic warning =
        valuation
            .warning(
                WarningKind.TERM_NOT_RUN_OFF, span, elapsed == null, message.formatted(span.text()))
            .withHelp(
                remedy + "; if a new term starts then, add `# allow term-not-run-off: reason`");
    // A term shorter than the policy's would run off below zero.
    boolean safe = evident && !endsBeforeLastStep(life, horizon);
    report.add(
        valuation,
        evident
            ? ValuationReport.withFix(warning, span, safe ? meant : "max(" + meant + ", 0)")
            : warning);
  }

  private static boolean endsBeforeLastStep(Life life, AffineForm horizon) {
    Variable step = ElapsedTime.ageingStep(life.age());
    return step != null && !isLastStep(step, life.age().slope(step), horizon);
  }

  private static boolean isLastStep(Variable step, double slope, AffineForm horizon) {
    AffineForm last = step.last;
    AffineForm gap = last == null ? null : last.times(slope).minus(horizon);
    return gap != null && gap.isConstant() && Math.abs(gap.constant) <= 1;
  }

  private boolean keepsItsTerm(Valuation valuation, AffineForm horizon) {
    AffineForm age = valuation.lives.get(0).age();
    for (Valuation issue : valuation.issue) {
      AffineForm elapsed = valuation.yearsAfter(issue);
      if (elapsed != null && elapsed.isZero()) {
        return false;
      }
    }
    for (Valuation issue : valuation.issue) {
      AffineForm elapsed = valuation.yearsAfter(issue);
      if (elapsed != null
          && elapsed.isDuration()
          && horizon.equals(issue.horizon())
          && !ElapsedTime.hasExpired(issue, elapsed)) {
        return true;
      }
    }
    if (valuation.pricesAfresh || valuation.compared) {
      return false;
    }
    if (isWholeTermAgain(valuation, age, horizon)) {
      return true;
    }
    Variable step = ElapsedTime.ageingStep(age);
    return step != null
        && horizon.slope(step) == 0
        && ((valuation.inReserve() && valuation.issue.isEmpty() && valuation.isAnnuity())
            || isLastStep(step, age.slope(step), horizon));
  }

  /** Whether the same policy is valued elsewhere at issue, or beside this with its term run off. */
  private boolean isWholeTermAgain(Valuation valuation, AffineForm age, AffineForm horizon) {
    Valuation opposite = valuation.opposite;
    for (Variable time : age.terms.keySet()) {
      if (time.isAge()
          || !(age.slope(time) > 0 && age.slope(time) <= 1)
          || horizon.slope(time) != 0) {
        continue;
      }
      if (opposite != null
          && horizon.plus(-age.slope(time), AffineForm.of(time)).equals(opposite.horizon())) {
        return true;
      }
      AffineForm last = time.last;
      // Term insurance and annuities may roll on, and an input may be an age rating.
      boolean passes =
          time.isStep()
              ? isEndowment(valuation) || (last != null && last.isConstant())
              : time.kind == Variable.Kind.PARAMETER
                  && time.type.is(Type.Unit.YEARS)
                  && isEndowment(valuation);
      if (passes && !horizon.isConstant() && valued.contains(key(valuation, age.without(time)))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isEndowment(Valuation valuation) {
    return valuation.function() == LifeFunction.A || valuation.function() == LifeFunction.A_BAR;
  }

  /** The time that is added to a life where it is valued, as text to take from its term. */
  private static @Nullable String subtracted(Valuation valuation, Life life) {
    Node given = valuation.node.arguments().get(Argument.LIFE);
    if (given instanceof Node.Make make
        && make.construction() instanceof Construction.Term<Node> term) {
      given = term.life();
    }
    if (given instanceof Node.Make make
        && make.construction() instanceof Construction.Older<Node> older) {
      return WrittenAge.subtracted(older.years());
    }
    WrittenAge age = valuation.writes(life) ? WrittenAge.of(life) : null;
    return age == null ? null : age.subtracted();
  }
}
