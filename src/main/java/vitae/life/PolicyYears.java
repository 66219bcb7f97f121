package vitae.life;

/** The survival of a status, taken one policy year at a time by {@link YearlyRecursion}. */
sealed interface PolicyYears permits OneLifeYears, SeveralLivesYears, DecrementPolicyYears {
  /** No less than the probability that the status holds at the start of the coming year. */
  double bound();

  /**
   * The expected value, at its start, of the coming year's payments, and moves on to its end. NaN
   * if survival in it has no {@link YearPolynomial}.
   *
   * @param last whether the term ends with it
   */
  double next(PaymentDates dates, boolean last);

  /** The probability that the status holds at the start of the coming year; NaN if not at hand. */
  double survival();

  /** The times at which the lives have their birthdays in each policy year. */
  double[] birthdays();

  /** Whether survival between those birthdays is a polynomial of at most the third degree. */
  boolean isUniform();
}
