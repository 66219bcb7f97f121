package vitae.life;

import vitae.life.Benefit.Timing;

/**
 * The common case: one life at a whole age, with yearly payments. It is one pass over cached rates
 * with no allocation, and takes no difference of columns, so no digits are lost at any age.
 */
final class WholeYearValuation {
  private WholeYearValuation() {}

  static boolean covers(Benefit benefit, Status.Life life, double term, Options options) {
    return options.m() == 1
        && options.moment() == 1
        && !options.altersPayments()
        && !benefit.isContinuous()
        && Times.isWhole(life.age())
        && Times.isWhole(life.duration())
        && Times.isWhole(term)
        && Times.isWhole(options.defer());
  }

  static double value(
      Benefit benefit,
      MortalityYears years,
      Interest interest,
      Status.Life life,
      double term,
      double defer) {
    double maturity = benefit.maturity(term);
    if (term == 0 && maturity == 0) {
      return 0;
    }
    Timing timing = benefit.timing();
    int age = (int) life.attainedAge();
    int origin = (int) interest.origin(life);
    double end = defer + term;
    boolean level = benefit.amount() == Benefit.Amount.LEVEL;
    boolean varies = benefit.discounted() && !interest.isConstant();
    double v = benefit.discounted() && !varies ? interest.v(0) : 1;
    double weight = 1;
    double sum = 0;
    for (int k = 0; k < end; k++) {
      double amount = k < defer ? 0 : level ? 1 : benefit.amountAfter(k - (int) defer, term);
      if (timing == Timing.IN_ADVANCE) {
        sum += amount * weight;
        if (k + 1 == end) {
          break;
        }
      }
      YearOfAge year = years.year(age + k);
      double claims = timing == Timing.AFTER_DEATH ? amount * year.q() : 0;
      double p = year.p();
      if (p == 0 && claims == 0) {
        return sum;
      }
      weight *= varies ? interest.v(origin + k) : v;
      sum += weight * claims;
      weight *= p;
      if (timing == Timing.IN_ARREARS) {
        sum += amount * weight;
      }
      if ((end > TailCutoff.LONG_TERM || weight < Double.MIN_NORMAL)
          && TailCutoff.isNegligible(weight, sum, k + 1, end)) {
        return sum;
      }
    }
    return sum + maturity * weight;
  }
}
