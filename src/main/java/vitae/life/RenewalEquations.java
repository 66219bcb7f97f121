package vitae.life;

import static vitae.life.GaussNodes.dot;
import static vitae.life.ValuePanel.NODES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * The value of a contract on a semi-Markov model. The value of entering state i at age e is
 *
 * <pre>
 * V_i(e) = ∫ v(e, y) S_i(e, y) [ b_i(y, y - e) + Σ_j μ_ij(y, y - e) (b_ij(y) + V_j(y)) ] dy
 * </pre>
 *
 * where S is the probability of staying, and b the payments. These equations are solved backward
 * from the end of the term, by collocation at the Gauss nodes of each {@link ValuePanel}. A panel
 * is split until the equations also hold just inside its ends, where a polynomial errs most. A life
 * at any age and duration then needs only its present {@link Spell}.
 */
final class RenewalEquations {
  /** The error allowed for each year of the term, as a share of the largest payment. */
  private static final double TOLERANCE = 1e-7;

  /** A shorter panel may err as much as one of this length, so that corners can be passed. */
  private static final double SHORT_PANEL = 0.02;

  /** So few lives enter a state within this time that the panel's error does not matter. */
  private static final double SHORTEST_PANEL = 2e-7;

  /** The yearly rate of entry that is assumed of a force that depends on duration. */
  private static final double ENTRY_RATE = 10;

  private static final int MOST_PANELS_A_YEAR = 2000;
  private static final int MOST_PART_YEAR_PANELS = 1000;

  /** A value of entering a state: what is known of it, and the weight of each unknown. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Equation(double known, double[] weights) {}

  private final MarkovModel model;
  private final StateContract contract;

  /** The states in which something may yet be paid. */
  private final int[] states;

  /** At position k, the panel that starts k + 1 years before the end. */
  private final List<ValuePanel> years = new ArrayList<>();

  /** The panels that start at ages between those. */
  private final Map<Double, ValuePanel> partYears = new HashMap<>();

  private int partYearPanels;

  RenewalEquations(MarkovModel model, StateContract contract) {
    this.model = model;
    this.contract = contract;
    boolean[] canPay = model.reaching(this::pays);
    states = IntStream.range(0, model.size()).filter(state -> canPay[state]).toArray();
  }

  private boolean pays(int state) {
    return switch (contract.kind()) {
      case RESERVE -> true;
      case ENDOWMENT -> contract.maturity().get(state) != 0;
      case ANNUITY, ANNUITY_DUE -> contract.income().at(state, 0) != 0;
      case INSURANCE ->
          Arrays.stream(model.exits(state)).anyMatch(exit -> contract.lump().at(exit, 0) != 0);
    };
  }

  /** The count of panels held, and at least 1. */
  int size() {
    return partYearPanels + (years.isEmpty() ? 1 : years.get(years.size() - 1).count);
  }

  /**
   * The value for a life of this age, before the end, that has been in its state for {@code since}
   * years. It leaves out whatever is due at this very age.
   */
  double value(int state, double age, double since) {
    if (Arrays.binarySearch(states, state) < 0) {
      return 0;
    }
    ValuePanel panel = panelFrom(age);
    double entry = Times.snap(panel.from - since);
    ValuePanel last = lastPanel(panel, state, entry + contract.waiting());
    Spell spell =
        model
            .durationCache()
            .spell(state, entry, panel.from, last == null ? contract.end() : last.to);
    double value = value(panel, spell, last, contract.leastDuration());
    if (!Double.isFinite(value / panel.accumulation)) {
      throw model.inaccurate(age);
    }
    return value / panel.accumulation;
  }

  /** Whole years back from the end are kept. No force or payment is read before the given age. */
  private ValuePanel panelFrom(double age) {
    double term = Times.snap(contract.end() - age);
    int whole = (int) term;
    while (years.size() < whole) {
      int done = years.size();
      double from = StateContract.canonical(contract.end() - done - 1);
      ValuePanel year = solve(from, done == 0 ? null : years.get(done - 1));
      // A payment's formula may itself have asked for a value of this contract.
      if (years.size() == done) {
        years.add(year);
      }
    }
    ValuePanel known = whole == 0 ? null : years.get(whole - 1);
    if (known != null && term - whole < StateContract.SAME_AGE) {
      return known;
    }
    ValuePanel first = partYears.get(age);
    if (first == null) {
      first = solve(age, known);
      if (partYearPanels > MOST_PART_YEAR_PANELS) {
        partYears.clear();
        partYearPanels = 0;
      }
      partYears.put(age, first);
      partYearPanels += first.count - (known == null ? 0 : known.count);
    }
    return first;
  }

  /** Adds panels for up to a year before {@code later}, back to the age {@code from}. */
  private ValuePanel solve(double from, @Nullable ValuePanel later) {
    double to = later == null ? contract.end() : later.from;
    List<Cohort> cohorts = new ArrayList<>();
    for (int state : states) {
      double reach = model.dependsOnDuration(state) ? contract.end() : to + contract.waiting() + 1;
      Cohort.Key key = new Cohort.Key(state, from, to, Math.min(contract.end(), reach));
      cohorts.add(model.durationCache().cohort(key));
    }
    PanelEdges edges =
        new PanelEdges(model, contract, cohorts.stream().map(Cohort::jumps).toList(), from, to);
    List<Double> ages = edges.descending();
    int most = (later == null ? 0 : later.count) + ages.size() + MOST_PANELS_A_YEAR;
    ValuePanel panel = cover(ages.get(1), to, later, cohorts, edges, most);
    for (double age : ages.subList(2, ages.size())) {
      panel = cover(age, panel.from, panel, cohorts, edges, most);
    }
    return panel;
  }

  private ValuePanel cover(
      double from,
      double to,
      @Nullable ValuePanel later,
      List<Cohort> cohorts,
      PanelEdges edges,
      int most) {
    ValuePanel panel = new ValuePanel(model, from, to, later);
    if (panel.count > most) {
      throw model.inaccurate(from);
    }
    if (!fit(panel, cohorts)) {
      double middle = edges.split(from, to);
      ValuePanel second = cover(middle, to, later, cohorts, edges, most);
      return cover(from, middle, second, cohorts, edges, most);
    }
    panel.complete();
    for (int k = 0; k < states.length; k++) {
      if (!model.dependsOnDuration(states[k])) {
        panel.afterWaiting[states[k]] = value(panel, cohorts.get(k).spell(from, to), panel, 0);
      }
    }
    return panel;
  }

  /** Fills in the panel, and tells whether it is accurate enough. */
  private boolean fit(ValuePanel panel, List<Cohort> cohorts) {
    double width = panel.to - panel.from;
    double inset = Math.min(0.25, Math.max(Cohort.CHECK, 2.5 * StateContract.SAME_AGE / width));
    double[] checks = width < SHORTEST_PANEL ? new double[0] : new double[] {inset, 1 - inset};
    double error = enterPayments(panel, checks);
    panel.readAmounts();
    int size = states.length * NODES.size();
    double[][] matrix = new double[size][];
    double[] known = new double[size];
    for (int row = 0; row < size; row++) {
      Equation equation =
          equation(panel, cohorts, row / NODES.size(), NODES.node(row % NODES.size()));
      known[row] = equation.known();
      matrix[row] = new double[size];
      GaussNodes.add(matrix[row], -1, equation.weights());
      matrix[row][row] += 1;
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(matrix, false)).getSolver();
    if (!solver.isNonSingular()) {
      if (checks.length == 0) {
        throw model.inaccurate(panel.from);
      }
      return false;
    }
    double[] values = solver.solve(new ArrayRealVector(known, false)).toArray();
    // An error counts once for each spell that a life starts within the panel.
    double spells = solver.solve(new ArrayRealVector(size, 1)).getLInfNorm();
    for (int k = 0; k < states.length; k++) {
      double entries = spells * Math.min(1, width * entryRate(states[k], panel.age(0.5)));
      for (int check = 0; check < checks.length && entries > 0; check++) {
        Equation equation = equation(panel, cohorts, k, checks[check]);
        double fitted = dot(NODES.basis(checks[check]), ofState(values, k));
        double miss = Math.abs(equation.known() + dot(equation.weights(), values) - fitted);
        error = Math.max(error, entries * miss);
      }
    }
    for (int move = 0; move < model.transitions().size(); move++) {
      int k = Arrays.binarySearch(states, model.transitions().get(move).to());
      if (k >= 0) {
        GaussNodes.add(panel.amounts[panel.transitionColumn(move)], 1, ofState(values, k));
      }
    }
    double scale = panel.largestPayment * panel.accumulation;
    return checks.length == 0 || error <= TOLERANCE * scale * Math.max(width, SHORT_PANEL);
  }

  private static double[] ofState(double[] values, int position) {
    return Arrays.copyOfRange(values, position * NODES.size(), (position + 1) * NODES.size());
  }

  private double entryRate(int state, double age) {
    double rate = 0;
    for (int move = 0; move < model.transitions().size(); move++) {
      MarkovModel.Transition transition = model.transitions().get(move);
      if (transition.to() == state) {
        rate += transition.byDuration() == null ? model.force(move, age, 0) : ENTRY_RATE;
      }
    }
    return rate;
  }

  /** Enters the panel's payments and interest, and gives their error at the points to check. */
  private double enterPayments(ValuePanel panel, double[] checks) {
    ValuePanel later = panel.next;
    double width = panel.to - panel.from;
    double delta = contract.rates().delta(panel.age(0.5));
    double atEnd = later == null ? 1 : later.accumulation;
    panel.accumulation = atEnd * Math.exp(delta * width);
    panel.accumulationFromDate =
        later == null || contract.dates().includes(panel.to) ? atEnd : later.accumulationFromDate;
    panel.largestPayment = later == null ? 0 : later.largestPayment;
    for (int state : states) {
      double waiting = contract.dueAfterWaiting(state, panel.to);
      double regardless = contract.dueRegardless(state, panel.to);
      panel.due[ValuePanel.waitingColumn(state)] = atEnd * waiting;
      panel.due[ValuePanel.regardlessColumn(state)] = atEnd * regardless;
      int perYear = later == null ? 1 : contract.dates().m();
      double largest = perYear * Math.max(Math.abs(waiting), Math.abs(regardless));
      panel.largestPayment = Math.max(panel.largestPayment, largest);
    }
    if (panel.age(0.5) < contract.dates().start()) {
      return 0;
    }
    for (int k = 0; k < NODES.size(); k++) {
      double[] amounts = payments(panel, NODES.node(k), delta);
      for (int column = 0; column < amounts.length; column++) {
        panel.amounts[column][k] = amounts[column];
        double size = Math.abs(amounts[column]) / panel.accumulation;
        panel.largestPayment = Math.max(panel.largestPayment, size);
      }
    }
    double error = 0;
    for (double s : checks) {
      double[] amounts = payments(panel, s, delta);
      double[] basis = NODES.basis(s);
      for (int column = 0; column < amounts.length; column++) {
        double miss = Math.abs(amounts[column] - dot(basis, panel.amounts[column]));
        error = Math.max(error, width * miss);
      }
    }
    return error;
  }

  /** By column, the continuous payments and lump sums at a share s of the way through a panel. */
  private double[] payments(ValuePanel panel, double s, double delta) {
    double age = panel.age(s);
    double accumulation = panel.accumulation * Math.exp(-delta * (age - panel.from));
    boolean onDates = contract.kind() == StateContract.Kind.INSURANCE && !contract.isContinuous();
    double[] amounts = new double[panel.amounts.length];
    for (int state : states) {
      if (contract.isContinuous()) {
        amounts[ValuePanel.waitingColumn(state)] = accumulation * contract.income().at(state, age);
        amounts[ValuePanel.regardlessColumn(state)] =
            -accumulation * contract.premium().at(state, age);
      }
      for (int exit : model.exits(state)) {
        amounts[panel.transitionColumn(exit)] =
            (onDates ? panel.accumulationFromDate : accumulation) * contract.lump().at(exit, age);
      }
    }
    return amounts;
  }

  /** The equation for entering the state at a position, at a share s of the way through a panel. */
  private Equation equation(ValuePanel panel, List<Cohort> cohorts, int position, double s) {
    double entry = panel.age(s);
    ValuePanel last = lastPanel(panel, states[position], entry + contract.waiting());
    Spell spell = cohorts.get(position).spell(entry, last == null ? contract.end() : last.to);
    double[] weights = new double[states.length * NODES.size()];
    for (int j = 0; j < spell.exits().length; j++) {
      int k = Arrays.binarySearch(states, model.transitions().get(spell.exits()[j]).to());
      if (k >= 0) {
        System.arraycopy(panel.exitWeights(spell, j), 0, weights, k * NODES.size(), NODES.size());
      }
    }
    return new Equation(value(panel, spell, last, contract.leastDuration()), weights);
  }

  /**
   * The panel after which a spell's duration ceases to matter, since its waiting is over by the
   * given age; null if the forces depend on duration.
   */
  private @Nullable ValuePanel lastPanel(ValuePanel first, int state, double waitedAt) {
    if (model.dependsOnDuration(state)) {
      return null;
    }
    ValuePanel last = first;
    while (last.to < waitedAt && last.next != null) {
      last = last.next;
    }
    return last;
  }

  /** The value of a spell that has been followed from {@code first} to the end of {@code last}. */
  private static double value(
      ValuePanel first, Spell spell, @Nullable ValuePanel last, double waiting) {
    ValuePanel rest = last == null ? null : last.next;
    return first.value(spell, waiting)
        + (rest == null ? 0 : spell.staying() * rest.afterWaiting[spell.state()]);
  }
}
