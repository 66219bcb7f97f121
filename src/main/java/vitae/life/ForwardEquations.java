package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;
import static vitae.life.SpellFamily.STAYING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import vitae.life.PiecewisePolynomial.Piece;

/**
 * The future of lives on a semi-Markov model, whose ages x lie in a range and who have all been in
 * one state for the same time. The rate of entry into state j after t years is
 *
 * <pre>
 * f_j(t) = g_j(t) + Σ_i ∫ f_i(t - z) k_ij(x + t, z) dz
 * </pre>
 *
 * where g is the density of leaving the present spell for j, and k that of leaving a spell in i for
 * j at duration z. These equations are solved by Gauss collocation. The probability of each state,
 * and the rate of each transition, are like integrals. None depends on interest or on payments, so
 * all policies in the range share them.
 */
final class ForwardEquations implements StateChances {
  private static final double TOLERANCE = 1e-8;

  /** Enough for the product of two polynomials whose last coefficients are next to nothing. */
  private static final GaussNodes PRODUCT_NODES = ValuePanel.PRODUCT_NODES;

  private static final int MOST_WAITING_PERIODS = 32;

  private final MarkovModel model;
  private final SpellKernels kernels;
  private final int origin;
  private final double since;
  private final SpellFamily present;
  private final AgeRange ages;

  /** By state, whether a life can enter it. */
  private final boolean[] entered;

  /** The states that a life can both enter and leave. */
  private final int[] renewing;

  /** The rates of entry into those states. */
  private final PiecewiseFit entries;

  /** By piece of those rates, and then in the order of their polynomials; NaN until needed. */
  private final List<double[]> inLaterSpells = new ArrayList<>();

  /** By waiting period, and then by state. */
  private final Map<Double, @Nullable PiecewiseFit[]> probabilities =
      new LeastRecentlyUsed<>(MOST_WAITING_PERIODS);

  private final @Nullable PiecewiseFit[] transitionRates;
  private final @Nullable PiecewiseFit[] absorptionRates;

  ForwardEquations(
      MarkovModel model, SpellKernels kernels, int origin, double since, SpellFamily present) {
    this.model = model;
    this.kernels = kernels;
    this.origin = origin;
    this.since = since;
    this.present = present;
    this.ages = present.ages;
    entered = model.enteredFrom(origin);
    renewing = model.renewingFrom(origin);
    entries = new Entries();
    transitionRates = new PiecewiseFit[model.transitions().size()];
    absorptionRates = new PiecewiseFit[model.size()];
  }

  SpellFamily present() {
    return present;
  }

  @Override
  public AgeRange ages() {
    return ages;
  }

  @Override
  public PiecewiseFit probability(int state, double waiting) {
    @Nullable PiecewiseFit[] byState = probabilities.get(waiting);
    if (byState == null) {
      byState = new PiecewiseFit[model.size()];
      probabilities.put(waiting, byState);
    }
    PiecewiseFit fit = byState[state];
    if (fit == null) {
      fit = new Probability(state, waiting);
      byState[state] = fit;
    }
    return fit;
  }

  @Override
  public PiecewiseFit transitionRate(int transition) {
    PiecewiseFit fit = transitionRates[transition];
    if (fit == null) {
      fit = new Flow(List.of(transition));
      transitionRates[transition] = fit;
    }
    return fit;
  }

  private PiecewiseFit absorptionRate(int state) {
    PiecewiseFit fit = absorptionRates[state];
    if (fit == null) {
      fit = new Flow(model.entries(StateProjection.ANY, state));
      absorptionRates[state] = fit;
    }
    return fit;
  }

  /**
   * The times at which a function may jump, or its first or second derivative. What happens in the
   * present spell is echoed later by each duration at which a force jumps, and by the waiting.
   */
  private double[] edges(double waiting) {
    NavigableSet<Double> times = new TreeSet<>();
    times.add(0.0);
    for (double duration : kernels.breaks()) {
      if (duration > since && model.dependsOnDuration(origin)) {
        Times.add(times, duration - since);
      }
    }
    for (int echo = 0; echo < 2; echo++) {
      for (double t : Times.unboxed(times)) {
        for (double duration : kernels.breaks()) {
          Times.add(times, t + duration);
        }
        if (echo == 1) {
          Times.add(times, t + waiting);
        }
      }
    }
    Times.add(times, Math.max(0, waiting - since));
    return Times.unboxed(times);
  }

  /**
   * The integral of a kernel, at a node's age after t years, times the rate of entry that many
   * years before, over the entries from a piece up to the time {@code latest}.
   *
   * @param kernel null for 1
   * @param series the position of the rate among the polynomials of each of its pieces
   */
  private double convolution(
      @Nullable PiecewiseFit kernel,
      int node,
      double t,
      PiecewiseFit rates,
      int series,
      int first,
      double latest) {
    double[] chance = new double[NODES.size()];
    chance[0] = 1;
    double[] weights = kernel == null ? chance : kernel.ages.weights(ages.age(node) + t);
    int next = kernel == null ? 0 : kernel.positionOf(t - latest);
    double low = t - latest;
    double spanStart = 0;
    double spanEnd = kernel == null ? t : low;
    double sum = 0;
    for (int position = rates.positionOf(latest); position >= first; position--) {
      Piece rate = rates.piece(position);
      while (low < t - rate.from()) {
        if (kernel != null && low >= spanEnd) {
          Piece span = kernel.piece(next++);
          span.polynomial(0, weights, chance);
          spanStart = span.from();
          spanEnd = span.to();
        }
        double high = Math.min(spanEnd, t - rate.from());
        sum +=
            (high - low)
                * PRODUCT_NODES.meanProductOfTens(
                    chance,
                    (low - spanStart) / (spanEnd - spanStart),
                    (high - low) / (spanEnd - spanStart),
                    rate.polynomials()[series],
                    rate.share(t - low),
                    (low - high) / (rate.to() - rate.from()));
        low = high;
      }
    }
    return sum;
  }

  /**
   * One of a {@link SpellFamily}'s functions, summed over the spells in a state that start after
   * now and up to the time {@code latest}; NaN if it cannot be found.
   */
  private double ofLaterSpells(int state, int function, int node, double t, double latest) {
    if (!entered[state] || latest <= 0) {
      return 0;
    }
    int position = Arrays.binarySearch(renewing, state);
    if (position < 0) {
      PiecewiseFit rates = absorptionRate(state);
      return rates.reaches(latest)
          ? convolution(null, node, t, rates, node, 0, latest)
          : Double.NaN;
    }
    if (!entries.reaches(latest)) {
      return Double.NaN;
    }
    // If duration does not matter, all the lives in the state at some time are like new entrants.
    int first = model.dependsOnDuration(state) ? 0 : entries.positionOf(latest);
    double longest = t - entries.piece(first).from();
    double age = ages.age(node) + t;
    PiecewiseFit kernel = kernels.atAge(state, function, age, longest);
    if (kernel == null) {
      return Double.NaN;
    }
    int series = position * ages.size() + node;
    double value = convolution(kernel, node, t, entries, series, first, latest);
    return first == 0
        ? value
        : value
            + enteredBefore(first, state, node, series)
                * kernel.at(0, kernel.ages.weights(age), longest);
  }

  /** The probability of being in a later spell in a state, as a piece of the entries starts. */
  private double enteredBefore(int piece, int state, int node, int series) {
    while (inLaterSpells.size() <= piece) {
      double[] unknown = new double[renewing.length * ages.size()];
      Arrays.fill(unknown, Double.NaN);
      inLaterSpells.add(unknown);
    }
    double[] known = inLaterSpells.get(piece);
    if (Double.isNaN(known[series])) {
      double t = entries.piece(piece).from();
      known[series] = ofLaterSpells(state, STAYING, node, t, t);
    }
    return known[series];
  }

  /** The rate of a transition after t years, from spells that start up to the time given. */
  private double flow(int transition, int node, double t, double latest) {
    int from = model.transitions().get(transition).from();
    int density = model.density(transition);
    return (from == origin ? present.at(density, node, t) : 0)
        + ofLaterSpells(from, density, node, t, latest);
  }

  /** One function, whose values need no equation to be solved. */
  private abstract class Explicit extends PiecewiseFit {
    Explicit(double waiting) {
      super(ForwardEquations.this.ages, edges(waiting), TOLERANCE);
    }

    abstract double value(int node, double t);

    @Override
    final double @Nullable [][] sample(double from, double to) {
      if (!present.reaches(to)) {
        return null;
      }
      if (present.hasDetailWithin(from, to)) {
        return TOO_LONG;
      }
      double[][] values = new double[ages.size()][NODES.size()];
      for (int node = 0; node < values.length; node++) {
        for (int k = 0; k < NODES.size(); k++) {
          values[node][k] = value(node, from + (to - from) * NODES.node(k));
          if (Double.isNaN(values[node][k])) {
            return null;
          }
        }
      }
      return values;
    }
  }

  private final class Probability extends Explicit {
    private final int state;
    private final double waiting;

    Probability(int state, double waiting) {
      super(waiting);
      this.state = state;
      this.waiting = waiting;
    }

    @Override
    double value(int node, double t) {
      return (state == origin && since + t >= waiting ? present.at(STAYING, node, t) : 0)
          + ofLaterSpells(state, STAYING, node, t, t - waiting);
    }
  }

  private final class Flow extends Explicit {
    private final List<Integer> transitions;

    Flow(List<Integer> transitions) {
      super(0);
      this.transitions = transitions;
    }

    @Override
    double value(int node, double t) {
      double sum = 0;
      for (int transition : transitions) {
        sum += flow(transition, node, t, t);
      }
      return sum;
    }
  }

  private final class Entries extends PiecewiseFit {
    Entries() {
      super(ForwardEquations.this.ages, edges(0), TOLERANCE);
    }

    @Override
    double @Nullable [][] sample(double from, double to) {
      if (!present.reaches(to)) {
        return null;
      }
      if (present.hasDetailWithin(from, to)) {
        return TOO_LONG;
      }
      double[][] values = new double[renewing.length * ages.size()][];
      for (int node = 0; node < ages.size(); node++) {
        double[][] equations = new double[renewing.length * NODES.size()][];
        for (int row = 0; row < equations.length; row++) {
          equations[row] = equation(row, node, from, to);
          if (Double.isNaN(equations[row][equations.length])) {
            return null;
          }
        }
        double[] rates = solved(equations);
        for (int k = 0; k < renewing.length; k++) {
          values[k * ages.size() + node] =
              Arrays.copyOfRange(rates, k * NODES.size(), (k + 1) * NODES.size());
        }
      }
      return values;
    }

    /** The coefficient of each unknown rate, by state and then by time, and last the right side. */
    private double[] equation(int row, int node, double from, double to) {
      int unknowns = renewing.length * NODES.size();
      double[] equation = new double[unknowns + 1];
      equation[row] = 1;
      double t = from + (to - from) * NODES.node(row % NODES.size());
      for (int move = 0; move < model.transitions().size(); move++) {
        MarkovModel.Transition transition = model.transitions().get(move);
        if (transition.to() != renewing[row / NODES.size()]) {
          continue;
        }
        equation[unknowns] += flow(move, node, t, from);
        int source = Arrays.binarySearch(renewing, transition.from());
        if (source >= 0) {
          double age = ages.age(node) + t;
          PiecewiseFit kernel =
              kernels.atAge(transition.from(), model.density(move), age, t - from);
          if (kernel == null) {
            equation[unknowns] = Double.NaN;
            break;
          }
          double[] weights = ownWeights(kernel, age, t - from, to - from);
          for (int k = 0; k < weights.length; k++) {
            equation[source * NODES.size() + k] -= weights[k];
          }
        }
      }
      return equation;
    }

    /** The weight of each node's rate in a convolution, so many years into a piece. */
    private double[] ownWeights(PiecewiseFit kernel, double age, double years, double width) {
      double[] byAge = kernel.ages.weights(age);
      double[] chance = new double[NODES.size()];
      double[] moments = new double[NODES.size()];
      for (int position = kernel.positionOf(years); position >= 0; position--) {
        Piece span = kernel.piece(position);
        span.polynomial(0, byAge, chance);
        double length = Math.min(span.to(), years) - span.from();
        for (int k = 0; k < PRODUCT_NODES.size(); k++) {
          double z = span.from() + length * PRODUCT_NODES.node(k);
          double density = GaussNodes.atOfTen(chance, span.share(z));
          double u = (years - z) / width - 0.5;
          double term = length * PRODUCT_NODES.weight(k) * density;
          for (int power = 0; power < moments.length; power += 2, term *= u * u) {
            moments[power] += term;
            moments[power + 1] += term * u;
          }
        }
      }
      return NODES.weightsOfMoments(moments);
    }
  }

  /** By Gaussian elimination with partial pivoting, which uses the equations up. */
  private static double[] solved(double[][] equations) {
    int size = equations.length;
    for (int pivot = 0; pivot < size; pivot++) {
      for (int row = pivot + 1; row < size; row++) {
        if (Math.abs(equations[row][pivot]) > Math.abs(equations[pivot][pivot])) {
          double[] larger = equations[row];
          equations[row] = equations[pivot];
          equations[pivot] = larger;
        }
      }
      for (int row = pivot + 1; row < size; row++) {
        double multiple = equations[row][pivot] / equations[pivot][pivot];
        if (multiple != 0) {
          GaussNodes.add(equations[row], -multiple, equations[pivot]);
        }
      }
    }
    double[] unknowns = new double[size];
    for (int row = size - 1; row >= 0; row--) {
      double rest = GaussNodes.dot(unknowns, equations[row]);
      unknowns[row] = (equations[row][size] - rest) / equations[row][row];
    }
    return unknowns;
  }
}
