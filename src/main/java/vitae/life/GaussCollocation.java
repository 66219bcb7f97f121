package vitae.life;

import static vitae.life.GaussNodes.add;
import static vitae.life.GaussNodes.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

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

  /** The most that a state's forces, or that of interest, times the length may come to. */
  private static final double LARGEST_HAZARD = 0.5;

  /** By what share a force may miss its polynomial just inside an end of the range. */
  private static final double SMOOTH = 1e-10;

  private static final int MOST_ROUNDS = 40;
  private static final int MOST_RATES = 16;

  private static final double[] NONE = {};

  /** The solution at one force of interest, whose parts are empty until they are needed. */
  private static final class AtRate {
    final double delta;

    /** By entry, and then by node, the mean slope since the start; none if it is always 0. */
    double[][] meanSlopes = {};

    /** The rows for the whole range. */
    double @Nullable [] whole;

    AtRate(double delta) {
      this.delta = delta;
    }
  }

  private final MarkovModel model;
  private final int states;
  private final int width;
  private final double start;
  private final double end;

  /** The start of the range that was first halved. */
  private final double earliest;

  /** For each entry of a {@link Kolmogorov} solution at no interest, its slopes at the nodes. */
  private final double[][] slopes;

  /** The entries whose slopes are not all 0. */
  private final int[] changing;

  private final boolean solved;
  private final List<AtRate> rates = new ArrayList<>();
  private final List<GaussCollocation> halves = new ArrayList<>();

  /** Whether {@link #isRegular} is known to hold. */
  private boolean regular;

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
    this.slopes = new double[states * width][];
    Arrays.fill(slopes, NONE);
    double[][] forces = new double[model.transitions().size()][NODES.size()];
    boolean suits = end - start >= SHORTEST_INTERVAL && readForces(forces);
    for (int origin = 0; origin < states && suits; origin++) {
      suits = collocate(origin, forces);
    }
    this.solved = suits;
    int[] entries = new int[slopes.length];
    int count = 0;
    for (int entry = 0; entry < entries.length; entry++) {
      if (slopes[entry].length > 0 && GaussNodes.dot(slopes[entry], slopes[entry]) != 0) {
        entries[count++] = entry;
      }
    }
    this.changing = Arrays.copyOf(entries, count);
  }

  /**
   * The rows of a {@link Kolmogorov} solution between two ages, which must not be changed; null if
   * the ages or the forces do not suit this method.
   */
  double @Nullable [] solve(double from, double to, double delta) {
    return to - from >= SHORTEST_INTERVAL && to <= end ? rows(from, to, delta) : null;
  }

  /** Whether the forces are smooth and moderate all through the range. */
  boolean isRegular() {
    regular =
        regular
            || solved
            || (!halves().isEmpty() && halves.get(0).isRegular() && halves.get(1).isRegular());
    return regular;
  }

  /** Whether one polynomial gives the solution all through the range, at this force of interest. */
  boolean isOnePolynomial(double delta) {
    return solved && Math.abs(delta) * (end - start) <= LARGEST_HAZARD;
  }

  /** The weights for {@link #changes} to a point of a whole year of age, from 0 to 1. */
  static double[] weightsInYear(double point) {
    return weights(point, point);
  }

  /**
   * For a range that {@link #isOnePolynomial}, the change from its start in some columns of a
   * {@link Kolmogorov} solution, by state at the start. It is linear in the weights, so one call
   * can sum over many ages.
   */
  double[] changes(double[] weights, double delta, int firstColumn, int columns) {
    double[][] means = meanSlopes(atRate(delta));
    double[] changes = new double[states * columns];
    for (int origin = 0; origin < states; origin++) {
      for (int column = 0; column < columns; column++) {
        double[] slope = means[origin * width + firstColumn + column];
        if (slope.length > 0) {
          changes[origin * columns + column] = GaussNodes.dotOfTens(weights, slope);
        }
      }
    }
    return changes;
  }

  /** Likewise the square matrix of probabilities from the start to the age of these weights. */
  double[] probabilities(double[] weights, double delta) {
    double[] matrix = changes(weights, delta, 0, states);
    for (int state = 0; state < states; state++) {
      matrix[state * states + state] += 1;
    }
    return matrix;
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

  private double @Nullable [] rows(double from, double to, double delta) {
    AtRate rate = atRate(delta);
    boolean whole = from == start && to == end;
    if (whole && rate.whole != null) {
      return rate.whole;
    }
    double[] rows =
        isOnePolynomial(delta) ? fromPolynomial(from, to, rate) : fromHalves(from, to, delta);
    if (whole) {
      rate.whole = rows;
    }
    return rows;
  }

  private double @Nullable [] fromHalves(double from, double to, double delta) {
    if (halves().isEmpty()) {
      return null;
    }
    double middle = halves.get(0).end;
    if (to <= middle || from >= middle) {
      return halves.get(to <= middle ? 0 : 1).rows(from, to, delta);
    }
    double[] first = halves.get(0).rows(from, middle, delta);
    double[] second = first == null ? null : halves.get(1).rows(middle, to, delta);
    if (first == null || second == null) {
      return null;
    }
    double discount = Math.exp(-delta * (middle - from));
    double[] rows = first.clone();
    for (int row = 0; row < rows.length; row += width) {
      Arrays.fill(rows, row, row + states, 0);
      for (int state = 0; state < states; state++) {
        double reached = first[row + state];
        int next = state * width;
        addRow(rows, row, reached, second, next, states);
        addRow(rows, row + states, discount * reached, second, next + states, width - 1 - states);
      }
      rows[row + width - 1] += second[row + width - 1];
    }
    return rows;
  }

  private double[] fromPolynomial(double from, double to, AtRate rate) {
    double[][] means = meanSlopes(rate);
    double[] before = weightsTo(from);
    double[] weights = weightsTo(to);
    for (int node = 0; node < weights.length; node++) {
      weights[node] -= before[node];
    }
    double[] rows = new double[states * width];
    for (int entry : changing) {
      rows[entry] = GaussNodes.dotOfTens(weights, means[entry]);
    }
    if (from > start) {
      divide(rows, width - 1, probabilities(before, rate.delta));
    }
    double accumulation = Math.exp(rate.delta * (from - start));
    for (int state = 0; state < states; state++) {
      rows[state * width + state] += 1;
      for (int k = state * width + states; k < (state + 1) * width - 1; k++) {
        rows[k] *= accumulation;
      }
    }
    return rows;
  }

  /** The weight of each node's mean slope in the change from the start to an age. */
  private double[] weightsTo(double age) {
    return weights((age - start) / (end - start), age - start);
  }

  private static double[] weights(double share, double time) {
    double[] weights = NODES.basis(share);
    for (int node = 0; node < weights.length; node++) {
      weights[node] *= time;
    }
    return weights;
  }

  /**
   * Multiplies the first columns of a row for each state by the inverse of a matrix of
   * probabilities, which is used up. Its diagonal dominates, so Gauss-Jordan elimination needs no
   * pivoting, and an impossible move keeps a probability of exactly 0.
   */
  void divide(double[] rows, int columns, double[] matrix) {
    int stride = rows.length / states;
    for (int pivot = 0; pivot < states; pivot++) {
      double inverse = 1 / matrix[pivot * states + pivot];
      for (int row = 0; row < states; row++) {
        double multiple = row == pivot ? 0 : -inverse * matrix[row * states + pivot];
        addRow(rows, row * stride, multiple, rows, pivot * stride, columns);
        addRow(matrix, row * states, multiple, matrix, pivot * states, states);
      }
    }
    for (int row = 0; row < states; row++) {
      double inverse = 1 / matrix[row * states + row];
      for (int k = row * stride; k < row * stride + columns; k++) {
        rows[k] *= inverse;
      }
    }
  }

  static void addRow(double[] sums, int at, double multiple, double[] terms, int first, int count) {
    if (multiple != 0) {
      for (int k = 0; k < count; k++) {
        sums[at + k] += multiple * terms[first + k];
      }
    }
  }

  private AtRate atRate(double delta) {
    for (AtRate rate : rates) {
      if (rate.delta == delta) {
        return rate;
      }
    }
    if (rates.size() >= MOST_RATES) {
      rates.clear();
    }
    AtRate rate = new AtRate(delta);
    rates.add(rate);
    return rate;
  }

  private double[][] meanSlopes(AtRate rate) {
    if (rate.meanSlopes.length == 0) {
      rate.meanSlopes = meanSlopes(rate.delta);
    }
    return rate.meanSlopes;
  }

  private double[][] meanSlopes(double delta) {
    double[] discounts = new double[NODES.size()];
    for (int node = 0; node < discounts.length; node++) {
      discounts[node] = Math.exp(-delta * (end - start) * NODES.node(node));
    }
    double[][] means = new double[slopes.length][];
    Arrays.fill(means, NONE);
    for (int entry : changing) {
      double[] slope = slopes[entry].clone();
      boolean discounted = entry % width >= states && entry % width < width - 1;
      for (int node = 0; node < slope.length && discounted; node++) {
        slope[node] *= discounts[node];
      }
      means[entry] = new double[slope.length];
      for (int upTo = 0; upTo < slope.length; upTo++) {
        means[entry][upTo] = NODES.integralTo(upTo, slope) / NODES.node(upTo);
      }
    }
    return means;
  }

  /** The range may reach beyond a policy's term, so a force that has no value is no error here. */
  private boolean readForces(double[][] forces) {
    double length = end - start;
    double first = Jumps.inside(start, end);
    double last = Jumps.inside(end, start);
    double[] leaving = new double[states];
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
      int from = model.transitions().get(k).from();
      leaving[from] += Math.max(largest, NODES.integral(forces[k]));
      if (!(least >= 0 && miss <= SMOOTH * largest && leaving[from] * length <= LARGEST_HAZARD)) {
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
    double[][] changes = new double[states][NODES.size()];
    double[][] flows = new double[forces.length][NODES.size()];
    Arrays.fill(probabilities[origin], 1);
    boolean settled = model.exits(origin).length == 0;
    for (int round = 0; round < MOST_ROUNDS + states && !settled; round++) {
      for (double[] change : changes) {
        Arrays.fill(change, 0);
      }
      for (int k = 0; k < forces.length; k++) {
        MarkovModel.Transition move = model.transitions().get(k);
        for (int node = 0; node < NODES.size(); node++) {
          flows[k][node] = probabilities[move.from()][node] * forces[k][node];
          changes[move.from()][node] -= flows[k][node];
          changes[move.to()][node] += flows[k][node];
        }
      }
      settled = true;
      for (int state = 0; state < states; state++) {
        settled &= integrate(probabilities[state], state == origin ? 1 : 0, changes[state]);
      }
    }
    int row = origin * width;
    System.arraycopy(changes, 0, slopes, row, states);
    System.arraycopy(probabilities, 0, slopes, row + states, states);
    System.arraycopy(flows, 0, slopes, row + 2 * states, flows.length);
    slopes[row + width - 1] = new double[NODES.size()];
    for (int exit : model.exits(origin)) {
      add(slopes[row + width - 1], 1, forces[exit]);
    }
    return settled;
  }

  /** Sets a state's probabilities from their slopes, and tells whether they have settled. */
  private boolean integrate(double[] probabilities, double first, double[] changes) {
    boolean settled = true;
    for (int node = 0; node < probabilities.length; node++) {
      double next = first + (end - start) * NODES.integralTo(node, changes);
      settled &= Math.abs(next - probabilities[node]) <= 1e-14 * Math.abs(next) + 1e-30;
      probabilities[node] = next;
    }
    return settled;
  }
}
