package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.life.Mortality.Given;
import vitae.life.Mortality.Select;
import vitae.life.Mortality.Ultimate;
import vitae.source.WarningKind;

/**
 * Makes one mortality from another. The select rates, ages, radix and closing carry over, a rate of
 * 1 stays 1, and no rate is worked out until a value needs it.
 */
public final class Adjustments {
  private static final int LAST_YEAR = 9999;
  private static final int MOST_YEARS_APART = 500;

  /** A loading this large is more likely a percentage that lacks its sign. */
  private static final double LIKELY_PERCENTAGE = 20;

  private final String name;
  private final Warnings warnings;
  private boolean capped;

  /** For one adjusted mortality; the name is for messages. */
  public Adjustments(String name, Warnings warnings) {
    this.name = name;
    this.warnings = warnings;
  }

  /** The exponent method: survival to the power 1 + extra. A force stays a force. */
  public Mortality rated(Mortality base, double extra) {
    require(extra > -1, "extra mortality", extra, "give more than -100%; 100% doubles the force");
    warnOfPercentage("extra mortality", extra);
    double power = 1 + extra;
    Mortality yearly = map(base, (age, q) -> -Math.expm1(power * Math.log1p(-q)));
    Ultimate ultimate = base.ultimate();
    Select select = base.select();
    return like(
        base,
        ultimate.given() == Given.FORCE
            ? new Ultimate(
                Given.FORCE, new Force.Multiple(base, power), ultimate.first(), ultimate.last())
            : yearly.ultimate(),
        select != null && select.isForce()
            ? new Select(
                true, (x, s) -> power * select.formula().applyAsDouble(x, s), select.period())
            : yearly.select());
  }

  /** Each yearly rate times a multiple. */
  public Mortality scaled(Mortality base, double multiple) {
    require(multiple >= 0, "multiple", multiple, "give 0 or more; 120% adds a fifth to each rate");
    warnOfPercentage("multiple", multiple);
    return map(base, (age, q) -> multiple * q);
  }

  /** Each yearly rate plus an extra. */
  public Mortality flatExtra(Mortality base, double extra) {
    requireExtra(extra);
    return map(base, (age, q) -> q + extra);
  }

  /** Likewise, for so many years from selection. */
  public Mortality flatExtra(Mortality base, double extra, double years) {
    requireExtra(extra);
    int period = whole(years, 0, Times.OLDEST, "number of years");
    DoubleBinaryOperator rates =
        (x, s) -> {
          double q = selectRate(base, x, s);
          return s < period ? adjust(x + s, q, (age, rate) -> rate + extra) : q;
        };
    return builder(base)
        .temporaryExtra(true)
        .of(base.ultimate(), new Select(false, rates, Math.max(period, selectPeriod(base))));
  }

  /** The rates of a life so many years younger, or older if negative. */
  public Mortality setback(Mortality base, double years) {
    Ultimate ultimate = base.ultimate();
    Select select = base.select();
    boolean endless = ultimate.last() == Mortality.ENDLESS;
    boolean smooth = endless && ultimate.given() == Given.FORCE;
    double shift =
        smooth && (select == null || select.isForce()) && Math.abs(years) <= Times.OLDEST
            ? Times.snap(years)
            : whole(years, -Times.OLDEST, Times.OLDEST, "setback");
    int step = (int) Math.ceil(shift);
    int last = endless ? Mortality.ENDLESS : ultimate.last() + step;
    require(last >= 0, "setback", years, "leave at least one age in the table");
    return builder(base)
        .radixAge(Math.max(0, base.radixAge() + step))
        .of(
            new Ultimate(
                ultimate.given(),
                age -> ultimate.formula().applyAsDouble(age - shift),
                Math.max(0, ultimate.first() + step),
                last),
            select == null
                ? null
                : new Select(
                    select.isForce(),
                    (x, s) -> select.formula().applyAsDouble(x - shift, s),
                    select.period()));
  }

  /**
   * Rates carried from the base year to another, which may be earlier.
   *
   * @param scale by age and calendar year, the fall in the rate from the year before
   * @param year the calendar year of birth if {@code cohort}, else the year of every rate
   */
  public Mortality improved(
      Mortality base, DoubleBinaryOperator scale, double baseYear, double year, boolean cohort) {
    int from = whole(baseYear, -LAST_YEAR, LAST_YEAR, "base year");
    int origin = whole(year, -LAST_YEAR, LAST_YEAR, cohort ? "year of birth" : "year");
    if (Math.abs(origin - from) > MOST_YEARS_APART) {
      warnings.warn(
          WarningKind.CALENDAR_YEAR,
          "`%s` carries rates between the years %s and %s".formatted(name, from, origin),
          "give both as calendar years in full, as in `base_year = 2012, born = 1960`");
    }
    return map(
        base,
        (age, q) -> {
          int to = cohort ? origin + (int) age : origin;
          double factor = 1;
          for (int y = Math.min(from, to) + 1; y <= Math.max(from, to); y++) {
            double fall = scale.applyAsDouble(age, y);
            if (!(Math.abs(fall) < 0.5)) {
              throw new LifeException(
                  "the improvement rate of `%s` is %s at age %s in %s"
                      .formatted(name, exact(fall), exact(age), y),
                  "give the yearly fall, such as 1.5%; for a reduction factor R, that is 1 - R");
            }
            factor *= 1 - fall;
          }
          return to >= from ? q * factor : q / factor;
        });
  }

  /** The weighted mean of two yearly rates. Past its end, the shorter table counts as 1. */
  public Mortality blend(Mortality one, Mortality other, double weight) {
    require(weight >= 0 && weight <= 1, "weight", weight, "give a share from 0% to 100%");
    if (weight == 0 || weight == 1) {
      return weight == 1 ? one : other;
    }
    int first = Math.max(one.ultimate().first(), other.ultimate().first());
    int last = Math.max(one.ultimate().last(), other.ultimate().last());
    int period = Math.max(selectPeriod(one), selectPeriod(other));
    DoubleBinaryOperator mean = (a, b) -> a == b ? a : weight * a + (1 - weight) * b;
    DoubleUnaryOperator rates =
        age ->
            mean.applyAsDouble(
                ended(one, age) ? 1 : rate(one, age), ended(other, age) ? 1 : rate(other, age));
    DoubleBinaryOperator selectRates =
        (x, s) ->
            mean.applyAsDouble(
                ended(one, x + s) ? 1 : selectRate(one, x, s),
                ended(other, x + s) ? 1 : selectRate(other, x, s));
    boolean closed =
        Stream.of(one, other).allMatch(m -> m.ultimate().last() < last || m.isClosed());
    Given given = one.allowsSelection() && other.allowsSelection() ? Given.RATES : Given.TABLE;
    return builder(one)
        .radixAge(Math.max(first, one.radixAge()))
        .closed(closed)
        .temporaryExtra(one.hasTemporaryExtra() || other.hasTemporaryExtra())
        .radix(radix(one))
        .of(
            new Ultimate(given, rates, first, last),
            one.hasSelectRates() || other.hasSelectRates()
                ? new Select(false, selectRates, period)
                : null);
  }

  private static boolean ended(Mortality mortality, double age) {
    int last = mortality.ultimate().last();
    if (age >= last && mortality.ultimateYears().isLimitingAge(last)) {
      return true;
    }
    if (age <= last) {
      return false;
    }
    if (rate(mortality, last) < 1) {
      mortality.warnOfClosing();
    }
    return true;
  }

  /** Changes each yearly rate by a function of the attained age and the rate. */
  private Mortality map(Mortality base, DoubleBinaryOperator change) {
    Ultimate ultimate = base.ultimate();
    return builder(base)
        .radix(radix(base))
        .of(
            new Ultimate(
                ultimate.given() == Given.TABLE ? Given.TABLE : Given.RATES,
                age -> adjust(age, rate(base, age), change),
                ultimate.first(),
                ultimate.last()),
            base.hasSelectRates()
                ? new Select(
                    false,
                    (x, s) -> adjust(x + s, selectRate(base, x, s), change),
                    selectPeriod(base))
                : null);
  }

  private double adjust(double age, double q, DoubleBinaryOperator change) {
    double changed = q == 1 ? 1 : change.applyAsDouble(age, q);
    if (changed > 1 && !capped) {
      ReadAhead.stopBeforeWarning(name);
      capped = true;
      warnings.warn(
          WarningKind.CAPPED_RATE,
          "`%s` takes the death rate at age %s to %s, so it is capped at 1"
              .formatted(name, exact(age), exact(changed)),
          "nobody outlives that age; check the loading, and allow this warning if the basis is"
              + " meant so");
    }
    return Math.min(1, changed);
  }

  private Mortality like(Mortality base, Ultimate ultimate, @Nullable Select select) {
    return builder(base).radix(radix(base)).of(ultimate, select);
  }

  private Mortality.Builder builder(Mortality base) {
    Mortality.Builder builder =
        Mortality.named(name, warnings)
            .closed(base.isClosed())
            .temporaryExtra(base.hasTemporaryExtra())
            .radixAge(base.radixAge());
    return base.keepsOwnLives() ? builder : builder.radix(base.radix());
  }

  private static double radix(Mortality base) {
    return base.keepsOwnLives() ? base.ultimateYears().givenLives(base.radixAge()) : base.radix();
  }

  private static int selectPeriod(Mortality mortality) {
    Select select = mortality.select();
    return select == null ? 0 : select.period();
  }

  private static double rate(Mortality mortality, double age) {
    return mortality.ultimateYears().year((int) age).q();
  }

  private static double selectRate(Mortality mortality, double x, double s) {
    return mortality.hasSelectRates()
        ? mortality.yearsOf(Status.selected(x, s)).year((int) (x + s)).q()
        : rate(mortality, x + s);
  }

  private void warnOfPercentage(String what, double value) {
    if (value >= LIKELY_PERCENTAGE) {
      warnings.warn(
          WarningKind.MISSING_PERCENT,
          "the %s of `%s` is %s, which is %s%%"
              .formatted(what, name, exact(value), exact(100 * value)),
          "if that is a percentage, write `%s%%`".formatted(exact(value)));
    }
  }

  private void requireExtra(double extra) {
    require(extra >= 0 && extra <= 1, "extra", extra, "give a yearly rate: 5 per 1000 is 0.005");
  }

  private int whole(double value, int least, int most, String what) {
    double years = Times.snap(value);
    if (!(Times.isWhole(years) && years >= least && years <= most)) {
      throw refusal(what, value, "give a whole number from %s to %s".formatted(least, most));
    }
    return (int) years;
  }

  private void require(boolean valid, String what, double value, String remedy) {
    if (!valid) {
      throw refusal(what, value, remedy);
    }
  }

  private LifeException refusal(String what, double value, String remedy) {
    return new LifeException("the %s of `%s` is %s".formatted(what, name, exact(value)), remedy);
  }
}
