package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.life.Mortality.Given;
import vitae.life.Mortality.Select;
import vitae.life.Mortality.Ultimate;

/**
 * The years of age of the ultimate lives, or of those selected at one age, made when first needed.
 */
final class MortalityYears {
  /** So many columns of survivors are kept: a policy reads those of its lives, and of the radix. */
  private static final int COLUMNS = 8;

  private final Mortality mortality;
  private final Ultimate ultimate;
  private final @Nullable Select select;
  private final double selectionAge;
  private @Nullable YearOfAge[] years = new YearOfAge[0];
  private @Nullable SurvivorColumn[] columns = new SurvivorColumn[0];

  /** For a life selected between birthdays, its select years as if each duration were an age. */
  private @Nullable MortalityYears byDuration;

  MortalityYears(
      Mortality mortality, Ultimate ultimate, @Nullable Select select, double selectionAge) {
    this.mortality = mortality;
    this.ultimate = ultimate;
    this.select = select;
    this.selectionAge = selectionAge;
  }

  /** The year from this birthday to the next. */
  YearOfAge year(int age) {
    YearOfAge year = age < years.length ? years[age] : null;
    return year == null ? add(age) : year;
  }

  private YearOfAge add(int age) {
    YearOfAge year = make(age);
    if (age >= years.length) {
      years = Arrays.copyOf(years, Math.max(128, 2 * age));
    }
    years[age] = year;
    return year;
  }

  SurvivorColumn survivorsFrom(int age) {
    if (columns.length == 0) {
      columns = new SurvivorColumn[COLUMNS];
    }
    SurvivorColumn column = columns[age % COLUMNS];
    if (column == null || column.firstAge != age) {
      column = new SurvivorColumn(this, age);
      columns[age % COLUMNS] = column;
    }
    return column;
  }

  /** Whether the rule spreads deaths evenly over every year of age. */
  boolean hasUniformDeaths(FractionalRule rule) {
    return rule.equals(FractionalRule.DEFAULT)
        ? ultimate.given() != Given.FORCE && (select == null || !select.isForce())
        : rule.isUniform();
  }

  /** Whether reading this year may warn that the table has been closed. */
  boolean warnsOfClosing(int age) {
    return age > ultimate.last() && !mortality.isClosed();
  }

  /**
   * The survival of a life that was selected between birthdays, and is still select. Null unless
   * each select year that it has left is smooth, and the ultimate ages take over after them.
   */
  @Nullable SelectCurve selectCurve(double duration, YearOfAge.Interpolation interpolation) {
    Select rates = Objects.requireNonNull(select);
    double joinAge = selectionAge + rates.period();
    if (interpolation.rule().hasFormula()
        || joinAge < ultimate.first()
        || joinAge >= ultimate.last()) {
      return null;
    }
    if (byDuration == null) {
      DoubleUnaryOperator force = s -> rates.formula().applyAsDouble(selectionAge, s);
      byDuration =
          new MortalityYears(
              mortality, new Ultimate(Given.FORCE, force, 0, Mortality.ENDLESS), null, 0);
    }
    try {
      for (int year = (int) duration; year < rates.period(); year++) {
        if (byDuration.year(year).polynomial(interpolation) == null) {
          return null;
        }
      }
    } catch (LifeException e) {
      // The years of age give the error, with the right age, if the value depends on it.
      return null;
    }
    return new SelectCurve(
        new LifeCurve(byDuration, interpolation, duration),
        new LifeCurve(mortality.ultimateYears(), interpolation, joinAge),
        rates.period() - duration);
  }

  private YearOfAge make(int age) {
    if (age > ultimate.last()) {
      return closingYear(age);
    }
    if (select == null) {
      return ultimateYear(age);
    }
    Select rates = select;
    if (age >= selectionAge + rates.period()) {
      return mortality.ultimateYears().year(age);
    }
    if (rates.isForce()) {
      return YearOfAge.ofForce(mortality, age, at -> selectForce(rates, at));
    }
    return yearOfRate(age, rates.formula().applyAsDouble(selectionAge, age - selectionAge));
  }

  private double selectForce(Select rates, double age) {
    double duration = age - selectionAge;
    if (duration < -Times.TOLERANCE) {
      throw mortality.wholeSelectionAgeNeeded(selectionAge);
    }
    Conditions conditions = Conditions.current();
    if (conditions != null && !Times.isWhole(selectionAge)) {
      conditions.less(duration, rates.period());
    }
    return duration < rates.period()
        ? rates.formula().applyAsDouble(selectionAge, Math.max(0, duration))
        : ultimate.formula().applyAsDouble(age);
  }

  private YearOfAge ultimateYear(int age) {
    requireStarted(age);
    if (ultimate.given() == Given.FORCE) {
      if (isLimitingAge(age)) {
        throw nobodyAlive(age);
      }
      return YearOfAge.ofForce(mortality, age, ultimate.formula());
    }
    if (ultimate.given() != Given.LIVES) {
      return yearOfRate(age, ultimate.formula().applyAsDouble(age));
    }
    double alive = givenLives(age);
    if (alive == 0) {
      throw nobodyAlive(age);
    }
    double left = givenLives(age + 1);
    if (left > alive) {
      throw new LifeException(
          "l(x) of `%s` rises from %s at age %s to %s a year later"
              .formatted(mortality.name(), exact(alive), age, exact(left)),
          "the number alive can only fall; if these are death rates, give them as q(x)");
    }
    return YearOfAge.ofRate(mortality, age, (alive - left) / alive, left / alive);
  }

  /** Whether this is the last age of a force that lets nobody reach it. */
  boolean isLimitingAge(int age) {
    return ultimate.given() == Given.FORCE
        && age == ultimate.last()
        && age > ultimate.first()
        && year(age - 1).hasLimit();
  }

  /** The caller's own l at a whole age. */
  double givenLives(int age) {
    requireStarted(age);
    double lives = ultimate.formula().applyAsDouble(age);
    if (!(lives >= 0) || Double.isInfinite(lives)) {
      throw new LifeException(
          "l(x) of `%s` is %s at age %s".formatted(mortality.name(), exact(lives), age),
          "the number alive cannot be negative; end the ages where it reaches 0");
    }
    return lives;
  }

  private void requireStarted(int age) {
    if (age < ultimate.first()) {
      throw new LifeException(
          "`%s` has no rate for age %s: its %srates start at age %s"
              .formatted(
                  mortality.name(),
                  age,
                  mortality.hasSelectRates() ? "ultimate " : "",
                  ultimate.first()),
          "check the age, or use a mortality that covers it");
    }
  }

  private YearOfAge yearOfRate(int age, double q) {
    if (q >= 0 && q <= 1) {
      return YearOfAge.ofRate(mortality, age, q, 1 - q);
    }
    String life =
        select == null
            ? "age " + age
            : "[" + exact(selectionAge) + "]+" + exact(age - selectionAge);
    if (Double.isNaN(q)) {
      throw new LifeException(
          "`%s` has no rate for %s".formatted(mortality.name(), life),
          "check the age, or use a table that covers it");
    }
    throw new LifeException(
        "the death rate of `%s` for %s is %s, which is outside 0..1"
            .formatted(mortality.name(), life, exact(q)),
        "divide a rate per 1000 by 1000, and cap a loaded rate with `min(1, ...)`");
  }

  private YearOfAge closingYear(int age) {
    int last = ultimate.last();
    if (age > last + 1 || selectionAge > last || year(last).p() == 0) {
      throw nobodyAlive(age);
    }
    mortality.warnOfClosing();
    return YearOfAge.closing(mortality, age);
  }

  private LifeException nobodyAlive(int age) {
    int last = ultimate.last();
    return new LifeException(
        "nobody is alive at age %s on `%s`%s"
            .formatted(
                age, mortality.name(), age > last ? ", whose last rate is for age " + last : ""),
        "check the age, or end the projection before it");
  }
}
