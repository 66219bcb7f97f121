package vitae.life;

import static vitae.life.GaussNodes.add;
import static vitae.life.GaussNodes.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Kolmogorov's equations over a range of ages, usually a year of age, solved by Gauss collocation.
 * The solution is a polynomial, from which that between any two ages in the range follows without
 * reading a force: P(a, b) = P(start, a)⁻¹ P(start, b). A range in which the forces are not smooth
 * and moderate is halved. Nothing here depends on which ages were asked for before.
 */
final class GaussCollocation {
  private static final GaussNodes NODES = Spell.NODES;

  /** A shorter interval would lose digits, as the difference of two values of the polynomial. */
  private static final double SHORTEST_INTERVAL = 1e-4;

  private static final double SHORTEST_HALVED = 0.01;

  /** The most that the forces, or the force of interest, times the length may come to. */
  private static final double LARGEST_HAZARD = 0.5;

  /** By what share a force may miss its polynomial just inside an end of the range. */
  private static final double SMOOTH = 1e-10;

  private static final int MOST_ROUNDS = 40;
  private static final int MOST_RATES = 16;

  private final MarkovModel model;
  private final int states;
  private final int width;
  private final double start;
  private final double end;

  /** The start of the range that was first halved. */
  private final double earliest;

  /** By node, the slopes of the rows of a {@link Kolmogorov} solution at no interest. */
  private final double[][] slopes;

  private final boolean solved;

  /** By force of interest, and then by node, the rows' mean slopes since the start. */
  private final Map<Double, double[][]> meanSlopes = new HashMap<>();

  private final List<GaussCollocation> halves = new ArrayList<>();

  GaussCollocation(MarkovModel model, double start, double end) {
    this(model, start, end, start);
  }

  private GaussCollocation(MarkovModel model, double start, double end, double earliest) {
    this.model = model;
    this.states = model.size();
    this.width = Kolmogorov.width(model);
    this.start = start;
    this.end = end;
    this.earliest = earliest;
    this.slopes = new double[NODES.size()][states * width];
    double[][] forces = new double[model.transitions().size()][NODES.size()];
    boolean suits = end - start >= SHORTEST_INTERVAL && readForces(forces);
    for (int origin = 0; origin < states && suits; origin++) {
      suits = collocate(origin, forces);
    }
    this.solved = suits;
  }

  /**
   * Advances the rows of a {@link Kolmogorov} solution between two ages. False, with the rows
   * unusable, if the ages or the forces do not suit this method.
   */
  boolean solve(double[] rows, double from, double to, double delta) {
    return to - from >= SHORTEST_INTERVAL && to <= end && advance(rows, from, to, delta);
  }

  /** Whether the forces are smooth and moderate all through the range. */
  boolean isRegular() {
    return solved
        || (!halves().isEmpty() && halves.get(0).isRegular() && halves.get(1).isRegular());
  }

  private List<GaussCollocation> halves() {
    if (halves.isEmpty() && end - start > SHORTEST_HALVED) {
      double middle = (start + end) / 2;
      halves.addAll(
          List.of(
              new GaussCollocation(model, start, middle, earliest),
              new GaussCollocation(model, middle, end, earliest)));
    }
    return halves;
  }

  private boolean advance(double[] rows, double from, double to, double delta) {
    if (to <= start || from >= end) {
      return true;
    }
    if (!solved || Math.abs(delta) * (end - start) > LARGEST_HAZARD) {
      return !halves().isEmpty()
          && halves.get(0).advance(rows, from, to, delta)
          && halves.get(1).advance(rows, from, to, delta);
    }
    double[][] means = meanSlopes(delta);
    double[] before = weightsTo(Math.max(from, start));
    double[] after = weightsTo(Math.min(to, end));
    double[] change = new double[rows.length];
    for (int node = 0; node < means.length; node++) {
      add(change, after[node] - before[node], means[node]);
    }
    if (from > start) {
      divide(change, probabilities(before, means));
    }
    double discount = Math.exp(delta * (from - start));
    double[] reached = new double[states];
    for (int row = 0; row < rows.length; row += width) {
      System.arraycopy(rows, row, reached, 0, states);
      for (int state = 0; state < states; state++) {
        addRow(rows, row, reached[state], change, state * width, states);
        int integrals = width - 1 - states;
        addRow(
            rows,
            row + states,
            discount * reached[state],
            change,
            state * width + states,
            integrals);
      }
      rows[row + width - 1] += change[row + width - 1];
    }
    return true;
  }

  /** The weight of each node's mean slope in the change from the start to an age. */
  private double[] weightsTo(double age) {
    double[] weights = NODES.basis((age - start) / (end - start));
    for (int node = 0; node < weights.length; node++) {
      weights[node] *= age - start;
    }
    return weights;
  }

  /** The square matrix of probabilities from the start to the age that has these weights. */
  private double[] probabilities(double[] weights, double[][] means) {
    double[] matrix = new double[states * states];
    for (int origin = 0; origin < states; origin++) {
      for (int state = 0; state < states; state++) {
        double change = 0;
        for (int node = 0; node < weights.length; node++) {
          change += weights[node] * means[node][origin * width + state];
        }
        matrix[origin * states + state] = state == origin ? 1 + change : change;
      }
    }
    return matrix;
  }

  /**
   * Multiplies all but the last column of {@code rows} by the inverse of a matrix of probabilities,
   * which is used up. Its diagonal dominates, so Gauss-Jordan elimination needs no pivoting, and an
   * impossible move keeps a probability of exactly 0.
   */
  private void divide(double[] rows, double[] matrix) {
    for (int pivot = 0; pivot < states; pivot++) {
      double inverse = 1 / matrix[pivot * states + pivot];
      for (int row = 0; row < states; row++) {
        double multiple = row == pivot ? 0 : -inverse * matrix[row * states + pivot];
        addRow(rows, row * width, multiple, rows, pivot * width, width - 1);
        addRow(matrix, row * states, multiple, matrix, pivot * states, states);
      }
    }
    for (int row = 0; row < states; row++) {
      double inverse = 1 / matrix[row * states + row];
      for (int k = row * width; k < (row + 1) * width - 1; k++) {
        rows[k] *= inverse;
      }
    }
  }

  private static void addRow(
      double[] sums, int at, double multiple, double[] terms, int first, int count) {
    if (multiple != 0) {
      for (int k = 0; k < count; k++) {
        sums[at + k] += multiple * terms[first + k];
      }
    }
  }

  private double[][] meanSlopes(double delta) {
    double[][] means = meanSlopes.get(delta);
    if (means == null) {
      means = new double[NODES.size()][states * width];
      for (int node = 0; node < means.length; node++) {
        double discount = Math.exp(-delta * (end - start) * NODES.node(node));
        double[] slope = slopes[node].clone();
        for (int row = 0; row < slope.length; row += width) {
          for (int k = states; k < width - 1; k++) {
            slope[row + k] *= discount;
          }
        }
        for (int upTo = 0; upTo < means.length; upTo++) {
          add(means[upTo], NODES.weightTo(upTo, node) / NODES.node(upTo), slope);
        }
      }
      if (meanSlopes.size() >= MOST_RATES) {
        meanSlopes.clear();
      }
      meanSlopes.put(delta, means);
    }
    return means;
  }

  /** The range may reach beyond a policy's term, so a force that has no value is no error here. */
  private boolean readForces(double[][] forces) {
    double length = end - start;
    double first = Jumps.inside(start, end);
    double last = Jumps.inside(end, start);
    double total = 0;
    List<DoubleUnaryOperator> conditional = new ArrayList<>();
    for (int k = 0; k < forces.length; k++) {
      DoubleUnaryOperator force = model.transitions().get(k).force();
      Conditions early = Conditions.met(force, first, true);
      double late = Conditions.met(force, last, true).value();
      double least = Math.min(early.value(), late);
      for (int node = 0; node < NODES.size(); node++) {
        forces[k][node] = Conditions.met(force, start + length * NODES.node(node), true).value();
        least = Math.min(least, forces[k][node]);
      }
      double largest = Math.max(early.value(), late);
      double miss =
          Math.abs(dot(NODES.basis((first - start) / length), forces[k]) - early.value())
              + Math.abs(dot(NODES.basis((last - start) / length), forces[k]) - late);
      total += Math.max(largest, NODES.integral(forces[k]));
      if (!(least >= 0 && miss <= SMOOTH * largest && total * length <= LARGEST_HAZARD)) {
        return false;
      }
      if (!early.isEmpty()) {
        conditional.add(force);
      }
    }
    // A change of a condition may lie on the very edge of the range, so the search goes beyond it.
    double before = Math.max(earliest, start - SHORTEST_INTERVAL);
    try {
      return conditional.stream().allMatch(force -> Jumps.between(force, before, end).length == 0);
    } catch (LifeException tooManyJumps) {
      return false;
    }
  }

  /** Finds the slopes of one row at the nodes, by Picard iteration. */
  private boolean collocate(int origin, double[][] forces) {
    double[][] probabilities = new double[states][NODES.size()];
    Arrays.fill(probabilities[origin], 1);
    for (int round = 0; round < MOST_ROUNDS + states; round++) {
      double[][] flows = new double[states][NODES.size()];
      for (int k = 0; k < forces.length; k++) {
        MarkovModel.Transition move = model.transitions().get(k);
        for (int node = 0; node < NODES.size(); node++) {
          double flow = probabilities[move.from()][node] * forces[k][node];
          flows[move.from()][node] -= flow;
          flows[move.to()][node] += flow;
          slopes[node][origin * width + 2 * states + k] = flow;
        }
      }
      boolean settled = true;
      for (int state = 0; state < states; state++) {
        for (int node = 0; node < NODES.size(); node++) {
          double next =
              (state == origin ? 1 : 0) + (end - start) * NODES.integralTo(node, flows[state]);
          settled &= Math.abs(next - probabilities[state][node]) <= 1e-14 * Math.abs(next) + 1e-30;
          probabilities[state][node] = next;
          slopes[node][origin * width + state] = flows[state][node];
          slopes[node][origin * width + states + state] = next;
        }
      }
      if (settled) {
        for (int exit : model.exits(origin)) {
          for (int node = 0; node < NODES.size(); node++) {
            slopes[node][(origin + 1) * width - 1] += forces[exit][node];
          }
        }
        return true;
      }
    }
    return false;
  }
}
