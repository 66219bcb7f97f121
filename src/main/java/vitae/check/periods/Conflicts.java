package vitae.check.periods;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import vitae.check.periods.Evidence.Basis;
import vitae.check.periods.Measure.Kind;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.StatedPeriod;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * Decides what is a conflict, and keeps one report for each place. A conflict is an error only if
 * the user declared a period, and the other side is as certain.
 */
final class Conflicts {
  private final Map<Span, Diagnostic> found = new LinkedHashMap<>();
  private final Map<Span, PendingConflict> pending = new LinkedHashMap<>();
  private final Set<Span> resolved = new HashSet<>();

  List<Diagnostic> diagnostics() {
    for (PendingConflict conflict : pending.values()) {
      if (!resolved.contains(conflict.span())) {
        add(PeriodMessages.of(conflict));
      }
    }
    return new ArrayList<>(found.values());
  }

  private void add(Diagnostic diagnostic) {
    if (!diagnostic.span().source().isStandard()) {
      found.merge(
          diagnostic.span(),
          diagnostic,
          (old, next) -> next.isError() && !old.isError() ? next : old);
    }
  }

  PendingConflict raise(PendingConflict conflict) {
    pending.putIfAbsent(conflict.span(), conflict);
    return conflict;
  }

  void resolve(PendingConflict conflict) {
    resolved.add(conflict.span());
  }

  /** Checks two values that are added, compared or chosen between. */
  void compare(Operand left, Operand right) {
    Measure a = left.measure();
    Measure b = right.measure();
    DoublePredicate comparable =
        a.is(Kind.TIME) ? PeriodConversions::isComparableCount : PeriodConversions::isComparable;
    if (a.agrees(b) || !comparable.test(a.perYear()) || !comparable.test(b.perYear())) {
      return;
    }
    if (a.is(Kind.TIME) && b.is(Kind.TIME)) {
      boolean first =
          !PeriodConversions.same(a.perYear(), 1)
              && (PeriodConversions.same(b.perYear(), 1) || a.perYear() > b.perYear());
      Operand wrong = first ? left : right;
      Operand other = first ? right : left;
      add(
          PeriodMessages.time(
              wrong, other.measure().perYear(), PeriodMessages.quoted(other), false, ""));
    } else if (a.hasPeriod()
        && b.hasPeriod()
        && (a.isDeclared() || b.isDeclared())
        && !a.isGuess()
        && !b.isGuess()
        // An account's steps are each checked against its timeline.
        && a.carry() == null
        && b.carry() == null) {
      add(PeriodMessages.disagreement(left, right, isCertain(a) && isCertain(b)));
    }
  }

  private static boolean isCertain(Measure measure) {
    return measure.restsOn(Basis.STATED) || measure.restsOn(Basis.ANNUITY);
  }

  /** Checks a value against the period that its name or parameter is declared with. */
  void checkDeclared(Operand value, Type type, String name) {
    if (type instanceof Type.Function function) {
      if (function.result() instanceof Type.Quantity result && result.per() != null) {
        checkDeclared(value.with(value.measure().apply(List.of())), result, name);
      }
      return;
    }
    StatedPeriod stated = type instanceof Type.Quantity quantity ? quantity.per() : null;
    if (stated != null && differs(value.measure(), stated.period().inYear())) {
      boolean error = isCertain(value.measure()) && !stated.span().source().isStandard();
      add(
          PeriodMessages.expected(
                  value, stated.period().inYear(), "`" + name + "` is declared", error)
              .withNote(stated.span(), "declared here"));
    }
  }

  /** Checks a value that Vitae takes to be yearly. */
  void checkYearly(Operand value, String owner) {
    if (differs(value.measure(), 1)) {
      add(
          PeriodMessages.expected(
              value, 1, owner + " goes", value.measure().restsOn(Basis.STATED)));
    }
  }

  private static boolean differs(Measure measure, double wanted) {
    // Unless a period is declared, a quarter of a yearly rate may be a yearly rate too.
    boolean share =
        !measure.isDeclared() && PeriodConversions.same(measure.perYear(), 4) && wanted == 1;
    boolean third = PeriodConversions.same(measure.perYear(), 3) && wanted == 4;
    return measure.hasPeriod()
        && (PeriodConversions.isComparable(measure.perYear()) || third)
        && !measure.fits(wanted)
        && !share;
  }

  /** Whether a value's period is at odds with a step. */
  static boolean misfits(Measure measure, Measure step) {
    return PeriodConversions.isNamed(step.perYear())
        && differs(measure, Math.rint(step.perYear()))
        && !measure.agrees(step);
  }

  /** Checks what is applied once in each step, to money or else to a number such as of lives. */
  void checkStep(List<Operand> applied, Measure step, boolean money) {
    boolean split = false;
    for (Operand operand : applied) {
      Measure measure = operand.measure();
      split |= measure.hasPeriod() && !PeriodConversions.isComparable(measure.perYear());
    }
    for (Operand operand : applied) {
      Measure measure = operand.measure();
      boolean ofExit = measure.isDecrement() && !(money && measure.is(Kind.RATE));
      // A year may be taken in two parts, of one month and of eleven.
      if (misfits(measure, step) && !(split && measure.perYear() > step.perYear())) {
        add(PeriodMessages.step(operand, step));
      } else if (PeriodConversions.isNamed(step.perYear())
          && measure.looksYearly(step.perYear(), ofExit)
          && !step.fits(1)) {
        add(PeriodMessages.yearlySize(operand, step));
      }
    }
  }

  /** Checks that a factor is raised to a count of its own periods. */
  void checkExponent(Node power, Operand base, Operand exponent) {
    Measure factor = base.measure();
    Measure count = exponent.measure();
    boolean conflict =
        factor.hasPeriod()
            ? PeriodConversions.isComparable(factor.perYear())
                && PeriodConversions.isComparableCount(count.perYear())
                && !factor.agrees(count)
            : factor.looksYearly(count.perYear()) && !count.fits(1);
    if (conflict) {
      add(PeriodMessages.exponent(power, base, exponent));
    }
  }

  /** Checks the unit of time of an argument; {@code unit} is NaN if any will do. */
  void checkKey(Operand argument, double unit, Formula formula, Formula.Parameter key) {
    if (isInOtherUnit(argument.measure(), unit)) {
      boolean age = StatedValues.isAge(key);
      String name = "`" + formula.name() + "`";
      double given = argument.measure().perYear();
      String otherwise =
          !age && PeriodConversions.isNamed(given) && formula.definition().timeline() == null
              ? "; if %s goes by %ss, call its key `%2$s`"
                  .formatted(name, PeriodConversions.name(given))
              : "";
      add(
          PeriodMessages.time(argument, unit, "`" + key.name() + "` of " + name, !age, otherwise)
              .withNote(formula.span(), "declared here"));
    }
  }

  void checkYears(Operand value, double unit, String what) {
    if (isInOtherUnit(value.measure(), unit)) {
      add(PeriodMessages.time(value, unit, what, false, ""));
    }
  }

  private static boolean isInOtherUnit(Measure measure, double unit) {
    return measure.is(Kind.TIME)
        && PeriodConversions.isNamed(unit)
        && PeriodConversions.isComparableCount(measure.perYear())
        && !measure.fits(unit);
  }
}
