package vitae.life;

import static vitae.life.StateContract.SAME_AGE;

import java.util.ArrayList;
import java.util.List;

/**
 * The payments on dates of a contract that are subject to its waiting period, on forces by age
 * alone. Each is made to the lives that were in its state a waiting period before, and have stayed
 * there, so Kolmogorov's equations give its value.
 */
final class IncomeAfterWaiting {
  private final MarkovModel model;
  private final StateContract contract;
  private final Accumulation accumulation;

  /**
   * Back from the last date, and then by state a waiting period before that date: the payments from
   * the date on, accumulated to the end of the term.
   */
  private final List<double[]> values = new ArrayList<>();

  IncomeAfterWaiting(MarkovModel model, StateContract contract) {
    this.model = model;
    this.contract = contract;
    this.accumulation = new Accumulation(contract.rates(), contract.end());
  }

  /** Whether the contract has only such dates, and the forces are moderate in each year of it. */
  static boolean suits(MarkovModel model, StateContract contract, double age) {
    if (model.dependsOnDuration()
        || (contract.isContinuous() && contract.kind() != StateContract.Kind.ENDOWMENT)
        || contract.kind() == StateContract.Kind.INSURANCE
        || contract.dates().m() > ForwardValues.MOST_DATES
        || contract.end() - age <= 2 * SAME_AGE
        || contract.end() > DurationProjection.OLD_AGE) {
      return false;
    }
    int year = (int) age;
    while (year < contract.end() && model.year(year).isRegular()) {
      year++;
    }
    return year >= contract.end();
  }

  /** As {@link RenewalEquations#value}. */
  double value(int state, double age, double since) {
    double waiting = contract.waiting();
    int served = datesAfter(age + Math.max(SAME_AGE, waiting - SAME_AGE));
    while (values.size() < served) {
      int k = values.size();
      double[] value =
          k == 0
              ? new double[model.size()]
              : earlier(values.get(k - 1), date(k) - waiting, date(k - 1) - waiting);
      for (int paid = 0; paid < value.length; paid++) {
        value[paid] += toThoseWhoStay(paid, date(k) - waiting, date(k));
      }
      // A payment's formula may itself have asked for a value of this contract.
      if (values.size() == k) {
        values.add(value);
      }
    }
    double value =
        served == 0 ? 0 : earlier(values.get(served - 1), age, date(served - 1) - waiting)[state];
    int dates = datesAfter(age + SAME_AGE);
    for (int k = served; k < dates && since + date(k) - age >= contract.leastDuration(); k++) {
      value += toThoseWhoStay(state, age, date(k));
    }
    return value / accumulation.from(age);
  }

  private int datesAfter(double age) {
    double years = contract.dates().last() - age;
    return years <= 0 ? 0 : Math.max(1, (int) Math.ceil(years * contract.dates().m()));
  }

  /** The age at so many dates before the last. */
  private double date(int count) {
    double date = contract.dates().last() - (double) count / Math.max(1, contract.dates().m());
    return contract.end() - date <= SAME_AGE ? contract.end() : date;
  }

  /** The accumulated payment on a date, times the probability of staying in its state till then. */
  private double toThoseWhoStay(int state, double from, double date) {
    double value = contract.dueAfterWaiting(state, date);
    double age = Times.snap(from);
    while (value != 0 && age < date - Times.TOLERANCE) {
      double next = Times.snap(Math.min(date, Times.completed(age) + 1));
      value *= model.between(age, next, 0).staying(state);
      age = next;
    }
    return value == 0 ? 0 : value * accumulation.from(date);
  }

  /** By state at one age, the expectation of amounts by state at a later one. */
  private double[] earlier(double[] amounts, double from, double to) {
    double[] expected = amounts.clone();
    double age = Times.snap(to);
    while (age > from + Times.TOLERANCE) {
      double before = Times.snap(Math.max(from, Math.ceil(age) - 1));
      expected = model.between(before, age, 0).valueAtStart(expected, new double[0]);
      age = before;
    }
    return expected;
  }
}
