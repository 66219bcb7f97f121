package vitae.life;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import vitae.source.Numbers;

/**
 * Follows a life forward through a Markov model. Each projection gives one value. Where it can, it
 * reads a benefit as a reserve instead, since one solution then serves every duration of a policy.
 */
public final class StateProjection implements StateValues {
  /** In place of a state: whichever. */
  public static final int ANY = -1;

  /** A probability, or a discounted probability, too small to follow further. */
  private static final double NEGLIGIBLE = 1e-14;

  private static final int MOST_DATES = 366;
  private static final int OLDEST_END = 130;
  private static final UnitPayment NONE = UnitPayment.NOTHING;

  /** The payments over an interval to a life that starts it in a state. */
  private interface Reward {
    double of(Kolmogorov interval, int start);
  }

  private static final Reward NOTHING = (interval, start) -> 0;

  private final MarkovModel model;
  private final int origin;
  private final Status life;
  private final Interest interest;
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
    this.life = life;
    this.interest = interest;
    this.age = model.ageOf(life);
    this.discount = new Discount(interest, interest.origin(life), 1);
    this.canLeave = model.reaching(state -> model.exits(state).length > 0);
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
    if (suitsReserve(term, options)) {
      return reserve(new UnitPayment(List.of(state)), NONE, NONE, Thiele.CONTINUOUS, term);
    }
    return total(
        term,
        options,
        s -> s == state,
        end -> advance(end, (interval, from) -> interval.time(from, state), true));
  }

  @Override
  public double annuity(int state, boolean inAdvance, double term, Options options) {
    if (suitsReserve(term, options)) {
      UnitPayment unit = new UnitPayment(List.of(state));
      return reserve(inAdvance ? NONE : unit, inAdvance ? unit : NONE, NONE, options.m(), term);
    }
    double period = 1.0 / options.m();
    return total(
        term,
        options,
        s -> s == state,
        end -> {
          double first = discount.to(time) * probabilities[state];
          boolean whole = end - time >= period - Times.TOLERANCE;
          advance(end, NOTHING, false);
          return period * (inAdvance ? first : whole ? discount.to(end) * probabilities[state] : 0);
        });
  }

  @Override
  public double insurance(int source, int state, boolean atOnce, double term, Options options) {
    List<MarkovModel.Transition> all = model.transitions();
    int[] paid = model.entries(source, state);
    if (atOnce && suitsReserve(term, options)) {
      UnitPayment lump = new UnitPayment(Arrays.stream(paid).boxed().toList());
      return reserve(NONE, NONE, lump, Thiele.CONTINUOUS, term);
    }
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
        s -> Arrays.stream(paid).anyMatch(k -> all.get(k).from() == s),
        end -> advance(end, claims, atOnce) * (atOnce ? 1 : discount.to(end)));
  }

  /**
   * A reserve reads the forces and the interest to the end of the term, even where no life is left,
   * so that must be harmless. It also keeps a value for each date of payment.
   */
  private boolean suitsReserve(double term, Options options) {
    if (options.defer() != 0
        || options.m() > MOST_DATES
        || !interest.isConstant()
        || !(term >= 1 && age + term <= OLDEST_END)) {
      return false;
    }
    int year = (int) age;
    while (year < age + term - Times.TOLERANCE && model.year(year).isRegular()) {
      year++;
    }
    return year >= age + term - Times.TOLERANCE;
  }

  /** The value of payments of which only one is made; a premium counts as a benefit. */
  private double reserve(
      UnitPayment income, UnitPayment premium, UnitPayment lump, int m, double term) {
    Thiele payments = new Thiele(model, income, premium, lump, m);
    return Math.abs(payments.reserves(life, term, state -> 0, interest)[origin]);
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

  /** Adds up the periods, each given its end, until the term ends or nothing more can be paid. */
  private double total(
      double term, Options options, IntPredicate paying, DoubleUnaryOperator period) {
    double end = options.defer() + (term == Basis.NO_TERM ? term : checked(term));
    boolean[] canPay = model.reaching(paying);
    advance(checked(options.defer()), NOTHING, false);
    double total = 0;
    for (int k = 1;
        time < end - Times.TOLERANCE && discount.to(time) * probabilityOf(canPay) > NEGLIGIBLE;
        k++) {
      if (k / options.m() > Times.OLDEST) {
        throw new LifeException(
            "these payments have not died away after " + Times.OLDEST + " years",
            "give a term, as in `x:n`");
      }
      total += period.applyAsDouble(Math.min(end, options.defer() + (double) k / options.m()));
    }
    return total;
  }

  /** Moves on to {@code end}, and gives what is earned on the way. */
  private double advance(double end, Reward reward, boolean discounted) {
    double earned = 0;
    while (time < end - Times.TOLERANCE) {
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
