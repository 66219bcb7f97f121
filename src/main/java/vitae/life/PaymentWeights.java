package vitae.life;

/**
 * One policy year's payments, as weights on the deaths of one life. The year starts at a point of
 * one year of age and runs into the next. Its value is a short product of these weights with the
 * coefficients of the two years' {@link YearPolynomial}s, or with their rates if deaths are
 * uniform.
 */
final class PaymentWeights {
  private static final double[] NO_TERMS = {};

  private final PaymentDates dates;

  /** The point of the year of age at which the policy year starts. */
  final double entry;

  /** Whether the value depends on survival to points within the first year of age. */
  final boolean needsFirst;

  /** Likewise for the second. */
  final boolean needsSecond;

  /** What each unit of the first year's death rate takes from the value, if deaths are uniform. */
  final double perFirstRate;

  /** Likewise for the second, for each life that starts it. */
  final double perSecondRate;

  /** The sum of the weights from the birthday on. */
  final double afterBirthday;

  /** The sum of the weights strictly within the first year of age. */
  final double withinFirst;

  /** Likewise for the second. */
  final double withinSecond;

  /** The weighted sums of each term, before the birthday and after it, as far as they are known. */
  private double[] first = NO_TERMS;

  private double[] second = NO_TERMS;

  PaymentWeights(PaymentDates dates, double entry) {
    this.dates = dates;
    this.entry = entry;
    double before = 0;
    double after = 0;
    double later = 0;
    double sumInFirst = 0;
    double sumInSecond = 0;
    boolean inFirst = false;
    boolean inSecond = false;
    for (int j = 0; j < dates.count(); j++) {
      double point = Times.snap(entry + dates.time(j));
      double weight = dates.weight(j);
      if (point < 1) {
        before += weight * point;
        sumInFirst += point > 0 ? weight : 0;
        inFirst |= point > 0;
      } else {
        after += weight;
        later += weight * (point - 1);
        sumInSecond += point > 1 ? weight : 0;
        inSecond |= point > 1;
      }
    }
    needsFirst = inFirst;
    needsSecond = inSecond;
    perFirstRate = before + after;
    perSecondRate = later;
    afterBirthday = after;
    withinFirst = sumInFirst;
    withinSecond = sumInSecond;
  }

  /** What the deaths before each date within the first year of age take from the value. */
  double lostInFirst(YearPolynomial year) {
    extendFor(year);
    return year.dead(first);
  }

  /** Likewise within the second, for each life that starts it. */
  double lostInSecond(YearPolynomial year) {
    extendFor(year);
    return year.dead(second);
  }

  /** Each sum is the same whether or not the higher ones are worked out with it. */
  private void extendFor(YearPolynomial year) {
    if (first.length < year.terms()) {
      addTerms(year.termsToPrepare());
    }
  }

  private void addTerms(int terms) {
    first = new double[terms];
    second = new double[terms];
    for (int j = 0; j < dates.count(); j++) {
      double point = Times.snap(entry + dates.time(j));
      if (point > 1) {
        YearPolynomial.addTerms(second, dates.weight(j), point - 1);
      } else if (point > 0 && point < 1) {
        YearPolynomial.addTerms(first, dates.weight(j), point);
      }
    }
  }
}
