package vitae.life;

/** The future of the lives of some ages, who have all been in one state for the same time. */
interface StateChances {
  AgeRange ages();

  /** The probability of being in a state, in a spell that has lasted for the waiting period. */
  PiecewisePolynomial probability(int state, double waiting);

  /** The expected count a year of the transition at a position. */
  PiecewisePolynomial transitionRate(int transition);
}
