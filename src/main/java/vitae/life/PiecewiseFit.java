package vitae.life;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Functions of time from 0 and of an age in a range, held as polynomials in time at each of the
 * range's nodes. Each piece is as long as accuracy allows. The fit ends where the functions have no
 * value, or are not smooth enough in age or between the given edges.
 */
abstract class PiecewiseFit extends PiecewisePolynomial {
  /** What {@link #sample} gives if only a shorter piece will do. */
  static final double[][] TOO_LONG = {};

  /** After an edge a function may change quickly, which the nodes of a long piece would miss. */
  private static final double FIRST_STEP = 0.5;

  private static final double SHORTEST_STEP = 0.002;
  private static final double LONGEST_STEP = 8;
  private static final int MOST_PIECES = 300;

  /** The error allowed in interpolating between ages, as {@link #roughness} measures it. */
  private static final double AGE_TOLERANCE = 1e-8;

  final AgeRange ages;
  private final double[] edges;
  private final double tolerance;
  private double step = FIRST_STEP;

  /**
   * Starts a fit with no pieces.
   *
   * @param edges ascending, the times at which the functions may jump or turn a corner
   * @param tolerance the most {@link #roughness} of a piece
   */
  PiecewiseFit(AgeRange ages, double[] edges, double tolerance) {
    this.ages = ages;
    this.edges = edges;
    this.tolerance = tolerance;
  }

  /**
   * The values at the nodes of the next piece, in the order of {@link Piece#polynomials}; or {@link
   * #TOO_LONG}; or null if they cannot be found.
   */
  abstract double @Nullable [][] sample(double from, double to);

  @Override
  final boolean advance() {
    boolean possible = step >= SHORTEST_STEP && size() < MOST_PIECES;
    if (possible) {
      tryNextPiece(reached());
    }
    return possible;
  }

  private void tryNextPiece(double reached) {
    double edge = Double.POSITIVE_INFINITY;
    for (int k = edges.length - 1; k >= 0 && edges[k] > reached + Times.TOLERANCE; k--) {
      edge = edges[k];
    }
    double to = edge - reached < 1.2 * step ? edge : reached + step;
    double width = to - reached;
    double[][] values = sample(reached, to);
    if (values == null || !isSmoothInAge(values)) {
      step = width > 2 * FIRST_STEP ? width / 2 : 0;
      return;
    }
    double[][] polynomials = new double[values.length][];
    double roughness = values.length == 0 ? 100 * tolerance : 0;
    for (int k = 0; k < values.length; k++) {
      polynomials[k] = NODES.coefficients(values[k]);
      roughness = Math.max(roughness, relativeRoughness(polynomials[k]));
    }
    double growth = 0.85 * Math.pow(tolerance / roughness, 1.0 / 9);
    if (!(roughness <= tolerance)) {
      step = width * Math.max(0.25, Math.min(0.75, growth));
      return;
    }
    add(to, polynomials);
    step =
        to == edge ? FIRST_STEP : Math.min(LONGEST_STEP, width * Math.max(1, Math.min(3, growth)));
  }

  private boolean isSmoothInAge(double[][] values) {
    double[] byAge = new double[ages.size()];
    for (int first = 0; first < values.length && byAge.length > 1; first += byAge.length) {
      for (int time = 0; time < NODES.size(); time += NODES.size() - 1) {
        for (int node = 0; node < byAge.length; node++) {
          byAge[node] = values[first + node][time];
        }
        if (!(relativeRoughness(NODES.coefficients(byAge)) <= AGE_TOLERANCE)) {
          return false;
        }
      }
    }
    return true;
  }

  /** It is relative to a value above 1. */
  private static double relativeRoughness(double[] polynomial) {
    return roughness(polynomial) / Math.max(1, Math.abs(polynomial[0]));
  }

  /** A function's value at a node's age, and at a time that has been reached. */
  final double at(int function, int node, double t) {
    Piece piece = piece(positionOf(t));
    return GaussNodes.atOfTen(piece.polynomials()[function * ages.size() + node], piece.share(t));
  }

  /** Likewise at the age that has these weights. */
  final double at(int function, double[] weights, double t) {
    Piece piece = piece(positionOf(t));
    double s = piece.share(t);
    double value = 0;
    for (int node = 0; node < weights.length; node++) {
      double[] polynomial = piece.polynomials()[function * weights.length + node];
      value += weights[node] * GaussNodes.atOfTen(polynomial, s);
    }
    return value;
  }

  /** Whether a whole piece could lie unseen between the nodes of a range that has been reached. */
  final boolean hasDetailWithin(double from, double to) {
    for (int k = positionOf(from); k < size() && piece(k).to() < to - Times.TOLERANCE; k++) {
      if (piece(k).from() > from + Times.TOLERANCE
          && piece(k).to() - piece(k).from() < (to - from) / 8
          && Arrays.binarySearch(edges, piece(k).to()) < 0) {
        return true;
      }
    }
    return false;
  }
}
