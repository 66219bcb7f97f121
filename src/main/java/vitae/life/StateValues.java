package vitae.life;

/** The probabilities and values of a life that is now in one state of a model. */
public sealed interface StateValues permits StateProjection, DurationProjection {
  /**
   * The value of 1 after t years if the life is then in {@code state}; its probability at no
   * interest.
   */
  double endowment(int state, double t);

  /** The probability of not leaving the first state for t years. */
  double staying(double t);

  /** The value of 1 a year, paid continuously while in {@code state}. */
  double continuousAnnuity(int state, double term, Options options);

  /** The value of 1 a year in m parts, each paid if the life is in {@code state} on its date. */
  double annuity(int state, boolean inAdvance, double term, Options options);

  /**
   * The value of 1 on each entry into {@code state} from {@code source}, which may be {@link
   * StateProjection#ANY}. It is paid at once, or else at the end of the m-th of a year.
   */
  double insurance(int source, int state, boolean atOnce, double term, Options options);
}
