package vitae.check.warnings;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Life;
import vitae.life.LifeFunction;
import vitae.model.Construction.InterestKind;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds a life that is valued some years into its policy as though the policy had just begun: it is
 * selected again, has lost its selection, or earns the first year's interest.
 */
final class ElapsedTime {
  /** A smaller number is taken for a count of years, and a larger one for an age. */
  private static final double YOUNGEST_AT_ISSUE = 15;

  private static final int MOST_SELECTED = 32;

  /** For each product, some of the lives that it selects, by their age at selection. */
  private final Map<Product, Map<AffineForm, Life>> selected = new HashMap<>();

  /** The product, function and age of each value of a life some time after its selection. */
  private final Set<List<?>> followed = new HashSet<>();

  /** The basis and the age at its end of each pure endowment. */
  private final Set<List<?>> maturities = new HashSet<>();

  private final ValuationReport report = new ValuationReport();

  private ElapsedTime() {}

  static List<Diagnostic> warnings(List<Valuation> valuations) {
    ElapsedTime search = new ElapsedTime();
    valuations.forEach(search::index);
    for (Valuation valuation : valuations) {
      for (Life life : valuation.lives) {
        if (life.selected()) {
          search.checkSelectedAgain(valuation, life);
        } else {
          search.checkSelectionDropped(valuation, life);
          search.checkPolicyYear(valuation, life);
        }
      }
    }
    return search.report.warnings();
  }

  private void index(Valuation valuation) {
    for (Life life : valuation.lives) {
      if (life.selected()) {
        Map<AffineForm, Life> lives =
            selected.computeIfAbsent(owner(valuation), product -> new LinkedHashMap<>());
        if (lives.size() < MOST_SELECTED && !life.start().variesByStep()) {
          lives.putIfAbsent(life.start(), life);
        }
        if (!life.duration().isZero()) {
          followed.add(List.of(owner(valuation), valuation.function(), life.age()));
        }
      }
      AffineForm horizon = valuation.horizon();
      if (valuation.function() == LifeFunction.E && horizon != null && !horizon.isZero()) {
        maturities.add(List.of(valuation.basis, life.age().plus(horizon)));
      }
    }
  }

  private static Product owner(Valuation valuation) {
    return valuation.site.formula().owner();
  }

  /** The step of a timeline or loop by which an age moves on from an age at issue, if any. */
  static @Nullable Variable ageingStep(AffineForm age) {
    for (Variable step : age.terms.keySet()) {
      if (step.isStep() && !step.isAge()) {
        double slope = age.slope(step);
        AffineForm base = age.without(step);
        if (slope > 0
            && slope <= 1
            && !(step.estimate < 0 || step.estimate * slope >= YOUNGEST_AT_ISSUE)
            && (!base.isConstant() || base.constant >= YOUNGEST_AT_ISSUE)) {
          return step;
        }
      }
    }
    return null;
  }

  /**
   * The life at issue, if this is the same life within the term that its reserve was priced for.
   */
  private static @Nullable Life atIssue(Valuation valuation, Life life) {
    Life found = null;
    for (Valuation issue : valuation.issue) {
      for (Life priced : issue.lives) {
        AffineForm elapsed = life.start().minus(priced.start());
        if (elapsed.isZero()) {
          return null;
        }
        if (found == null && elapsed.isDuration() && !hasExpired(issue, elapsed)) {
          found = priced;
        }
      }
    }
    return found;
  }

  static boolean hasExpired(Valuation issue, AffineForm elapsed) {
    Valuation.Term term = issue.term;
    if (term == null) {
      return false;
    }
    AffineForm beyond = elapsed.minus(term.years());
    return beyond.isZero() || (beyond.isDuration() && beyond.constant >= 0);
  }

  /** Whether the term shortens by what is added to the age. */
  static boolean runsOff(Valuation valuation, Life life) {
    AffineForm horizon = valuation.horizon();
    if (horizon == null || life.start().terms.size() < 2) {
      return false;
    }
    return life.start().terms.entrySet().stream()
        .anyMatch(
            term ->
                !term.getKey().isAge()
                    && term.getValue() > 0
                    && horizon.coefficient(term.getKey()) == -term.getValue());
  }

  /** Whether the product values a pure endowment that ends where this life starts. */
  private boolean isDeferred(Valuation valuation, Life life) {
    return maturities.contains(List.of(valuation.basis, life.start()));
  }

  /** Whether the product shows the same value of the life as it was first selected, separately. */
  private boolean isShownBothWays(Valuation valuation, Life life) {
    return valuation.compared
        || (valuation.selectedOtherwise == null
            && followed.contains(List.of(owner(valuation), valuation.function(), life.age())));
  }

  private void checkSelectedAgain(Valuation valuation, Life life) {
    if (valuation.chosen
        || (valuation.selectPeriod(life) == 0 && !valuation.basis.hasInterest(InterestKind.BY_YEAR))
        || !isSelectedAgain(valuation, life)) {
      return;
    }
    WrittenAge age = WrittenAge.of(life);
    Span span = life.node().span();
    String meant = age == null ? "[x] + t" : "[" + age.base() + "]" + age.added();
    Diagnostic warning =
        valuation
            .warning(
                WarningKind.SELECTED_AGAIN,
                span,
                age == null,
                "`%s` selects the life again at its later age, as if it were newly underwritten"
                    .formatted(span.text()))
            .withHelp(
                ("for the life that was selected at issue, put only the age at issue in the"
                        + " brackets: `%s`%s; if it is underwritten again, add `# allow"
                        + " selected-again: reason`")
                    .formatted(meant, age == null ? ", which a formula can take as a `life`" : ""));
    report.add(valuation, age == null ? warning : ValuationReport.withFix(warning, span, meant));
  }

  private boolean isSelectedAgain(Valuation valuation, Life life) {
    if (!valuation.issue.isEmpty()) {
      return atIssue(valuation, life) != null;
    }
    if (valuation.pricesAfresh || isShownBothWays(valuation, life)) {
      return false;
    }
    Variable step = ageingStep(life.start());
    if (step == null) {
      return runsOff(valuation, life) && (valuation.inReserve() || !isDeferred(valuation, life));
    }
    AffineForm horizon = valuation.horizon();
    boolean oneYear =
        !valuation.function().needsInterest()
            || valuation.isCommutation()
            || (horizon != null && horizon.isConstant() && horizon.constant <= 1);
    // A loop of fixed length over whole policies may be a loop over ages at entry.
    return life.duration().slope(step) == 0
        && (step.kind == Variable.Kind.TIMELINE
            || oneYear
            || (step.last != null && !step.last.isConstant())
            || valuation.inReserve()
            || runsOff(valuation, life));
  }

  private void checkSelectionDropped(Valuation valuation, Life life) {
    double period = valuation.selectPeriod(life);
    Life atIssue =
        period > 0 && !valuation.chosen && !valuation.function().isInterest()
            ? selectedAtIssue(valuation, life, period)
            : null;
    if (atIssue == null) {
      return;
    }
    WrittenAge age = WrittenAge.of(life);
    Span span = life.node().span();
    boolean atStart = life.start().equals(atIssue.start()) && valuation.writes(life);
    String meant =
        atStart
            ? "[" + span.text() + "]"
            : age == null ? "[x] + t" : "[" + age.base() + "]" + age.added();
    Diagnostic warning =
        valuation
            .warning(
                WarningKind.SELECTION_DROPPED,
                span,
                age == null && !atStart,
                "`%s` is only an age, so it has ultimate rates, but the life is selected as `%s`"
                    .formatted(span.text(), atIssue.node().span().text()))
            .withNote(atIssue.node().span(), "selected here")
            .withHelp(
                ("for the same life, with its select rates, write `%s`; if ultimate rates are"
                        + " meant, use a basis on the ultimate mortality")
                    .formatted(meant));
    boolean evident = age != null && atIssue.written().span().text().equals(age.base());
    report.add(
        valuation, evident || atStart ? ValuationReport.withFix(warning, span, meant) : warning);
  }

  /** The selected life that an ultimate one follows on from, within its select period. */
  private @Nullable Life selectedAtIssue(Valuation valuation, Life life, double period) {
    Life other = valuation.selectedOtherwise;
    if (other != null && !valuation.compared && isWithin(life, other, period)) {
      return other;
    }
    if (!valuation.issue.isEmpty()) {
      Life priced = atIssue(valuation, life);
      if (priced == null || !priced.selected()) {
        return null;
      }
      AffineForm elapsed = life.age().minus(priced.start());
      return (!elapsed.isConstant() && !elapsed.variesByStep()) || isWithin(life, priced, period)
          ? priced
          : null;
    }
    boolean fixed =
        !life.age().variesByStep() && runsOff(valuation, life) && !isDeferred(valuation, life);
    if (valuation.pricesAfresh
        || isShownBothWays(valuation, life)
        || (!fixed && ageingStep(life.age()) == null)) {
      return null;
    }
    for (Life priced : selected.getOrDefault(owner(valuation), Map.of()).values()) {
      if (life.age().minus(priced.start()).isDuration()
          && (fixed || isWithin(life, priced, period))) {
        return priced;
      }
    }
    return null;
  }

  private static boolean isWithin(Life life, Life atIssue, double period) {
    double first = life.age().minus(atIssue.start()).estimate();
    return first >= -1 && first < period;
  }

  private void checkPolicyYear(Valuation valuation, Life life) {
    if (!valuation.basis.hasInterest(InterestKind.BY_YEAR)
        || !valuation.function().needsInterest()
        || valuation.lives.stream().anyMatch(other -> !other.duration().isZero())) {
      return;
    }
    AffineForm start = life.start();
    boolean aged =
        (start.terms.size() > 1 || start.constant >= YOUNGEST_AT_ISSUE)
            && start.terms.keySet().stream().anyMatch(term -> isElapsed(term, start));
    if (!aged
        && ageingStep(start) == null
        && atIssue(valuation, life) == null
        && !isDeferred(valuation, life)) {
      return;
    }
    WrittenAge age = WrittenAge.of(life);
    Span span = life.node().span();
    Node mortality = valuation.basis.mortalityNode;
    boolean named =
        life.mortality() == null
            && mortality instanceof Node.Call call
            && call.arguments().isEmpty()
            && (call.span().source().equals(span.source())
                || call.formula().span().source().isStandard());
    String meant =
        "life(%s, %s)%s"
            .formatted(
                age == null ? "x" : age.base(),
                named && mortality != null ? mortality.span().text() : "mortality",
                age == null ? " + t" : age.added());
    Diagnostic warning =
        valuation
            .warning(
                WarningKind.POLICY_YEAR,
                span,
                age == null,
                "interest varies by policy year, and `%s` is only an age, so it starts in policy year 1"
                    .formatted(span.text()))
            .withHelp(
                ("for a life some years into its policy, write `%s`, or `[%s]%s` for select rates;"
                        + " if a new policy starts at that age, add `# allow policy-year: reason`")
                    .formatted(
                        meant, age == null ? "x" : age.base(), age == null ? " + t" : age.added()));
    report.add(
        valuation, named && age != null ? ValuationReport.withFix(warning, span, meant) : warning);
  }

  private static boolean isElapsed(Variable term, AffineForm age) {
    return age.coefficient(term) > 0
        && (term.type.is(Type.Unit.YEARS) || term.type.is(Type.Unit.MONTHS));
  }
}
