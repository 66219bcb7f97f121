package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/**
 * Death rates by age, and perhaps by duration since selection. Begin with {@link #named}.
 *
 * <p>A mortality with a last age whose rate is below 1 is closed by q = 1 at the next age, and
 * warns once when a value depends on that.
 */
public final class Mortality {
  /** What a table's function returns for an empty cell; an error if a value needs it. */
  public static final double NO_RATE = Double.NaN;

  static final int ENDLESS = Integer.MAX_VALUE - 1;
  private static final double USUAL_RADIX = 100_000;

  /** What a function of age gives. */
  enum Given {
    RATES,
    TABLE,
    LIVES,
    FORCE
  }

  /** Ultimate mortality from the first age to the last. */
  record Ultimate(Given given, DoubleUnaryOperator formula, int first, int last) {}

  /** Rates or forces by age at selection and duration, for the select period. */
  record Select(boolean isForce, DoubleBinaryOperator formula, int period) {}

  private final String name;
  private final Warnings warnings;
  private final Ultimate ultimate;
  private final @Nullable Select select;
  private final boolean closed;
  private final boolean temporaryExtra;
  private final @Nullable Double radix;
  private final int radixAge;

  private final Set<String> warned = new HashSet<>();
  private final MortalityYears ultimateYears;
  private @Nullable MortalityYears[] selectYears = new MortalityYears[0];
  private @Nullable Basis alone;

  /** The years of the last life selected between birthdays, which a policy's values share. */
  private @Nullable MortalityYears latestYears;

  private double latestAge;

  private Mortality(Builder builder, Ultimate ultimate, @Nullable Select select) {
    this.name = builder.name;
    this.warnings = builder.warnings;
    this.ultimate = ultimate;
    this.select = select;
    this.closed = builder.closed;
    this.temporaryExtra = builder.temporaryExtra;
    this.radix = builder.radix;
    this.radixAge = builder.radixAge == null ? ultimate.first() : builder.radixAge;
    this.ultimateYears = new MortalityYears(this, ultimate, null, 0);
  }

  /** Starts a mortality; the name is for messages. */
  public static Builder named(String name, Warnings warnings) {
    return new Builder(name, warnings);
  }

  /** The name used in messages. */
  public String name() {
    return name;
  }

  /** Whether [x] is allowed: of all but a table without select rates. */
  public boolean allowsSelection() {
    return select != null || ultimate.given() != Given.TABLE;
  }

  /** As {@link Basis#value}, for q, p, mu, l, e and ebar, under the default fractional rule. */
  public double value(LifeFunction function, Status status, double term, Options options) {
    if (function.needsInterest()) {
      throw new LifeException(
          "`%s` needs interest, which the mortality `%s` does not have"
              .formatted(function.symbol(), name),
          "declare a basis with this mortality and a rate of interest, and ask that");
    }
    return alone().value(function, status, term, options);
  }

  /** This mortality at no interest, under the default fractional rule. */
  public Basis alone() {
    if (alone == null) {
      alone = new Basis(this, Interest.constant(0), FractionalRule.DEFAULT);
    }
    return alone;
  }

  boolean hasSelectRates() {
    return select != null;
  }

  Ultimate ultimate() {
    return ultimate;
  }

  @Nullable Select select() {
    return select;
  }

  boolean isClosed() {
    return closed;
  }

  boolean hasTemporaryExtra() {
    return temporaryExtra;
  }

  int radixAge() {
    return radixAge;
  }

  /** The number alive at the radix age. */
  double radix() {
    return radix == null ? USUAL_RADIX : radix;
  }

  /** Whether l(x) is the caller's own function, unscaled. */
  boolean keepsOwnLives() {
    return ultimate.given() == Given.LIVES && radix == null;
  }

  /** The years for which select rates apply to this life from its selection. */
  int selectPeriod(Status.Life life) {
    return select == null || !life.selected() ? 0 : select.period();
  }

  MortalityYears ultimateYears() {
    return ultimateYears;
  }

  /** The years of age that lie ahead of a life. */
  MortalityYears yearsOf(Status.Life life) {
    if (life.selected() && !allowsSelection()) {
      throw new LifeException(
          "the table `%s` has no select rates, so it cannot value the select life [%s]"
              .formatted(name, exact(life.age())),
          "write the age without brackets, or use a select and ultimate table");
    }
    if (temporaryExtra && !life.selected()) {
      warnOnce(
          WarningKind.LOST_FLAT_EXTRA,
          "extra",
          "the flat extra of `%s` runs from selection, so a plain age bears none".formatted(name),
          "write the life as `[x]` or `[x]+t`");
    }
    if (select == null || !life.selected()) {
      return ultimateYears;
    }
    if (!Times.isWhole(life.age())) {
      return life.duration() >= select.period() ? ultimateYears : betweenBirthdays(select, life);
    }
    int age = (int) life.age();
    if (age >= selectYears.length) {
      selectYears = Arrays.copyOf(selectYears, 2 * age + 1);
    }
    MortalityYears years = selectYears[age];
    if (years == null) {
      years = new MortalityYears(this, ultimate, select, age);
      selectYears[age] = years;
    }
    return years;
  }

  private MortalityYears betweenBirthdays(Select rates, Status.Life life) {
    if (!rates.isForce() || ultimate.given() != Given.FORCE) {
      throw wholeSelectionAgeNeeded(life.age());
    }
    if (latestYears == null || latestAge != life.age()) {
      latestYears = new MortalityYears(this, ultimate, rates, life.age());
      latestAge = life.age();
    }
    return latestYears;
  }

  LifeException wholeSelectionAgeNeeded(double age) {
    return new LifeException(
        "the yearly select rates of `%s` are for whole ages at selection, not for [%s]"
            .formatted(name, exact(age)),
        "select at a whole age and put the fraction in the duration, as in `[40]+0.5`");
  }

  void warnOfClosing() {
    if (!closed) {
      warnOnce(
          WarningKind.UNCLOSED_TABLE,
          "closing",
          "`%s` ends with lives remaining, and this value assumes q = 1 at age %s"
              .formatted(name, ultimate.last() + 1),
          "give rates for the later ages; or, if the table is complete, end its declaration with"
              + " `closed`");
    }
  }

  void warnOnce(WarningKind kind, String subject, String message, String remedy) {
    ReadAhead.stopBeforeWarning(name);
    if (warned.add(subject)) {
      warnings.warn(kind, message, remedy);
    }
  }

  /** The optional settings, and then one call that gives the rates and makes the mortality. */
  public static final class Builder {
    private final String name;
    private final Warnings warnings;
    private int first;
    private int last = ENDLESS;
    private boolean closed;
    private boolean temporaryExtra;
    private @Nullable Double radix;
    private @Nullable Integer radixAge;

    private Builder(String name, Warnings warnings) {
      this.name = name;
      this.warnings = warnings;
    }

    /**
     * The whole ages that have rates; from 0 without end if not given. The last may be infinite.
     */
    public Builder ages(double firstAge, double lastAge) {
      first = whole(firstAge, "first age");
      last = lastAge == Double.POSITIVE_INFINITY ? ENDLESS : whole(lastAge, "last age");
      if (last < first) {
        throw new LifeException(
            "the ages of `%s` run backwards, from %s to %s".formatted(name, first, last),
            "put the youngest age first");
      }
      return this;
    }

    /** The number alive at the radix age; 100,000 if not given. */
    public Builder radix(double lives) {
      if (!(lives > 0) || Double.isInfinite(lives)) {
        throw new LifeException(
            "the radix of `%s` is %s, but must be above 0".formatted(name, exact(lives)),
            "give a number of lives, such as 100_000");
      }
      radix = lives;
      return this;
    }

    /** The age at which l is the radix; the first age if not given. */
    public Builder radixAge(double age) {
      radixAge = whole(age, "radix age");
      return this;
    }

    /** Whether closing the table with q = 1 is accepted without a warning. */
    public Builder closed(boolean accepted) {
      closed = accepted;
      return this;
    }

    /** From a formula for q at whole ages. */
    public Mortality rates(DoubleUnaryOperator q) {
      return aggregate(Given.RATES, q, last);
    }

    /** From a formula for l at whole ages. Those alive at the last age die in the closing year. */
    public Mortality lives(DoubleUnaryOperator l) {
      if (radixAge != null && radix == null) {
        warnings.warn(
            WarningKind.IGNORED_OPTION,
            "`%s` gives its own l(x), which `radix_age` does not scale without a `radix`"
                .formatted(name),
            "add `radix = 100_000`, or remove `radix_age`");
      }
      return aggregate(Given.LIVES, l, last == ENDLESS ? last : last - 1);
    }

    /** From a formula for the force of mortality at any age. */
    public Mortality force(DoubleUnaryOperator mu) {
      return aggregate(Given.FORCE, mu, last);
    }

    /**
     * From a table file's q at each of its {@link #ages}, which are read at once: the first rate of
     * 1 ends the table. It refuses [x] until select rates are added to it.
     */
    public Mortality table(DoubleUnaryOperator q) {
      if (last == ENDLESS) {
        throw new IllegalStateException("a table needs its range of ages");
      }
      int end = first;
      while (end < last && q.applyAsDouble(end) != 1) {
        end++;
      }
      return aggregate(Given.TABLE, q, end);
    }

    /**
     * From q(x, s), for whole ages x at selection and whole durations s from 0, and then the
     * ultimate rates of {@code ultimate}, whose ages, radix and closing carry over.
     */
    public Mortality selectRates(Mortality ultimate, double period, DoubleBinaryOperator q) {
      return select(ultimate, new Select(false, q, whole(period, "select period")));
    }

    /** Likewise from force(x, s), for any s in the select period. */
    public Mortality selectForce(Mortality ultimate, double period, DoubleBinaryOperator mu) {
      return select(ultimate, new Select(true, mu, whole(period, "select period")));
    }

    /** Whether the select rates hold an extra that a plain age would miss. */
    Builder temporaryExtra(boolean held) {
      temporaryExtra = held;
      return this;
    }

    Mortality of(Ultimate ultimate, @Nullable Select select) {
      return new Mortality(this, ultimate, select);
    }

    private Mortality aggregate(Given given, DoubleUnaryOperator formula, int end) {
      return new Mortality(this, new Ultimate(given, formula, first, end), null);
    }

    private Mortality select(Mortality base, Select select) {
      if (base.temporaryExtra) {
        warnings.warn(
            WarningKind.LOST_FLAT_EXTRA,
            "`%s` takes only the ultimate rates of `%s`, so it bears none of its temporary flat extra"
                .formatted(name, base.name),
            "apply `flat_extra` to the select mortality instead");
      }
      closed |= base.closed;
      radix = radix == null ? base.radix : radix;
      if (radixAge == null) {
        radixAge = Math.max(first, base.radixAge);
      }
      Ultimate rates = base.ultimate;
      return new Mortality(
          this,
          new Ultimate(
              rates.given(),
              rates.formula(),
              Math.max(first, rates.first()),
              Math.min(last, rates.last())),
          select);
    }

    private int whole(double value, String what) {
      double years = Times.snap(value);
      if (!Times.isWhole(years) || years < 0 || years > Times.OLDEST) {
        throw new LifeException(
            "the %s of `%s` is %s".formatted(what, name, exact(value)),
            "give a whole number of years from 0 to " + Times.OLDEST);
      }
      return (int) years;
    }
  }
}
