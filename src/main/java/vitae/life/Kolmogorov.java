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

  /** The value at the start of 1 at the end. */
  private final double discountToEnd;

  Kolmogorov(MarkovModel model, double from, double to, double delta) {
    states = model.size();
    discountToEnd = Math.exp(-delta * (to - from));
    width = width(model);
    rows = solve(model, from, to, delta);
    for (int row = 0; row < rows.length; row += width) {
      for (int state = 0; state < states; state++) {
        double probability = rows[row + state];
        // What seems to be left in a state that all must leave is the solver's own error.
        if (probability < 0 || (probability < SOLVER_ERROR && staying(state) < 1e-20)) {
          rows[row + state] = 0;
        }
      }
    }
  }

  static int width(MarkovModel model) {
    return 2 * model.size() + model.transitions().size() + 1;
  }

  /** By the quickest method that suits the forces. */
  private double[] solve(MarkovModel model, double from, double to, double delta) {
    double[] rows = model.year((int) from).solve(from, to, delta);
    if (rows == null && to - from < 1) {
      rows = new GaussCollocation(model, from, to).solve(from, to, delta);
    }
    if (rows != null) {
      return rows.clone();
    }
    return model.solve(
        (age, forces, y, slope) -> slope(model, forces, Math.exp(-delta * (age - from)), y, slope),
        identity(),
        from,
        to);
  }

  private double[] identity() {
    double[] start = new double[states * width];
    for (int state = 0; state < states; state++) {
      start[state * width + state] = 1;
    }
    return start;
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
    return rows[start * width + state];
  }

  /** The transition probabilities, by state at the start and then by state at the end. */
  double[] probabilities() {
    double[] matrix = new double[states * states];
    for (int start = 0; start < states; start++) {
      System.arraycopy(rows, start * width, matrix, start * states, states);
    }
    return matrix;
  }

  /** The transition probabilities over an earlier interval and then this one. */
  double[] following(double[] earlier) {
    double[] matrix = new double[states * states];
    for (int start = 0; start < states; start++) {
      for (int between = 0; between < states; between++) {
        double reached = earlier[start * states + between];
        for (int state = 0; state < states && reached != 0; state++) {
          matrix[start * states + state] += reached * probability(between, state);
        }
      }
    }
    return matrix;
  }

  /**
   * Adds the value of the time in each state, and then of each transition, to columns by state at
   * an earlier age, given the discount and the probabilities from that age to this interval.
   */
  void addValues(double[][] columns, double discount, double[] earlier) {
    for (int start = 0; start < states; start++) {
      for (int between = 0; between < states; between++) {
        double weight = discount * earlier[start * states + between];
        for (int column = 0; column < columns.length && weight != 0; column++) {
          columns[column][start] += weight * rows[between * width + states + column];
        }
      }
    }
  }

  double discountToEnd() {
    return discountToEnd;
  }

  /**
   * By state at the start, the value of level payments and of an amount in each state at the end.
   *
   * @param amounts the yearly amount in each state, and then the lump sum of each transition
   */
  double[] valueAtStart(double[] atEnd, double[] amounts) {
    double[] values = new double[states];
    for (int start = 0; start < states; start++) {
      double value = 0;
      for (int state = 0; state < states; state++) {
        value += probability(start, state) * atEnd[state];
      }
      value *= discountToEnd;
      for (int k = 0; k < amounts.length; k++) {
        value += rows[start * width + states + k] * amounts[k];
      }
      values[start] = value;
    }
    return values;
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
