package vitae.life;

import static vitae.life.StateContract.canonical;
import static vitae.life.StateProjection.checked;
import static vitae.life.UnitPayment.NOTHING;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import vitae.life.StateContract.Dates;
import vitae.life.StateContract.Kind;
import vitae.life.StateContract.Rates;
import vitae.life.Thiele.Payment;

/**
 * The values of a life for which the time in a state matters, through the forces or a waiting
 * period. Each is a {@link StateContract}, valued by the first that suits of {@link
 * IncomeAfterWaiting}, {@link ForwardValues} and {@link RenewalEquations}.
 */
public final class DurationProjection implements StateValues {
  /** A probability, or a discounted probability, too small to follow further. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Up to this age, the forces are read whether or not any life is left. */
  static final int OLD_AGE = 100;

  private static final int LONGEST_LIFE = 2000;
  private static final Rates NO_INTEREST = new Rates(0, null, 0);

  private final MarkovModel model;
  private final int origin;
  private final Status life;
  private final double age;
  private final Interest interest;
  private final Rates rates;
  private final double since;
  private final double waiting;

  /**
   * A life that has been in the state {@code origin} for {@code since} years. Annuities, endowments
   * and a reserve's income are paid only once a spell has lasted {@code waiting} years.
   */
  public DurationProjection(
      MarkovModel model, int origin, Status life, Interest interest, double since, double waiting) {
    this.model = model;
    this.origin = origin;
    this.life = life;
    this.age = canonical(model.ageOf(life));
    this.interest = interest;
    this.rates = Rates.of(interest, life, age);
    this.since = since;
    this.waiting = waiting;
  }

  /** The value of the option {@code since} or {@code waiting}, refused if it has no meaning. */
  public static double period(double years, String option) {
    return checked(Times.requireNotNegative(years, "`" + option + "`"));
  }

  @Override
  public double endowment(int state, double t) {
    double end = canonical(age + checked(t));
    double value = value(endowment(s -> s == state, end, rates, waiting));
    return Math.max(0, interest.isConstant() && rates.level() == 0 ? Math.min(1, value) : value);
  }

  private StateContract endowment(IntPredicate paid, double end, Rates discount, double wait) {
    Dates dates = new Dates(Double.NEGATIVE_INFINITY, end, Thiele.CONTINUOUS, end);
    List<Double> maturity = byState(state -> paid.test(state) ? 1 : 0);
    return new StateContract(
        Kind.ENDOWMENT, dates, discount, wait, NOTHING, NOTHING, NOTHING, maturity);
  }

  private double value(StateContract endowment) {
    return endowment.end() > age ? later(endowment) : dueNow(endowment);
  }

  @Override
  public double staying(double t) {
    double end = canonical(age + checked(t));
    double staying = end <= age ? 1 : model.forwardValues().staying(origin, age, since, end - age);
    return Double.isNaN(staying)
        ? model.durationCache().spell(origin, Times.snap(age - since), age, end).staying()
        : staying;
  }

  @Override
  public double continuousAnnuity(int state, double term, Options options) {
    return annuity(Kind.ANNUITY, state, term, options.defer(), Thiele.CONTINUOUS);
  }

  @Override
  public double annuity(int state, boolean inAdvance, double term, Options options) {
    Kind kind = inAdvance ? Kind.ANNUITY_DUE : Kind.ANNUITY;
    return annuity(kind, state, term, options.defer(), options.m());
  }

  private double annuity(Kind kind, int state, double term, double defer, int m) {
    Dates dates = dates(term, defer, m, s -> s == state);
    Payment income = new UnitPayment(List.of(state));
    return benefit(
        new StateContract(kind, dates, rates, waiting, income, NOTHING, NOTHING, List.of()));
  }

  @Override
  public double insurance(int source, int state, boolean atOnce, double term, Options options) {
    List<Integer> paid = model.entries(source, state);
    Dates dates =
        dates(
            term,
            options.defer(),
            atOnce ? Thiele.CONTINUOUS : options.m(),
            s -> IntStream.of(model.exits(s)).anyMatch(paid::contains));
    Payment lump = new UnitPayment(paid);
    return benefit(
        new StateContract(Kind.INSURANCE, dates, rates, 0, NOTHING, NOTHING, lump, List.of()));
  }

  private double benefit(StateContract contract) {
    if (contract.end() <= Math.max(age, contract.dates().start())) {
      return 0;
    }
    double now = contract.kind() == Kind.ANNUITY_DUE ? dueNow(contract) : 0;
    return Math.max(0, now + later(contract));
  }

  /** The reserve, before any premium due now and after any income. */
  public double reserve(Thiele payments, double term, IntToDoubleFunction maturity) {
    StateContract contract =
        new StateContract(
            Kind.RESERVE,
            dates(checked(term), 0, payments.m(), state -> true),
            rates,
            waiting,
            payments.income(),
            payments.premium(),
            payments.lump(),
            byState(maturity));
    if (IncomeAfterWaiting.suits(model, contract, age)) {
      Thiele others = new Thiele(model, NOTHING, payments.premium(), payments.lump(), payments.m());
      return others.reserves(life, term, maturity, interest)[origin] + afterWaiting(contract);
    }
    double now = contract.dueRegardless(origin, age);
    return contract.end() <= age ? now : now + later(contract);
  }

  private double dueNow(StateContract contract) {
    return since >= contract.leastDuration() ? contract.dueAfterWaiting(origin, age) : 0;
  }

  /** The value of what is due after this very age. */
  private double later(StateContract contract) {
    if (IncomeAfterWaiting.suits(model, contract, age)) {
      return afterWaiting(contract);
    }
    boolean backward = model.forwardValues().isSlowerThanBackward(contract, origin, age, since);
    double forward = backward ? Double.NaN : forward(contract);
    if (!Double.isNaN(forward)) {
      return forward;
    }
    MarkovModel forces = readable(contract.end());
    if (contract.kind() != Kind.RESERVE) {
      return backward(forces, contract);
    }
    double value = 0;
    for (StateContract.Part part : contract.parts(model, age)) {
      value += part.amount() * backward(forces, part.contract());
    }
    return value;
  }

  private double afterWaiting(StateContract contract) {
    return model.durationCache().income(contract).value(origin, age, since);
  }

  private double forward(StateContract contract) {
    return model.forwardValues().value(contract, origin, age, since);
  }

  private double backward(MarkovModel forces, StateContract contract) {
    return forces.durationCache().equations(contract).value(origin, age, since);
  }

  private List<Double> byState(IntToDoubleFunction amount) {
    Double[] amounts = new Double[model.size()];
    for (int state = 0; state < amounts.length; state++) {
      amounts[state] = amount.applyAsDouble(state);
    }
    return List.of(amounts);
  }

  private Dates dates(double term, double defer, int m, IntPredicate paying) {
    double start = age + checked(defer);
    double end = canonical(term == Basis.NO_TERM ? endOfLife(paying) : start + checked(term));
    double last =
        m == Thiele.CONTINUOUS ? end : start + Math.floor((end - start + Times.TOLERANCE) * m) / m;
    return new Dates(
        defer == 0 ? Double.NEGATIVE_INFINITY : canonical(start), end, m, canonical(last));
  }

  /**
   * An age after which nothing of any value is paid. Old ages are tried on the forward equations.
   * Failing those, an estimate is raised until it holds.
   */
  private double endOfLife(IntPredicate paying) {
    boolean[] canPay = model.reaching(paying);
    double left = 1;
    double first = Math.max(OLD_AGE, Math.ceil(age) + 1);
    for (double end = first; left > NEGLIGIBLE && rates.cover(age, end); end += 3) {
      left = forward(endowment(state -> canPay[state], end, rates, 0));
      if (left <= NEGLIGIBLE) {
        return end;
      }
    }
    double end = estimate(canPay, interest, age + LONGEST_LIFE);
    for (; end < age + LONGEST_LIFE; end += Math.ceil(1 + (end - age) / 8)) {
      if (value(endowment(state -> canPay[state], end, rates, 0)) <= NEGLIGIBLE) {
        return end;
      }
    }
    throw new LifeException(
        "these payments have not died away after " + LONGEST_LIFE + " years",
        "give a term, as in `x:n`");
  }

  /**
   * The model to follow up to an age. Once all lives are in absorbing states, the forces, which may
   * be huge or undefined, are not read.
   */
  private MarkovModel readable(double end) {
    if (end <= OLD_AGE) {
      return model;
    }
    boolean[] canLeave = model.canLeave();
    for (double last = estimate(canLeave, Interest.constant(0), end);
        last < end;
        last += Math.ceil(1 + (last - age) / 8)) {
      StateContract remaining = endowment(state -> canLeave[state], last, NO_INTEREST, 0);
      if ((last > age ? backward(model, remaining) : dueNow(remaining)) <= NEGLIGIBLE) {
        return model.endingAt(last);
      }
    }
    return model;
  }

  /**
   * The birthday by which the states have lost all weight, or else {@code limit}, if every spell
   * were as old as the present one.
   */
  private double estimate(boolean[] states, Interest discount, double limit) {
    MarkovModel markov = model.withDuration(y -> Math.max(0.5, since + y - age));
    double years =
        new StateProjection(markov, origin, life, discount).yearsToEmpty(states, limit - age);
    return canonical(age + years);
  }
}
