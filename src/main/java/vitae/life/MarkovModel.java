package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * States, and the force of each transition between them. The model is semi-Markov if a force
 * depends on the duration in the state as well as on attained age.
 */
public final class MarkovModel {
  /**
   * A move between two states, given by their positions.
   *
   * @param force by attained age, at duration 0
   * @param byDuration by attained age and duration, if the force depends on both
   */
  public record Transition(
      int from, int to, DoubleUnaryOperator force, @Nullable DoubleBinaryOperator byDuration) {
    /** With a force by attained age alone. */
    public Transition(int from, int to, DoubleUnaryOperator force) {
      this(from, to, force, null);
    }

    /** With a force by attained age and duration. */
    public static Transition withDuration(int from, int to, DoubleBinaryOperator force) {
      return new Transition(from, to, age -> force.applyAsDouble(age, 0), force);
    }

    private double at(double age, double duration) {
      return byDuration == null
          ? force.applyAsDouble(age)
          : byDuration.applyAsDouble(age, duration);
    }
  }

  /** Writes into {@code slope} the rate at which each of {@code y} changes, given the forces. */
  interface Equations {
    void slope(double age, double[] forces, double[] y, double[] slope);
  }

  /** The key of a solution. It is looked up often, so its methods are written out. */
  private record Interval(double from, double to, double delta) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Interval that
          && Double.compare(from, that.from) == 0
          && Double.compare(to, that.to) == 0
          && Double.compare(delta, that.delta) == 0;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(from * Math.PI + to * Math.E + delta);
    }
  }

  /**
   * A solution, with the intervals beside it that were last asked for straight after it. Most
   * requests go on from the one before, and so need no search.
   */
  private static final class Solved {
    final double from;
    final double to;
    final double delta;
    final Kolmogorov solution;
    @Nullable Solved earlier;
    @Nullable Solved later;

    Solved(double from, double to, double delta, Kolmogorov solution) {
      this.from = from;
      this.to = to;
      this.delta = delta;
      this.solution = solution;
    }
  }

  private static final int CACHE_SIZE = 4000;
  private static final int MOST_RESERVES = 128;
  private static final int MOST_BENEFITS = 48;
  private static final int MOST_AGES = 50_000;

  /** The length, in years, of the end of a year of age in which a force may be unbounded. */
  private static final double EDGE = 1e-6;

  /** A force times a time, at which the probability of staying is lost in rounding. */
  private static final double CERTAIN = 50;

  private final String name;
  private final List<String> states;
  private final List<Transition> transitions;
  private final Map<Interval, Solved> solved = new HashMap<>();
  private final Map<Integer, GaussCollocation> years = new HashMap<>();
  private final Map<Double, double[]> forcesByAge = new HashMap<>();
  private final Map<Interval, double[]> forceJumps = new HashMap<>();
  private final Map<Double, MarkovModel> byLastAge = new HashMap<>();

  private final Map<ReserveSolution.Terms, ReserveSolution> reserves =
      new LeastRecentlyUsed<>(MOST_RESERVES);
  private final Map<BenefitYears.Terms, BenefitYears> benefits =
      new LeastRecentlyUsed<>(MOST_BENEFITS);

  /** By birthday, the probabilities over one year, two years and so on. */
  private final Map<Integer, List<double[]>> wholeYears = new HashMap<>();

  private final Predicate<RuntimeException> noValue;
  private final int[][] exits;
  private final boolean[] canLeave;
  private final boolean[] dependsOnDuration;
  private @Nullable Solved latest;
  private @Nullable MarkovModel withoutTransitions;
  private @Nullable DurationCache durationCache;
  private @Nullable ForwardValues forwardValues;

  /**
   * No transition may lead from a state to itself, or be given twice.
   *
   * @param noValue tells whether what a force has thrown means only that it has no value there
   */
  public MarkovModel(
      String name,
      List<String> states,
      List<Transition> transitions,
      Predicate<RuntimeException> noValue) {
    this.noValue = noValue;
    this.name = name;
    this.states = List.copyOf(states);
    this.transitions = List.copyOf(transitions);
    exits = new int[states.size()][0];
    canLeave = new boolean[states.size()];
    dependsOnDuration = new boolean[states.size()];
    for (int k = 0; k < transitions.size(); k++) {
      int from = transitions.get(k).from();
      exits[from] = Arrays.copyOf(exits[from], exits[from].length + 1);
      exits[from][exits[from].length - 1] = k;
      canLeave[from] = true;
      dependsOnDuration[from] |= transitions.get(k).byDuration() != null;
    }
  }

  /** The names of the states, by position. */
  public List<String> names() {
    return states;
  }

  /** The transitions, in the order given. */
  public List<Transition> transitions() {
    return transitions;
  }

  int size() {
    return states.size();
  }

  /** Whether any force depends on the duration in its state. */
  public boolean dependsOnDuration() {
    for (boolean depends : dependsOnDuration) {
      if (depends) {
        return true;
      }
    }
    return false;
  }

  boolean dependsOnDuration(int state) {
    return dependsOnDuration[state];
  }

  /** The positions of the transitions out of a state. */
  int[] exits(int state) {
    return exits[state];
  }

  /** Those into a state from {@code source}, which may be {@link StateProjection#ANY}. */
  List<Integer> entries(int source, int state) {
    List<Integer> entries = new ArrayList<>();
    for (int k = 0; k < transitions.size(); k++) {
      Transition move = transitions.get(k);
      if (move.to() == state && (source == StateProjection.ANY || move.from() == source)) {
        entries.add(k);
      }
    }
    return entries;
  }

  /** The position of a transition's density among the functions of a {@link SpellFamily}. */
  int density(int transition) {
    return 1 + Arrays.binarySearch(exits[transitions.get(transition).from()], transition);
  }

  /** By state, whether a life that is now in {@code origin} can enter it. */
  boolean[] enteredFrom(int origin) {
    boolean[] entered = new boolean[size()];
    for (int pass = 0; pass < size(); pass++) {
      for (Transition move : transitions) {
        entered[move.to()] |= move.from() == origin || entered[move.from()];
      }
    }
    return entered;
  }

  /** Ascending, the states that such a life can both enter and leave. */
  int[] renewingFrom(int origin) {
    boolean[] entered = enteredFrom(origin);
    int[] renewing = new int[size()];
    int count = 0;
    for (int state = 0; state < size(); state++) {
      if (entered[state] && canLeave[state]) {
        renewing[count++] = state;
      }
    }
    return Arrays.copyOf(renewing, count);
  }

  /** By state, whether there is a way out. */
  boolean[] canLeave() {
    return canLeave;
  }

  DurationCache durationCache() {
    if (durationCache == null) {
      durationCache = new DurationCache(this);
    }
    return durationCache;
  }

  ForwardValues forwardValues() {
    if (forwardValues == null) {
      forwardValues = new ForwardValues(this);
    }
    return forwardValues;
  }

  boolean meansNoValue(RuntimeException thrown) {
    return noValue.test(thrown);
  }

  /** The force from one state to another; 0 where there is no such transition. */
  public double force(int from, int to, Status life, double duration) {
    double age = ageOf(life);
    return transitions.stream()
        .filter(move -> move.from() == from && move.to() == to)
        .mapToDouble(move -> force(move, age, duration))
        .sum();
  }

  /** The force of the transition at a position. */
  double force(int transition, double age, double duration) {
    return force(transitions.get(transition), age, duration);
  }

  private double force(Transition move, double age, double duration) {
    double force = move.at(age, duration);
    if (!(force >= 0)) {
      String when =
          exact(age) + (move.byDuration() == null ? "" : " and duration " + exact(duration));
      throw new LifeException(
          "in `%s`, the force of `%s -> %s` is %s at age %s, but cannot be negative"
              .formatted(name, states.get(move.from()), states.get(move.to()), exact(force), when),
          "check its formula, or limit it with `max(0, ...)`");
    }
    return force;
  }

  double ageOf(Status status) {
    if (status instanceof Status.Life life && life.mortality() == null) {
      return life.attainedAge();
    }
    throw new LifeException(
        "`" + name + "` follows one age on its own forces, not several lives or another mortality",
        "give an age; for two lives, give the model a state for each set of survivors");
  }

  /** For each state, whether a life in it can ever be in one of the targets. */
  boolean[] reaching(IntPredicate target) {
    boolean[] reaches = new boolean[size()];
    for (int state = 0; state < size(); state++) {
      reaches[state] = target.test(state);
    }
    addStatesThatReach(reaches);
    return reaches;
  }

  /** Marks each state from which a life can come to one that is marked. */
  void addStatesThatReach(boolean[] marked) {
    for (int pass = 1; pass < marked.length; pass++) {
      for (int k = 0; k < transitions.size(); k++) {
        marked[transitions.get(k).from()] |= marked[transitions.get(k).to()];
      }
    }
  }

  /** The same model with every force zero. */
  MarkovModel withoutTransitions() {
    if (withoutTransitions == null) {
      withoutTransitions = with(move -> new Transition(move.from(), move.to(), age -> 0));
    }
    return withoutTransitions;
  }

  /** The same model with every force zero from a birthday on. */
  MarkovModel endingAt(double birthday) {
    double last = birthday - 2 * Times.TOLERANCE;
    return byLastAge.computeIfAbsent(
        birthday,
        key ->
            with(
                move ->
                    move.byDuration() == null
                        ? new Transition(move.from(), move.to(), x -> x > last ? 0 : move.at(x, 0))
                        : Transition.withDuration(
                            move.from(), move.to(), (x, z) -> x > last ? 0 : move.at(x, z))));
  }

  /** The Markov model in which the duration is a function of the attained age. */
  MarkovModel withDuration(DoubleUnaryOperator duration) {
    return with(
        move ->
            new Transition(
                move.from(), move.to(), age -> force(move, age, duration.applyAsDouble(age))));
  }

  private MarkovModel with(UnaryOperator<Transition> change) {
    return new MarkovModel(name, states, transitions.stream().map(change).toList(), noValue);
  }

  /** The refusal of a value by duration. */
  LifeException inaccurate(double age) {
    return new LifeException(
        "the equations of `%s` cannot be solved accurately near age %s"
            .formatted(name, exact(Math.rint(age * 100) / 100)),
        "look there for a force that is above 10,000 a year, has no finite integral or swings"
            + " wildly, or give a term that stops short of it");
  }

  ReserveSolution reserves(ReserveSolution.Terms terms) {
    ReserveSolution solution = reserves.get(terms);
    if (solution == null) {
      solution = new ReserveSolution(terms);
      reserves.put(terms, solution);
    }
    return solution;
  }

  BenefitYears benefit(BenefitYears.Terms terms) {
    BenefitYears benefit = benefits.get(terms);
    if (benefit == null) {
      benefit = new BenefitYears(this, terms);
      benefits.put(terms, benefit);
    }
    return benefit;
  }

  /**
   * The probabilities from a birthday to each later one, by state then and by state later. They
   * cover at least so many years, or else stop at a year whose forces are not smooth and moderate,
   * or once all lives are in absorbing states.
   */
  List<double[]> wholeYears(int birthday, int count) {
    List<double[]> known = wholeYears.computeIfAbsent(birthday, key -> new ArrayList<>());
    for (int age = birthday + known.size(); known.size() < count; age++) {
      if ((!known.isEmpty() && areAllAbsorbed(known.get(known.size() - 1)))
          || !year(age).isRegular()) {
        break;
      }
      Kolmogorov year = between(age, age + 1, 0);
      known.add(
          known.isEmpty() ? year.probabilities() : year.following(known.get(known.size() - 1)));
    }
    return known;
  }

  private boolean areAllAbsorbed(double[] probabilities) {
    for (int k = 0; k < probabilities.length; k++) {
      if (canLeave[k % size()] && probabilities[k] > StateProjection.NEGLIGIBLE) {
        return false;
      }
    }
    return true;
  }

  /** An estimate of the memory that the solutions take. */
  public long bytesHeld() {
    long bytes =
        400L * solved.size()
            + 100L * forcesByAge.size()
            + 20_000L * (years.size() + reserves.size() + benefits.size())
            + 5000L * wholeYears.size()
            + (forwardValues == null ? 0 : forwardValues.bytesHeld())
            + (durationCache == null ? 0 : durationCache.bytesHeld());
    for (MarkovModel shorter : byLastAge.values()) {
      bytes += shorter.bytesHeld();
    }
    return bytes;
  }

  /** Frees the solutions, which are worked out again, to the last digit, if they are needed. */
  public void forgetSolutions() {
    for (Map<?, ?> held :
        List.of(
            solved, years, forcesByAge, forceJumps, byLastAge, reserves, benefits, wholeYears)) {
      held.clear();
    }
    latest = null;
    withoutTransitions = null;
    durationCache = null;
    forwardValues = null;
  }

  /** The solution for a year of age, which all ages within it and all rates of interest share. */
  GaussCollocation year(int age) {
    GaussCollocation year = years.get(age);
    if (year == null) {
      year = new GaussCollocation(this, age, age + 1);
      years.put(age, year);
    }
    return year;
  }

  /** What happens between two ages with no birthday between them. */
  Kolmogorov between(double from, double to, double delta) {
    // Ages that differ by rounding share a solution, unless it is so short that this would show.
    double low = to - from > 0.01 ? StateContract.canonical(from) : from;
    double high = to - from > 0.01 ? StateContract.canonical(to) : to;
    Solved before = latest;
    Solved found = before == null ? null : low < before.from ? before.earlier : before.later;
    if (found == null || found.from != low || found.to != high || found.delta != delta) {
      found = solved(new Interval(low, high, delta));
      if (before != null && before.from == high) {
        before.earlier = found;
      } else if (before != null && before.to == low) {
        before.later = found;
      }
    }
    latest = found;
    return found.solution;
  }

  private Solved solved(Interval interval) {
    Solved found = solved.get(interval);
    if (found == null) {
      Kolmogorov solution = new Kolmogorov(this, interval.from(), interval.to(), interval.delta());
      found = new Solved(interval.from(), interval.to(), interval.delta(), solution);
      if (solved.size() >= CACHE_SIZE) {
        solved.clear();
      }
      solved.put(interval, found);
    }
    return found;
  }

  /**
   * Solves forward or backward between two ages, from each jump of a force or payment to the next.
   */
  double[] solve(Equations equations, double[] start, double from, double to) {
    double low = Math.min(from, to);
    double high = Math.max(from, to);
    double[] noForces = new double[transitions.size()];
    DoubleUnaryOperator payments =
        age -> {
          equations.slope(age, noForces, start, new double[start.length]);
          return 0;
        };
    double[] ofForces = forceJumps(low, high);
    double[] ofPayments = Jumps.between(payments, low, high);
    double[] jumps = Arrays.copyOf(ofForces, ofForces.length + ofPayments.length);
    System.arraycopy(ofPayments, 0, jumps, ofForces.length, ofPayments.length);
    Arrays.sort(jumps);
    double[] values = start;
    double age = from;
    for (int k = 0; k < jumps.length; k++) {
      double next = jumps[from < to ? k : jumps.length - 1 - k];
      values = solveSmooth(equations, values, age, next);
      age = next;
    }
    return solveSmooth(equations, values, age, to);
  }

  private double[] forceJumps(double low, double high) {
    Interval interval = new Interval(low, high, 0);
    double[] jumps = forceJumps.get(interval);
    if (jumps == null) {
      jumps =
          transitions.stream()
              .flatMapToDouble(move -> Arrays.stream(Jumps.between(move.force(), low, high)))
              .toArray();
      if (forceJumps.size() >= CACHE_SIZE) {
        forceJumps.clear();
      }
      forceJumps.put(interval, jumps);
    }
    return jumps;
  }

  /**
   * In the last year of a table a force grows without bound, and the lives left at its very edge
   * all make that transition.
   */
  private double[] solveSmooth(Equations equations, double[] start, double from, double to) {
    Ode.Equations smooth = (age, y, slope) -> equations.slope(age, forces(age), y, slope);
    double edge = Math.max(from, to) - EDGE;
    double[] last =
        Times.isWhole(Math.max(from, to)) && Math.abs(to - from) > 2 * EDGE
            ? closingForces(edge)
            : null;
    if (last == null) {
      return across(smooth, start, from, to);
    }
    Ode.Equations closing = (age, y, slope) -> equations.slope(age, last, y, slope);
    return from < to
        ? across(closing, across(smooth, start, from, edge), edge, to)
        : across(smooth, across(closing, start, from, edge), edge, to);
  }

  private double[] forces(double age) {
    double[] forces = forcesByAge.get(age);
    if (forces == null) {
      forces = new double[transitions.size()];
      for (int k = 0; k < forces.length; k++) {
        forces[k] = force(k, age, 0);
      }
      if (forcesByAge.size() >= MOST_AGES) {
        forcesByAge.clear();
      }
      forcesByAge.put(age, forces);
    }
    return forces;
  }

  /** Level forces for the edge, with the unbounded ones made certain; null if there are none. */
  private double @Nullable [] closingForces(double edge) {
    double[] forces = forces(edge).clone();
    int[] unbounded =
        IntStream.range(0, forces.length)
            .filter(
                k ->
                    forces[k] * EDGE > 0.01
                        && forces[k] > 1.5 * force(transitions.get(k), edge - EDGE, 0))
            .toArray();
    double least = Arrays.stream(unbounded).mapToDouble(k -> forces[k]).min().orElse(1);
    for (int k : unbounded) {
      forces[k] *= CERTAIN / (least * EDGE);
    }
    return unbounded.length == 0 ? null : forces;
  }

  private double[] across(Ode.Equations equations, double[] start, double from, double to) {
    double[] end = Ode.across(equations, start, from, to);
    if (end == null) {
      throw new LifeException(
          "the equations of `%s` cannot be solved between ages %s and %s"
              .formatted(name, exact(from), exact(to)),
          "keep each force below 10,000 a year there, or give a term that stops short of it");
    }
    return end;
  }
}
