package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;
import static vitae.life.SpellFamily.STAYING;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The equations of {@link ForwardEquations} for one life, on forces that may jump with age. They
 * are solved panel by panel along the {@link AgeGrid}. In its first few years the life has edges of
 * its own, at which its start is felt; all later panels are shared, and cost only products of the
 * matrices that they hold.
 */
final class GridEquations implements StateChances {
  /** The most roughness of a probability. */
  private static final double TOLERANCE = 1e-9;

  /** The most roughness of a rate, times the length of its panel. */
  private static final double RATE_TOLERANCE = 5e-10;

  private static final double SHORTEST_SPLIT = 1e-4;
  private static final int MOST_PANELS_A_PERIOD = 200;
  private static final int MOST_PASSES = 40;
  private static final int MOST_WAITING_PERIODS = 32;

  /** A probability of being alive that is too small to follow further. */
  private static final double NEGLIGIBLE = 3e-9;

  /** No greater probability may reach a closing period, whose spells are less accurate. */
  private static final double MOST_AT_CLOSING = 0.02;

  private final AgeGrid grid;
  private final MarkovModel model;
  private final int origin;
  private final double age;
  private final double since;
  private final PresentSpell present;

  /** By state, whether the life can enter it. */
  private final boolean[] entered;

  /** By state; null until needed. */
  private final @Nullable LifeSpells[] spells;

  /** By absorbing state, the rate of entry; null until needed. */
  private final @Nullable Fit[] absorptionRates;

  private final Entries entries;
  private final Map<Double, @Nullable Fit[]> probabilities =
      new LeastRecentlyUsed<>(MOST_WAITING_PERIODS);
  private final @Nullable Fit[] transitionRates;

  /** The age from which the life is certain to be in an absorbing state. */
  private double absorbedAt = Double.POSITIVE_INFINITY;

  GridEquations(AgeGrid grid, int origin, double age, double since) {
    this.grid = grid;
    this.model = grid.model;
    this.origin = origin;
    this.age = age;
    this.since = since;
    present = new PresentSpell(grid, origin, age, since);
    entered = model.enteredFrom(origin);
    spells = new LifeSpells[model.size()];
    absorptionRates = new Fit[model.size()];
    transitionRates = new Fit[model.transitions().size()];
    entries = new Entries();
  }

  @Override
  public AgeRange ages() {
    return new AgeRange(age, age);
  }

  @Override
  public PiecewisePolynomial probability(int state, double waiting) {
    @Nullable Fit[] byState = probabilities.get(waiting);
    if (byState == null) {
      byState = new Fit[model.size()];
      probabilities.put(waiting, byState);
    }
    Fit fit = byState[state];
    if (fit == null) {
      fit = new Probability(state, waiting);
      byState[state] = fit;
    }
    return fit;
  }

  @Override
  public PiecewisePolynomial transitionRate(int transition) {
    Fit fit = transitionRates[transition];
    if (fit == null) {
      fit = new Flow(List.of(transition), null);
      transitionRates[transition] = fit;
    }
    return fit;
  }

  private LifeSpells spells(int state) {
    LifeSpells inState = spells[state];
    if (inState == null) {
      inState = new LifeSpells(grid, state, state == origin ? present : null);
      spells[state] = inState;
    }
    return inState;
  }

  /** Whether the spells in a state are known up to an age. */
  private boolean knowsSpells(int state, double until) {
    if (model.canLeave()[state] || !entered[state]) {
      return entries.reaches(until - age);
    }
    Fit fit = absorptionRates[state];
    if (fit == null) {
      fit = new Flow(model.entries(StateProjection.ANY, state), spells(state));
      absorptionRates[state] = fit;
    }
    return fit.reaches(until - age);
  }

  /** One kernel, summed over the life's spells in its state. */
  private final class Term {
    final AgeGrid.Kernel kernel;
    private final SpellSum sum;

    Term(int state, int function, double waiting) {
      kernel = grid.kernel(state, function, waiting);
      sum = new SpellSum(grid, spells(state), kernel);
    }

    Term(int transition) {
      this(model.transitions().get(transition).from(), model.density(transition), 0);
    }

    /** Adds its values at a panel's nodes, from the entries known so far; false if it cannot. */
    boolean addTo(double[] values, AgePanel panel) {
      if (panel.from >= absorbedAt && model.canLeave()[kernel.state()]) {
        return true;
      }
      return sum.addTo(
          values, panel, (panel.from + panel.to) / 2 + since - age >= kernel.waiting());
    }

    /** Likewise, once the entries are known up to the end of the panel. */
    boolean addAllTo(double[] values, AgePanel panel) {
      return knowsSpells(kernel.state(), panel.to) && addTo(values, panel);
    }
  }

  /** Functions whose pieces are panels, each split until they are smooth in it. */
  private abstract class Fit extends PiecewisePolynomial {
    /** The panel of the last piece. */
    @Nullable AgePanel latest;

    private final double waiting;

    /** Ascending, the ages at which this life's start makes a function jump or bend sharply. */
    private final double[] ownEdges;

    /** The panels of the present period that are yet to be fitted. */
    private final Deque<AgePanel> pending = new ArrayDeque<>();

    private int period;
    private int sizeAllowed;
    private boolean failed;

    /**
     * Starts a fit with no pieces.
     *
     * @param direct whether the waiting follows straight on the end of the present spell
     */
    Fit(double waiting, boolean direct) {
      this.waiting = waiting;
      period = grid.breaks.period(age);
      NavigableSet<Double> edges = new TreeSet<>(List.of(age));
      for (int state = 0; state < model.size(); state++) {
        if (entered[state]) {
          for (double duration : grid.breaks.durations(state)) {
            edges.add(age + duration);
          }
        }
      }
      for (double duration : grid.breaks.durations(origin)) {
        if (duration > since) {
          edges.add(age + duration - since);
          edges.add(age + duration - since + (direct ? waiting : 0));
        }
      }
      edges.add(age + waiting);
      edges.add(age + Math.max(0, waiting - since));
      ownEdges = Times.unboxed(edges);
    }

    /** The polynomials on a panel; none if it is too long, or null if they cannot be found. */
    abstract double @Nullable [][] fit(AgePanel panel);

    /** Hears of each piece as it is added. */
    void accept(AgePanel panel, double[][] polynomials) {}

    @Override
    boolean advance() {
      if (failed) {
        return false;
      }
      if (pending.isEmpty()) {
        startPeriod();
        return true;
      }
      AgePanel panel = pending.getFirst();
      // If an exception stops the fit, its sums are left half made and must not be used.
      failed = true;
      double[][] polynomials = fit(panel);
      failed = false;
      pending.removeFirst();
      if (polynomials != null && polynomials != PiecewiseFit.TOO_LONG) {
        latest = panel;
        accept(panel, polynomials);
        add(panel.to - age, polynomials);
      } else if (polynomials == null
          || panel.to - panel.from < SHORTEST_SPLIT
          || size() > sizeAllowed) {
        failed = true;
      } else {
        AgePanel[] parts = parts(panel);
        pending.addFirst(parts[1]);
        pending.addFirst(parts[0]);
      }
      return !failed;
    }

    private void startPeriod() {
      sizeAllowed = size() + MOST_PANELS_A_PERIOD;
      for (AgePanel shared : grid.panels(period++, waiting)) {
        AgePanel rest = shared;
        for (int k = 0; k < ownEdges.length && ownEdges[k] < rest.to - AgeGrid.SAME_EDGE; k++) {
          if (ownEdges[k] > rest.from + AgeGrid.SAME_EDGE) {
            AgePanel[] parts = rest.split(ownEdges[k], false);
            if (k > 0) {
              pending.add(parts[0]);
            }
            rest = parts[1];
          }
        }
        if (rest.to - AgeGrid.SAME_EDGE > age) {
          pending.add(rest);
        }
      }
    }

    /** A panel is split at a shift from one of the life's own edges, if there is one in it. */
    private AgePanel[] parts(AgePanel panel) {
      double echo = Double.NaN;
      for (double edge : ownEdges) {
        echo = panel.nearerMiddle(echo, edge + waiting);
        for (double duration : grid.durations) {
          echo = panel.nearerMiddle(echo, edge + duration);
        }
      }
      return Double.isNaN(echo) ? grid.parts(panel, waiting) : panel.split(echo, false);
    }

    final double[][] ifSmooth(double[][] polynomials, double tolerance) {
      for (double[] polynomial : polynomials) {
        if (!(roughness(polynomial) <= tolerance)) {
          return PiecewiseFit.TOO_LONG;
        }
      }
      return polynomials;
    }
  }

  private final class Probability extends Fit {
    private final Term staying;
    private boolean extended;

    Probability(int state, double waiting) {
      super(waiting, !model.entries(origin, state).isEmpty());
      staying = new Term(state, STAYING, waiting);
    }

    @Override
    double @Nullable [][] fit(AgePanel panel) {
      double[] values = new double[NODES.size()];
      return staying.addAllTo(values, panel)
          ? ifSmooth(new double[][] {panel.polynomial(values)}, TOLERANCE)
          : null;
    }

    /** A date is read just after it is due, so the last value lasts a moment past the forces. */
    @Override
    boolean advance() {
      if (super.advance()) {
        return true;
      }
      double end = reached() + 2 * StateContract.SAME_AGE;
      double waited = staying.kernel.waiting() - since;
      if (extended || size() == 0 || Math.abs(waited - reached()) <= end - reached()) {
        return false;
      }
      double[] level = new double[NODES.size()];
      level[0] = GaussNodes.at(piece(size() - 1).polynomials()[0], 1);
      add(end, new double[][] {level});
      extended = true;
      return true;
    }
  }

  /** The total rate of some transitions. */
  private final class Flow extends Fit {
    private final List<Term> terms = new ArrayList<>();

    /** The spells that they start, if those are wanted. */
    private final @Nullable LifeSpells started;

    Flow(List<Integer> transitions, @Nullable LifeSpells started) {
      super(0, false);
      this.started = started;
      for (int transition : transitions) {
        terms.add(new Term(transition));
      }
    }

    @Override
    void accept(AgePanel panel, double[][] polynomials) {
      if (started != null) {
        started.add(panel, polynomials[0]);
      }
    }

    @Override
    double @Nullable [][] fit(AgePanel panel) {
      double[] values = new double[NODES.size()];
      for (Term term : terms) {
        if (!term.addAllTo(values, panel)) {
          return null;
        }
      }
      return ifSmooth(
          new double[][] {panel.polynomial(values)}, RATE_TOLERANCE / (panel.to - panel.from));
    }
  }

  /** The rates of entry into the states that the life can both enter and leave. */
  private final class Entries extends Fit {
    final int[] states = model.renewingFrom(origin);

    /** The transitions into those states. */
    private final List<Term> terms = new ArrayList<>();

    /** For each of those, the position of the state that it leads to. */
    private final int[] targets = new int[model.transitions().size()];

    Entries() {
      super(0, false);
      for (int target = 0; target < states.length; target++) {
        for (int transition : model.entries(StateProjection.ANY, states[target])) {
          targets[terms.size()] = target;
          terms.add(new Term(transition));
        }
      }
    }

    @Override
    void accept(AgePanel panel, double[][] polynomials) {
      for (int k = 0; k < states.length && panel.from < absorbedAt; k++) {
        spells(states[k]).add(panel, polynomials[k]);
      }
    }

    @Override
    double @Nullable [][] fit(AgePanel panel) {
      if (panel.from >= absorbedAt) {
        return new double[states.length][NODES.size()];
      }
      boolean first = latest == null || latest.period < panel.period;
      boolean crowded =
          first && grid.breaks.isClosing(panel.period) && !(alive() <= MOST_AT_CLOSING);
      double[][] rates = crowded ? null : solve(panel);
      if (rates == null && first && alive() <= NEGLIGIBLE) {
        absorbedAt = panel.from;
        return fit(panel);
      }
      return rates;
    }

    /** The probability of being in no absorbing state at the age reached; NaN if unknown. */
    private double alive() {
      AgePanel panel = latest;
      if (panel == null) {
        return 1;
      }
      double[] values = new double[NODES.size()];
      for (int state = 0; state < model.size(); state++) {
        if (model.canLeave()[state] && !new Term(state, STAYING, 0).addTo(values, panel)) {
          return Double.NaN;
        }
      }
      double[] polynomial = panel.polynomial(values);
      return Math.abs(GaussNodes.at(polynomial, 1)) + roughness(polynomial);
    }

    private double @Nullable [][] solve(AgePanel panel) {
      double[][] known = new double[states.length][NODES.size()];
      List<Renewal> renewals = new ArrayList<>();
      for (int k = 0; k < terms.size(); k++) {
        AgeGrid.Kernel kernel = terms.get(k).kernel;
        if (!terms.get(k).addTo(known[targets[k]], panel)) {
          return null;
        }
        if (entered[kernel.state()]) {
          double[] matrix = grid.matrix(kernel, panel, panel, AgePanel.SIZE);
          if (matrix == null) {
            return null;
          }
          renewals.add(
              new Renewal(Arrays.binarySearch(states, kernel.state()), targets[k], matrix));
        }
      }
      return iterate(panel, known, renewals);
    }

    /** Each pass counts the lives that make one more transition within the panel. */
    private double[][] iterate(AgePanel panel, double[][] known, List<Renewal> renewals) {
      double[][] rates = new double[states.length][NODES.size()];
      double[][] values = new double[states.length][NODES.size()];
      double tolerance = RATE_TOLERANCE / (panel.to - panel.from);
      for (int pass = 0; pass < MOST_PASSES; pass++) {
        boolean settled = true;
        for (int target = 0; target < states.length; target++) {
          double[] next = known[target].clone();
          for (Renewal renewal : renewals) {
            if (renewal.target() == target) {
              AgePanel.addProduct(next, renewal.matrix(), rates[renewal.source()]);
            }
          }
          for (int node = 0; node < next.length; node++) {
            settled &= Math.abs(next[node] - values[target][node]) <= tolerance / 100;
          }
          values[target] = next;
          rates[target] = panel.polynomial(next);
        }
        if (settled) {
          double[][] smooth = ifSmooth(rates, tolerance);
          for (int k = 0; k < smooth.length; k++) {
            smooth[k] = GaussNodes.shortened(smooth[k], tolerance / 10);
          }
          return smooth;
        }
      }
      return PiecewiseFit.TOO_LONG;
    }
  }

  /** Takes the rate of entry into one state, within a panel, to that into another. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Renewal(int source, int target, double[] matrix) {}
}
