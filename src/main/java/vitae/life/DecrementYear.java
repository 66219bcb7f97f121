package vitae.life;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.life.Decrements.Assumption;
import vitae.life.Decrements.Cause;
import vitae.life.Decrements.Timing;

/**
 * One year of age of a decrement table: the causes that open it, in order; then those that act all
 * through it; then those that close it, in order. Points within it are fractions from 0 to 1.
 */
final class DecrementYear {
  /** Rates whose sum is this close to 1 leave nobody. */
  static final double ROUNDING = 1e-14;

  /** The shares of the year's entrants who leave by one cause, or by any. */
  final class Exits {
    /** On the birthday that opens the year. */
    final double opening;

    /** After that, up to and on the next birthday. */
    final double later;

    /** The share who leave by no cause. */
    final double staying = afterClosing;

    private final int cause;
    private boolean fitted;
    private @Nullable YearPolynomial spread;

    private Exits(int cause) {
      this.cause = cause;
      this.opening = exitsAt(Timing.YEAR_START, 1);
      this.later = exitsAt(Timing.THROUGHOUT, 1) + exitsAt(Timing.YEAR_END, 1);
    }

    /** Between the birthdays, by each point; null if no polynomial follows them. */
    @Nullable YearPolynomial spread() {
      if (!fitted) {
        double all = exitsAt(Timing.THROUGHOUT, 1);
        // Dependent rates may add up to a little over 1, where survival takes them as 1.
        if (opening + later <= 1 + ROUNDING) {
          spread =
              isUniform || all == 0
                  ? YearPolynomial.uniform(all)
                  : YearPolynomial.ofDeaths(s -> exitsAt(Timing.THROUGHOUT, s), all);
        }
        fitted = true;
      }
      return spread;
    }

    private double exitsAt(Timing timing, double s) {
      double sum = 0;
      for (int j = 0; j < rates.length; j++) {
        if (causes.get(j).timing() == timing && (j == cause || cause == Decrements.ANY)) {
          sum += exits(j, s);
        }
      }
      return sum;
    }
  }

  private final List<Cause> causes;
  private final boolean isUniform;
  private final boolean independent;
  private final double[] rates;

  /** For a cause that acts at an exact age, the share of the year's entrants who face it. */
  private final double[] exposed;

  private final double afterOpening;
  private final CompetingDecrements competing;
  private final double afterClosing;

  /** Those of any cause, and then those of each; null until they are needed. */
  private final @Nullable Exits[] exitsByCause;

  DecrementYear(
      List<Cause> causes,
      double[] rates,
      boolean independent,
      Assumption assumption,
      String place) {
    this.causes = causes;
    this.isUniform = assumption == Assumption.UDD;
    this.exitsByCause = new Exits[rates.length + 1];
    this.rates = rates;
    this.independent = independent;
    this.exposed = new double[rates.length];
    double opened = applyCausesAt(Timing.YEAR_START, 1);
    double[] during =
        IntStream.range(0, rates.length)
            .mapToDouble(j -> isSpread(j) ? rateAmong(j, opened) : 0)
            .toArray();
    this.afterOpening = opened;
    this.competing =
        independent
            ? CompetingDecrements.ofIndependent(assumption, during, place)
            : new CompetingDecrements(assumption, during, place);
    this.afterClosing = applyCausesAt(Timing.YEAR_END, opened * competing.survival(1));
  }

  /** Applies the causes of one instant, and gives the share that is left. */
  private double applyCausesAt(Timing timing, double before) {
    double alive = before;
    for (int j = 0; j < rates.length; j++) {
      if (causes.get(j).timing() == timing) {
        exposed[j] = alive;
        alive *= 1 - rateAmong(j, alive);
      }
    }
    return alive;
  }

  /** A cause's rate among the share of the entrants who are left to face it. */
  private double rateAmong(int cause, double share) {
    double rate = rates[cause];
    if (independent || rate == 0) {
      return rate;
    }
    return rate > share - ROUNDING ? 1 : rate / share;
  }

  private boolean isSpread(int cause) {
    return causes.get(cause).timing() == Timing.THROUGHOUT;
  }

  double independent(int cause) {
    return isSpread(cause) ? competing.independent(cause) : rateAmong(cause, exposed[cause]);
  }

  /** The share of the entrants still there at s. */
  double survival(double s) {
    if (s == 0) {
      return 1;
    }
    return s == 1 ? afterClosing : afterOpening * competing.survival(s);
  }

  /** The share who have left by s, by one cause or by {@link Decrements#ANY}. */
  double exits(int cause, double s) {
    if (s == 0) {
      return 0;
    }
    if (cause == Decrements.ANY) {
      return IntStream.range(0, rates.length).mapToDouble(j -> exits(j, s)).sum();
    }
    if (isSpread(cause)) {
      return afterOpening * competing.exits(cause, s);
    }
    boolean applied = s == 1 || causes.get(cause).timing() == Timing.YEAR_START;
    return applied ? exposed[cause] * independent(cause) : 0;
  }

  /** The exits by one cause or by {@link Decrements#ANY}. */
  Exits exitsOf(int cause) {
    Exits known = exitsByCause[cause - Decrements.ANY];
    if (known == null) {
      known = new Exits(cause);
      exitsByCause[cause - Decrements.ANY] = known;
    }
    return known;
  }

  /** The force just after s, to which a cause that acts at an exact age adds nothing. */
  double force(int cause, double s) {
    return cause == Decrements.ANY
        ? IntStream.range(0, rates.length).mapToDouble(j -> force(j, s)).sum()
        : competing.force(cause, s);
  }
}
