package vitae.life;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import vitae.life.BenefitYears.Timing;
import vitae.life.StateContract.Rates;
import vitae.source.Numbers;

/**
 * Follows a life forward through a Markov model. Each projection gives one value. Whole years are
 * read from what the model holds, so that the values at every duration of a policy share them.
 */
public final class StateProjection implements StateValues {
  /** In place of a state: whichever. */
  public static final int ANY = -1;

  /** A probability, or a discounted probability, too small to follow further. */
  static final double NEGLIGIBLE = 1e-14;

  /** The payments over an interval to a life that starts it in a state. */
  private interface Reward {
    double of(Kolmogorov interval, int start);
  }

  private static final Reward NOTHING = (interval, start) -> 0;

  private final MarkovModel model;
  private final int origin;
  private final Rates rates;
  private final double age;
  private final Discount discount;
  private final boolean[] canLeave;
  private double[] probabilities;

  /** Room for the next probabilities. */
  private double[] spare;

  private double time;

  /** A life that is now in the state {@code origin}. */
  public StateProjection(MarkovModel model, int origin, Status life, Interest interest) {
    this.model = model;
    this.origin = origin;
    this.age = model.ageOf(life);
    this.rates = Rates.of(interest, life, age);
    this.discount = new Discount(interest, interest.origin(life), 1);
    this.canLeave = model.canLeave();
    this.probabilities = new double[model.size()];
    this.spare = new double[model.size()];
    probabilities[origin] = 1;
  }

  @Override
  public double endowment(int state, double t) {
    advance(checked(t), NOTHING, false);
    return discount.to(time) * Math.min(1, probabilities[state]);
  }

  @Override
  public double staying(double t) {
    double end = checked(t);
    double probability = 1;
    while (time < end - Times.TOLERANCE && probability > NEGLIGIBLE) {
      double next = Math.min(end, Times.nextAnniversary(age, time));
      probability *= intervalTo(next, 0).staying(origin);
      time = next;
    }
    return time < end - Times.TOLERANCE ? 0 : probability;
  }

  @Override
  public double continuousAnnuity(int state, double term, Options options) {
    return total(
        term,
        options,
        Timing.AT_ONCE,
        new int[] {state},
        end -> advance(end, (interval, from) -> interval.time(from, state), true));
  }

  @Override
  public double annuity(int state, boolean inAdvance, double term, Options options) {
    double period = 1.0 / options.m();
    return total(
        term,
        options,
        Timing.ON_DATES,
        new int[] {inAdvance ? state : model.size() + state},
        end -> {
          double first = discount.to(time) * probabilities[state];
          boolean whole = end - time >= period - Times.TOLERANCE;
          advance(end, NOTHING, false);
          return period * (inAdvance ? first : whole ? discount.to(end) * probabilities[state] : 0);
        });
  }

  @Override
  public double insurance(int source, int state, boolean atOnce, double term, Options options) {
    List<Integer> paid = model.entries(source, state);
    int[] columns = new int[paid.size()];
    Arrays.setAll(columns, k -> model.size() + paid.get(k));
    Reward claims =
        (interval, from) -> {
          double moves = 0;
          for (int transition : paid) {
            moves += interval.moves(from, transition);
          }
          return moves;
        };
    return total(
        term,
        options,
        atOnce ? Timing.AT_ONCE : Timing.ON_NEXT_DATE,
        columns,
        end -> advance(end, claims, atOnce) * (atOnce ? 1 : discount.to(end)));
  }

  /**
   * The years to the first birthday at which the discounted probability of the states is next to
   * nothing, or {@code most} if that comes first.
   */
  double yearsToEmpty(boolean[] states, double most) {
    while (time < most - Times.TOLERANCE && discount.to(time) * probabilityOf(states) > 1e-11) {
      advance(Math.min(most, Times.nextAnniversary(age, time)), NOTHING, false);
    }
    return time;
  }

  /**
   * Adds up the years and periods, until the term ends or nothing more can be paid.
   *
   * @param columns those of a {@link BenefitYears.Year} that hold the benefit
   * @param period moves on to the end of a period that is in no such year, and gives its value
   */
  private double total(
      double term, Options options, Timing timing, int[] columns, DoubleUnaryOperator period) {
    double end = options.defer() + (term == Basis.NO_TERM ? term : checked(term));
    boolean[] canPay = new boolean[model.size()];
    for (int column : columns) {
      int position = column - model.size();
      boolean onTransition = position >= 0 && timing != Timing.ON_DATES;
      canPay[onTransition ? model.transitions().get(position).from() : column % model.size()] =
          true;
    }
    model.addStatesThatReach(canPay);
    advance(checked(options.defer()), NOTHING, false);
    double start = Times.snap(age + options.defer());
    int birthday = (int) start;
    int m = options.m();
    BenefitYears years =
        term < 1
            ? null
            : model.benefit(
                new BenefitYears.Terms(
                    timing, m, StateContract.canonical(start - birthday), rates));
    double total = 0;
    double factor = discountBefore(end);
    for (int k = 0; time < end - Times.TOLERANCE && factor * probabilityOf(canPay) > NEGLIGIBLE; ) {
      if ((k + 1) / m > Times.OLDEST) {
        throw new LifeException(
            "these payments have not died away after " + Times.OLDEST + " years",
            "give a term, as in `x:n`");
      }
      BenefitYears.Year year =
          years != null
                  && k % m == 0
                  && end - time >= 1 - Times.TOLERANCE
                  && probabilityOf(canLeave) > NEGLIGIBLE
              ? years.after(birthday + k / m)
              : null;
      k += year == null ? 1 : m;
      double next = Math.min(end, options.defer() + (double) k / m);
      if (year == null) {
        total += period.applyAsDouble(next);
        factor = discountBefore(end);
      } else {
        for (int column : columns) {
          total += factor * GaussNodes.dot(probabilities, year.values()[column]);
        }
        factor *= year.discount();
        move(year.probabilities(), next);
      }
    }
    return total;
  }

  /** The discount to the time reached; or 0 at the end, to which there may be no rates. */
  private double discountBefore(double end) {
    return time < end - Times.TOLERANCE ? discount.to(time) : 0;
  }

  /** Moves on to a time, given the probabilities by state now and then by state at that time. */
  private void move(double[] matrix, double next) {
    double[] later = spare;
    for (int state = 0; state < later.length; state++) {
      double sum = 0;
      for (int start = 0; start < later.length; start++) {
        sum += probabilities[start] * matrix[start * later.length + state];
      }
      later[state] = sum;
    }
    spare = probabilities;
    probabilities = later;
    time = next;
  }

  /** At a birthday, moves on by as many whole years before {@code end} as the model can give. */
  private boolean skipsYears(double end) {
    double now = Times.snap(age + time);
    int count = (int) Math.min(Times.snap(end - time), BenefitYears.OLDEST - now);
    if (count < 2 || !Times.isWhole(now) || probabilityOf(canLeave) <= NEGLIGIBLE) {
      return false;
    }
    List<double[]> known = model.wholeYears((int) now, count);
    count = Math.min(count, known.size());
    if (count > 0) {
      move(known.get(count - 1), Math.min(end, now + count - age));
    }
    return count > 0;
  }

  /** Moves on to {@code end}, and gives what is earned on the way. */
  private double advance(double end, Reward reward, boolean discounted) {
    double earned = 0;
    while (time < end - Times.TOLERANCE) {
      if (reward.equals(NOTHING) && skipsYears(end)) {
        continue;
      }
      double next =
          Math.min(end, Math.min(Times.nextAnniversary(age, time), discount.nextChange(time)));
      Kolmogorov interval = intervalTo(next, discounted ? discount.delta(time) : 0);
      double factor = discounted ? discount.to(time) : 1;
      double[] later = spare;
      Arrays.fill(later, 0);
      for (int start = 0; start < probabilities.length; start++) {
        earned += factor * probabilities[start] * reward.of(interval, start);
        for (int state = 0; state < probabilities.length; state++) {
          later[state] += probabilities[start] * interval.probability(start, state);
        }
      }
      spare = probabilities;
      probabilities = later;
      time = next;
    }
    return earned;
  }

  /**
   * Once all lives are in absorbing states, the forces, which may be huge or undefined, are not
   * read.
   */
  private Kolmogorov intervalTo(double next, double delta) {
    if (probabilityOf(canLeave) > NEGLIGIBLE) {
      return model.between(Times.snap(age + time), Times.snap(age + next), delta);
    }
    Arrays.setAll(probabilities, state -> canLeave[state] ? 0 : probabilities[state]);
    return model.withoutTransitions().between(0, Times.snap(next - time), delta);
  }

  private double probabilityOf(boolean[] states) {
    double sum = 0;
    for (int state = 0; state < states.length; state++) {
      sum += states[state] ? probabilities[state] : 0;
    }
    return sum;
  }

  /** A term that is neither negative nor longer than any life. */
  static double checked(double term) {
    if (term > Times.OLDEST) {
      throw new LifeException(
          "no life is followed for " + Numbers.exact(term) + " years", "give the term in years");
    }
    return Times.requireNotNegative(term, "the term");
  }
}
