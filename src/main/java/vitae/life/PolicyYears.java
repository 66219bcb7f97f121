package vitae.life;

/** The survival of a status, taken one policy year at a time by {@link YearlyRecursion}. */
sealed interface PolicyYears permits OneLifeYears, SeveralLivesYears {
  /** No less than the probability that the status holds at the start of the coming year. */
  double bound();

  /**
   * The expected value, at its start, of the coming year's payments of 1, and moves on a year. NaN
   * if survival in it has no {@link YearPolynomial}.
   *
   * @param last whether the term ends with it
   */
  double next(boolean last);

  /** The probability that the status holds at the start of the coming year; NaN if not at hand. */
  double survival();
}
