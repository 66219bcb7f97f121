package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/** A table of several causes of exit. A cause is known by its position. */
public final class Decrements {
  /** Stands for all the causes together. */
  public static final int ANY = -1;

  /** Counts that miss the next age's lives by less than this share are taken to be rounded. */
  private static final double ROUNDED_COUNTS = 1e-4;

  /** What the formula of each cause gives. */
  public enum Given {
    DEPENDENT,
    INDEPENDENT,
    COUNTS
  }

  /** How exits are spread between birthdays. */
  public enum Assumption {
    UDD,
    CONSTANT_FORCE,
    UDD_SINGLE
  }

  /** When in the year of age a cause acts. */
  public enum Timing {
    THROUGHOUT,
    YEAR_START,
    YEAR_END
  }

  /** A cause, with its rate or count at each whole age. */
  public record Cause(String name, DoubleUnaryOperator formula, Timing timing) {}

  /**
   * The ages that have rates, of which the last may be infinite, and the lives: {@code lives} at
   * each age if that is given, and otherwise {@code radix} at the first.
   */
  public record Population(
      double first, double last, double radix, @Nullable DoubleUnaryOperator lives) {}

  private final String name;
  private final Warnings warnings;
  private final Given given;
  private final Assumption assumption;
  private final List<Cause> causes;
  private final Population population;
  private @Nullable DecrementYear[] years = {};

  /** The ages whose lives have been compared with the exits of the year before. */
  private final BitSet compared = new BitSet();

  private final Set<String> warnedOfInstant = new HashSet<>();
  private boolean warned;

  /** Makes a table; the name is for messages. No rate is worked out until a value needs it. */
  public Decrements(
      String name,
      Warnings warnings,
      Given given,
      Assumption assumption,
      List<Cause> causes,
      Population population) {
    // The ages and the radix obey the same rules as those of a mortality.
    Mortality.named(name, warnings)
        .ages(population.first(), population.last())
        .radix(population.radix());
    this.name = name;
    this.warnings = warnings;
    this.given = given;
    this.assumption = assumption;
    this.causes = List.copyOf(causes);
    this.population =
        new Population(
            Math.rint(population.first()),
            Math.rint(population.last()),
            population.radix(),
            population.lives());
  }

  @Override
  public String toString() {
    return name;
  }

  /** As {@link Basis#value}, where an insurance pays on exit by {@code cause}. */
  public double value(
      LifeFunction function,
      int cause,
      Status status,
      double term,
      Options options,
      Interest interest) {
    double age = age(status);
    if (options.order() != null) {
      throw oneLifeNeeded();
    }
    double span = function.checkedTerm(term, options);
    if (function == LifeFunction.L) {
      return lives(age);
    }
    DecrementCurve curve = new DecrementCurve(this, cause, age);
    double value;
    if (function == LifeFunction.MU) {
      warnOfInstants(cause);
      value = curve.density(0);
    } else {
      value =
          new DecrementRecursion(curve, interest, function.benefit(), status, span, options)
              .value();
    }
    if (!Double.isFinite(value)) {
      throw new LifeException(
          "`%s` of `%s` is not finite at age %s".formatted(function.symbol(), name, exact(age)),
          "check the rates and the interest, or stop short of an age at which all leave");
    }
    return function.isProbability() ? Math.min(1, value) : value;
  }

  boolean isUniform() {
    return assumption == Assumption.UDD;
  }

  private void warnOfInstants(int cause) {
    for (Cause counted : cause == ANY ? causes : List.of(causes.get(cause))) {
      if (counted.timing() != Timing.THROUGHOUT && warnedOfInstant.add(counted.name())) {
        warnings.warn(
            WarningKind.INSTANT_DECREMENT,
            "`%s` of `%s` acts at one instant of the year, so `mu` leaves it out"
                .formatted(counted.name(), name),
            "use `q` or `A1bar`, which count its exits, or ask `mu` of another cause");
      }
    }
  }

  /** The number who leave by a cause in the coming year. */
  public double exits(int cause, Status status) {
    double age = age(status);
    double lives = lives(age);
    return lives == 0 ? 0 : lives * new DecrementCurve(this, cause, age).deaths(0, 1);
  }

  /** The yearly rate that a cause would have if it acted alone. */
  public double independent(int cause, Status status) {
    double age = age(status);
    if (!Times.isWhole(age)) {
      throw new LifeException(
          "the independent rates of `%s` are for whole ages, not %s".formatted(name, exact(age)),
          "give the age last birthday, as in `floor(x)`");
    }
    return year((int) age).independent(cause);
  }

  private double age(Status status) {
    if (status instanceof Status.Life life && life.mortality() == null) {
      return life.attainedAge();
    }
    throw oneLifeNeeded();
  }

  private LifeException oneLifeNeeded() {
    return new LifeException(
        "`" + name + "` values one life on its own rates", "give an age, as in `x` or `x:n`");
  }

  private double lives(double age) {
    double from = population.first();
    if (age < from) {
      throw noRates(age);
    }
    double lives = population.radix();
    DoubleUnaryOperator column = population.lives();
    if (column != null) {
      from = Math.min(Math.floor(age), population.last());
      lives = requireWithin(column.applyAsDouble(from), Double.MAX_VALUE, "lives", from);
    }
    return lives == 0 ? 0 : lives * new DecrementCurve(this, ANY, from).survival(age - from);
  }

  DecrementYear year(int age) {
    DecrementYear year = age < years.length ? years[age] : null;
    if (year == null) {
      year = make(age);
      if (age >= years.length) {
        years = Arrays.copyOf(years, Math.max(128, 2 * age));
      }
      years[age] = year;
    }
    return year;
  }

  /** A year entered from the one before, whose counts should lead to it. */
  DecrementYear yearReached(int age) {
    DecrementYear year = year(age);
    if (population.lives() != null && !warned && !compared.get(age)) {
      double left = lives(age - 1) * year(age - 1).survival(1);
      if (Math.abs(left - lives(age)) > ROUNDED_COUNTS * left) {
        warned = true;
        warnings.warn(
            WarningKind.EXITS_MISMATCH,
            "the exits of `%s` leave %s lives at age %s, but `lives` gives %s"
                .formatted(name, exact(left), age, exact(lives(age))),
            "look for a missing cause or a mistyped count; each year's rates use its own `lives`");
      }
      compared.set(age);
    }
    return year;
  }

  private DecrementYear make(int age) {
    if (age < population.first() || age > population.last()) {
      throw noRates(age);
    }
    double lives = given == Given.COUNTS ? lives(age) : 1;
    if (lives == 0) {
      throw nobodyLeft(age);
    }
    double most = given == Given.COUNTS ? Double.MAX_VALUE : 1;
    double[] rates =
        causes.stream()
            .mapToDouble(c -> requireWithin(c.formula().applyAsDouble(age), most, c.name(), age))
            .map(value -> value / lives)
            .toArray();
    String place = "`" + name + "` at age " + age;
    double total = Arrays.stream(rates).sum();
    if (given != Given.INDEPENDENT && total > 1 + 1e-9) {
      throw new LifeException(
          "the exits of %s add up to %s, which is more than %s"
              .formatted(place, exact(total * lives), exact(lives)),
          "no more can leave than are there; if each rate is for its cause alone, write `given ="
              + " independent`");
    }
    return new DecrementYear(causes, rates, given == Given.INDEPENDENT, assumption, place);
  }

  private double requireWithin(double value, double most, String field, double age) {
    if (!(value >= 0 && value <= most)) {
      throw new LifeException(
          "`%s` of `%s` is %s at age %s".formatted(field, name, exact(value), exact(age)),
          given == Given.COUNTS
              ? "a number of lives cannot be negative"
              : "a rate lies in 0..1; for numbers of lives, write `given = counts`");
    }
    return value;
  }

  private LifeException noRates(double age) {
    return new LifeException(
        "`%s` has no rates for age %s".formatted(name, exact(age)),
        "give a term that ends within its `ages`, or widen them");
  }

  LifeException nobodyLeft(double age) {
    return new LifeException(
        "nobody is left in `%s` at age %s".formatted(name, exact(age)),
        "check the age, or end the projection before it");
  }
}
