package vitae.life;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.Thiele.Payment;

/**
 * Payments on a model of states, set out by attained age. It says nothing of the life's age now, so
 * the values at all durations of one policy have equal contracts.
 *
 * @param waiting the years of each spell in which no income, or no endowment, is paid
 * @param maturity by state
 */
record StateContract(
    Kind kind,
    Dates dates,
    Rates rates,
    double waiting,
    Payment income,
    Payment premium,
    Payment lump,
    List<Double> maturity) {
  /** Ages this close are one age. */
  static final double SAME_AGE = 2e-8;

  /** The function that is valued, which decides when each payment is due. */
  enum Kind {
    ENDOWMENT,
    ANNUITY_DUE,
    ANNUITY,
    INSURANCE,
    RESERVE
  }

  /**
   * The term, and the dates of payment in it.
   *
   * @param start the age at which a deferral ends; without one, minus infinity
   * @param m dates a year, or {@link Thiele#CONTINUOUS}
   * @param last the last date that is not after the end
   */
  record Dates(double start, double end, int m, double last) {
    boolean includes(double age) {
      return m != Thiele.CONTINUOUS
          && age > start - SAME_AGE
          && Math.abs(last - Math.rint((last - age) * m) / m - age) <= SAME_AGE;
    }
  }

  /**
   * Interest: a level force, or else rates that are looked up at the attained age plus {@code
   * offset}.
   */
  record Rates(double level, @Nullable Interest varying, double offset) {
    /** Those of a life that now has this attained age. */
    static Rates of(Interest interest, Status life, double age) {
      return interest.isConstant()
          ? new Rates(Math.log1p(interest.rate(0)), null, 0)
          : new Rates(0, interest, canonical(interest.origin(life) - age));
    }

    double delta(double age) {
      return varying == null ? level : Math.log1p(varying.rate(Times.completed(age + offset)));
    }
  }

  /** The same bits for an age, by whatever sum it was reached. */
  static double canonical(double age) {
    return Times.snap(Math.rint(age * 1e12) / 1e12);
  }

  double end() {
    return dates.end();
  }

  boolean isContinuous() {
    return dates.m() == Thiele.CONTINUOUS;
  }

  /** The least duration that is paid for. A payment due just as the waiting ends is made. */
  double leastDuration() {
    return isContinuous() && kind != Kind.ENDOWMENT ? waiting : waiting - SAME_AGE;
  }

  /** What is paid on reaching an age in a state, to a life that has served the waiting period. */
  double dueAfterWaiting(int state, double age) {
    if (kind == Kind.ENDOWMENT) {
      return age == end() ? maturity.get(state) : 0;
    }
    boolean inTerm = kind == Kind.ANNUITY_DUE ? age < end() : age > dates.start() + SAME_AGE;
    return inTerm && dates.includes(age) ? income.at(state, canonical(age)) / dates.m() : 0;
  }

  /** What is paid on reaching an age in a state, however long the life has been in it. */
  double dueRegardless(int state, double age) {
    if (age == end()) {
      return kind == Kind.RESERVE ? maturity.get(state) : 0;
    }
    return dates.includes(age) ? -premium.at(state, canonical(age)) / dates.m() : 0;
  }
}
