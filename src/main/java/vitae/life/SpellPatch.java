package vitae.life;

import static vitae.life.ForceBreaks.INSET;
import static vitae.life.PiecewisePolynomial.NODES;
import static vitae.life.PiecewisePolynomial.roughness;
import static vitae.life.SpellFamily.STAYING;

import java.util.function.DoubleUnaryOperator;

/**
 * The spells in a state that start between two ages, from one {@link Line} of attained ages to the
 * next. Its functions are those of a {@link SpellFamily}. Each is a polynomial in the share u of
 * the way through the ages at entry, and the share s of the way from the lower line to the upper.
 */
final class SpellPatch {
  /** An attained age for each spell: those of the first and the last, and linear between. */
  record Line(double first, double last) {
    double at(double u) {
      return first + u * (last - first);
    }

    Line halfwayTo(Line other) {
      return new Line((first + other.first) / 2, (last + other.last) / 2);
    }
  }

  /** What came of an attempt to fit a patch. */
  enum Fit {
    ACCURATE,
    TOO_LONG,
    TOO_WIDE,
    /** A force has no value, or has a condition that changes with age. */
    UNSUITED
  }

  /** Integrates over ages at entry. */
  static final GaussNodes RULE = new GaussNodes(5);

  /** The most steepness over which that rule errs by far less than the polynomials may. */
  private static final double STEEPEST = 0.7;

  /** The share of the tolerance that each term dropped from a polynomial may take. */
  private static final double DROPPED = 0.02;

  /** So few lives are left that the forces are not read. */
  private static final double NEGLIGIBLE = 1e-15;

  /** How far a corner is checked from the first or last age at entry, as a share u. */
  private static final double CORNER = 1e-4;

  /** So many times the tolerance may be missed at one point, since the nodes met it. */
  private static final double SPOT_CHECK = 50;

  final Line lower;
  final Line upper;

  /** By node of the ages at entry, the probability of staying up to the upper line. */
  final double[] stayingAtEnd = new double[NODES.size()];

  private final MarkovModel model;
  private final int[] exits;
  private final double from;
  private final double to;

  /** By function, and then by power of u - 1/2 as far as it matters, a polynomial in s. */
  private final double[][][] polynomials;

  /**
   * The eighth root of the roughness in s, and in u, over the tolerance. It is in proportion to the
   * length of the range.
   */
  private double steepnessInTime;

  private double steepnessInEntry;

  /** A patch of the spells that start between two ages, which is yet to be fitted. */
  SpellPatch(MarkovModel model, int state, double from, double to, Line lower, Line upper) {
    this.model = model;
    this.exits = model.exits(state);
    this.from = from;
    this.to = to;
    this.lower = lower;
    this.upper = upper;
    polynomials = new double[1 + exits.length][0][];
  }

  /** The most years that a spell spends in the patch. */
  double length() {
    return Math.max(upper.first - lower.first, upper.last - lower.last);
  }

  /** A function at the share u of the ages at entry, and at an attained age. */
  double at(int function, double u, double age) {
    double s = share(u, age);
    double[][] rows = polynomials[function];
    double value = 0;
    for (int power = rows.length - 1; power >= 0; power--) {
      value = value * (u - 0.5) + GaussNodes.at(rows[power], s);
    }
    return value;
  }

  /**
   * Into how many equal parts a range of u must be cut, for {@link #RULE} to integrate over each.
   */
  int parts(double age, double low, double high) {
    if (steepnessInTime + steepnessInEntry < STEEPEST) {
      return 1;
    }
    double change = Math.abs(share(low, age) - share(high, age));
    return 1
        + (int)
            ((steepnessInTime * Math.min(1, change) + steepnessInEntry * (high - low)) / STEEPEST);
  }

  private double share(double u, double age) {
    double low = lower.at(u);
    double years = upper.at(u) - low;
    return (age - low) / (years > 1e-13 ? years : 1e-13);
  }

  /**
   * Fills in a function at an attained age, at the five nodes of {@link #RULE} in a range of u.
   * They are written out so that the processor works on all at once.
   */
  void atNodes(int function, double age, double low, double width, double[] values) {
    double u0 = low + width * RULE.node(0);
    double u1 = low + width * RULE.node(1);
    double u2 = low + width * RULE.node(2);
    double u3 = low + width * RULE.node(3);
    double u4 = low + width * RULE.node(4);
    double s0 = share(u0, age) - 0.5;
    double s1 = share(u1, age) - 0.5;
    double s2 = share(u2, age) - 0.5;
    double s3 = share(u3, age) - 0.5;
    double s4 = share(u4, age) - 0.5;
    double v0 = 0;
    double v1 = 0;
    double v2 = 0;
    double v3 = 0;
    double v4 = 0;
    double[][] rows = polynomials[function];
    for (int power = rows.length - 1; power >= 0; power--) {
      double[] row = rows[power];
      double p0 = 0;
      double p1 = 0;
      double p2 = 0;
      double p3 = 0;
      double p4 = 0;
      for (int k = row.length - 1; k >= 0; k--) {
        p0 = p0 * s0 + row[k];
        p1 = p1 * s1 + row[k];
        p2 = p2 * s2 + row[k];
        p3 = p3 * s3 + row[k];
        p4 = p4 * s4 + row[k];
      }
      v0 = v0 * (u0 - 0.5) + p0;
      v1 = v1 * (u1 - 0.5) + p1;
      v2 = v2 * (u2 - 0.5) + p2;
      v3 = v3 * (u3 - 0.5) + p3;
      v4 = v4 * (u4 - 0.5) + p4;
    }
    values[0] = v0;
    values[1] = v1;
    values[2] = v2;
    values[3] = v3;
    values[4] = v4;
  }

  /** Adds the polynomial in s of lives whose ages at entry have these moments of u - 1/2. */
  void addTo(double[] polynomial, int function, double[] moments) {
    double[][] rows = polynomials[function];
    for (int power = 0; power < rows.length; power++) {
      for (int k = 0; k < rows[power].length; k++) {
        polynomial[k] += moments[power] * rows[power][k];
      }
    }
  }

  /** An estimate of the memory taken. */
  int bytesHeld() {
    int bytes = 300;
    for (double[][] rows : polynomials) {
      bytes += 80 * rows.length;
    }
    return bytes;
  }

  /**
   * Reads the forces, and checks the polynomials against them.
   *
   * @param staying by node, the probability of staying up to the lower line
   * @param tolerance the most roughness in s, as a probability
   * @param widthTolerance likewise in u
   */
  Fit fit(double[] staying, double tolerance, double widthTolerance) {
    if (largest(staying) < NEGLIGIBLE) {
      return Fit.ACCURATE;
    }
    double[][][] values = new double[polynomials.length][NODES.size()][NODES.size()];
    double roughest = 0;
    for (int node = 0; node < NODES.size(); node++) {
      double hazard = sample(values, node, staying[node]);
      if (!(hazard <= 8) && staying[node] > tolerance / 100) {
        return Fit.TOO_LONG;
      }
      for (int function = 0; function < values.length; function++) {
        values[function][node] = NODES.coefficients(values[function][node]);
        roughest = Math.max(roughest, weight(function) * roughness(values[function][node]));
      }
      if (!(roughest <= tolerance)) {
        return Fit.TOO_LONG;
      }
    }
    steepnessInTime = Math.pow(roughest / tolerance, 0.125);
    for (int function = 0; function < values.length; function++) {
      if (!interpolates(
          function, values[function], tolerance / weight(function), widthTolerance / tolerance)) {
        return Fit.TOO_WIDE;
      }
    }
    for (int exit = 0; exit < exits.length; exit++) {
      Fit checked = check(exit, SPOT_CHECK * Math.max(tolerance, widthTolerance));
      if (checked != Fit.ACCURATE) {
        return checked;
      }
    }
    return Fit.ACCURATE;
  }

  static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** What turns a function's error into a probability. */
  private double weight(int function) {
    return function == STAYING ? 1 : length();
  }

  /** Fills in each function's values along one node's spell, and gives its hazard. */
  private double sample(double[][][] values, int node, double staying) {
    double u = NODES.node(node);
    double entry = from + u * (to - from);
    double low = lower.at(u);
    double years = upper.at(u) - low;
    double[] total = new double[NODES.size()];
    for (int exit = 0; exit < exits.length; exit++) {
      double[] forces = values[1 + exit][node];
      for (int k = 0; k < forces.length; k++) {
        double age = low + years * NODES.node(k);
        forces[k] = read(exit, age, age - entry);
        total[k] += forces[k];
      }
    }
    for (int k = 0; k < total.length; k++) {
      values[STAYING][node][k] = staying * Math.exp(-years * NODES.integralTo(k, total));
      for (int exit = 0; exit < exits.length; exit++) {
        values[1 + exit][node][k] *= values[STAYING][node][k];
      }
    }
    double hazard = years * NODES.integral(total);
    stayingAtEnd[node] = staying * Math.exp(-hazard);
    return hazard;
  }

  /** Forms a function from the polynomials of the nodes' spells, if it is smooth enough in u. */
  private boolean interpolates(int function, double[][] byNode, double tolerance, double margin) {
    double[][] rows = NODES.coefficients(byNode);
    double[] last = new double[NODES.size()];
    last[8] = bound(rows[8]);
    last[9] = bound(rows[9]);
    if (!(roughness(last) <= margin * tolerance)) {
      return false;
    }
    steepnessInEntry = Math.max(steepnessInEntry, Math.pow(roughness(last) / tolerance, 0.125));
    // A term is dropped with the rest of its Chebyshev polynomial, which errs least.
    int count = rows.length;
    while (count > 1 && Math.scalb(bound(rows[count - 1]), 3 - 2 * count) < DROPPED * tolerance) {
      count--;
      for (int power = count % 2; power < count; power += 2) {
        GaussNodes.add(rows[power], -GaussNodes.CHEBYSHEV[count][power], rows[count]);
      }
    }
    polynomials[function] = new double[count][];
    for (int power = 0; power < count; power++) {
      polynomials[function][power] =
          GaussNodes.shortened(rows[power], Math.scalb(DROPPED * tolerance, power));
    }
    return true;
  }

  /** No less than the size of a polynomial between 0 and 1. */
  private static double bound(double[] polynomial) {
    double bound = 0;
    for (int power = polynomial.length - 1; power >= 0; power--) {
      bound = bound / 2 + Math.abs(polynomial[power]);
    }
    return bound;
  }

  /**
   * Looks for a jump that the nodes have missed. The diagonal from the latest entry on the lower
   * line to the earliest on the upper passes every duration, and is searched for conditions. One on
   * the duration may change there if the force keeps to its polynomial; none on an age may.
   */
  private Fit check(int exit, double tolerance) {
    for (int corner = 0; corner < 4; corner++) {
      double u = corner < 2 ? CORNER : 1 - CORNER;
      if (upper.at(u) - lower.at(u) > INSET && !isClose(exit, u, corner % 2, tolerance)) {
        return Fit.TOO_LONG;
      }
    }
    if (model.transitions().get(exits[exit]).byDuration() == null) {
      DoubleUnaryOperator force = age -> model.force(exits[exit], age, 0);
      return changes(force, lower.first, upper.last) ? Fit.UNSUITED : Fit.ACCURATE;
    }
    DoubleUnaryOperator diagonal = Conditions.withoutSteps(s -> force(exit, 1 - s, s));
    double[] changes = Jumps.roughly(diagonal, CORNER, 1 - CORNER);
    boolean suits = true;
    for (int k = 0; k <= changes.length && changes.length > 0; k++) {
      double s = ((k == 0 ? 0 : changes[k - 1]) + (k == changes.length ? 1 : changes[k])) / 2;
      suits &= isClose(exit, 1 - s, s, tolerance) && !changesWithAge(exit, s);
    }
    for (double s : new double[] {CORNER, Jumps.SHARE, 1 - CORNER}) {
      suits &= !changesWithAge(exit, s);
    }
    return suits ? Fit.ACCURATE : Fit.UNSUITED;
  }

  private boolean isClose(int exit, double u, double s, double tolerance) {
    double age = age(u, s);
    double force = force(exit, u, s);
    double miss = Math.abs(at(1 + exit, u, age) - at(STAYING, u, age) * force);
    // A great force magnifies the error that the probability of staying is allowed.
    return Double.isFinite(force) && miss <= tolerance * (1 / length() + force);
  }

  /** Whether a condition changes within the patch, at the duration of a point on the diagonal. */
  private boolean changesWithAge(int exit, double s) {
    double duration = age(1 - s, s) - (to - s * (to - from));
    double youngest = from + duration;
    double oldest = to + duration;
    // At this duration the earliest entrants may lie below the patch, and the latest above it.
    if (lower.first > youngest) {
      youngest += (to - from) * crossing(lower, duration);
    }
    if (upper.last < oldest) {
      oldest -= (to - from) * (1 - crossing(upper, duration));
    }
    DoubleUnaryOperator force = age -> model.force(exits[exit], age, duration);
    return changes(force, youngest, oldest);
  }

  private static boolean changes(DoubleUnaryOperator force, double youngest, double oldest) {
    return oldest - youngest > 3 * INSET
        && Jumps.roughly(force, youngest + INSET, oldest - INSET).length > 0;
  }

  /** The share u of the spell that has lasted so long on a line. */
  private double crossing(Line line, double duration) {
    return (line.first - from - duration) / (line.first - from - (line.last - to));
  }

  /**
   * Whether the polynomials also serve a spell that starts at the very first age. A condition such
   * as {@code x - z <= 45} puts it with those that start earlier.
   */
  boolean holdsForFirstEntry(double tolerance) {
    boolean holds = true;
    for (int exit = 0; exit < exits.length && upper.first - lower.first > 2 * INSET; exit++) {
      holds &= polynomials[STAYING].length == 0 || isClose(exit, 0, Jumps.SHARE, tolerance);
    }
    return holds;
  }

  private double age(double u, double s) {
    double years = upper.at(u) - lower.at(u);
    double inset = Math.min(INSET, years / 4);
    return lower.at(u) + Math.max(inset, Math.min(years - inset, s * years));
  }

  private double force(int exit, double u, double s) {
    double age = age(u, s);
    return read(exit, age, age - (from + u * (to - from)));
  }

  /** A force, at an age that is kept from being taken for the birthday that follows it. */
  private double read(int exit, double age, double duration) {
    return model.force(exits[exit], Math.min(age, Math.floor(lower.at(0.5)) + 1 - INSET), duration);
  }
}
