package vitae.life;

/**
 * Kolmogorov's forward equations, solved from every state over an interval of ages in which there
 * is no birthday and the force of interest is level.
 */
final class Kolmogorov {
  private static final double SOLVER_ERROR = 1e-11;

  private final int states;

  /**
   * A row holds the probabilities, the times in each state, the transitions, and the force to
   * leave.
   */
  private final int width;

  private final double[] rows;

  Kolmogorov(MarkovModel model, double from, double to, double delta) {
    states = model.size();
    width = 2 * states + model.transitions().size() + 1;
    double[] start = new double[states * width];
    for (int state = 0; state < states; state++) {
      start[state * width + state] = 1;
    }
    rows =
        model.solve(
            (age, forces, y, slope) ->
                slope(model, forces, Math.exp(-delta * (age - from)), y, slope),
            start,
            from,
            to);
  }

  private void slope(
      MarkovModel model, double[] forces, double discount, double[] y, double[] slope) {
    for (int k = 0; k < model.transitions().size(); k++) {
      MarkovModel.Transition move = model.transitions().get(k);
      slope[(move.from() + 1) * width - 1] += forces[k];
      for (int row = 0; row < y.length; row += width) {
        double flow = y[row + move.from()] * forces[k];
        slope[row + move.from()] -= flow;
        slope[row + move.to()] += flow;
        slope[row + 2 * states + k] = discount * flow;
      }
    }
    for (int row = 0; row < y.length; row += width) {
      for (int state = 0; state < states; state++) {
        slope[row + states + state] = discount * y[row + state];
      }
    }
  }

  /** The probability of ending in {@code state}. */
  double probability(int start, int state) {
    double probability = rows[start * width + state];
    // What seems to be left in a state that all must leave is the solver's own error.
    return probability < 0 || (probability < SOLVER_ERROR && staying(state) < 1e-20)
        ? 0
        : probability;
  }

  /** The value of 1 a year while in {@code state}. */
  double time(int start, int state) {
    return rows[start * width + states + state];
  }

  /** The value of 1 each time the transition at that position is made. */
  double moves(int start, int transition) {
    return rows[start * width + 2 * states + transition];
  }

  /** The probability of never leaving. */
  double staying(int start) {
    return Math.exp(-rows[(start + 1) * width - 1]);
  }
}
