package vitae.life;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Values by duration from equations that are solved forward: by the {@link ForwardEquations} that
 * ranges of ages share if the forces are smooth in age, or else by one life's {@link
 * GridEquations}. A value is NaN where neither suits, which depends on the arguments alone and
 * never on what is held.
 */
final class ForwardValues {
  /** No contract that ends later is valued here. */
  private static final int OLDEST_END = 150;

  /** Nor is one with more dates a year. */
  static final int MOST_DATES = 366;

  /** Up to this age, probabilities are usually smooth enough for ranges of ten years. */
  private static final int WORKING_AGE = 75;

  /** With more durations at which a force jumps, a life has many panels of its own. */
  private static final int FEW_DURATIONS = 8;

  private static final int MOST_SOLUTIONS = 400;
  private static final int MOST_OF_ONE_LIFE = 16;

  private final MarkovModel model;
  private @Nullable SpellKernels kernels;
  private @Nullable AgeGrid grid;

  /** By birthday and then by the life's state, whether {@link #jumping} is known. */
  private final BitSet tried = new BitSet();

  private final BitSet jumping = new BitSet();

  private final Map<List<Double>, ForwardEquations> shared =
      new LeastRecentlyUsed<>(MOST_SOLUTIONS);
  private final Map<List<Double>, ForwardEquations> ofOneAge =
      new LeastRecentlyUsed<>(MOST_OF_ONE_LIFE);
  private final Map<List<Double>, GridEquations> sharedOnGrid =
      new LeastRecentlyUsed<>(MOST_SOLUTIONS);
  private final Map<List<Double>, GridEquations> ownOnGrid =
      new LeastRecentlyUsed<>(MOST_OF_ONE_LIFE);
  private final Map<StateContract, AccumulatedPayments> payments =
      new LeastRecentlyUsed<>(MOST_OF_ONE_LIFE);

  ForwardValues(MarkovModel model) {
    this.model = model;
  }

  /** Whether other policies are likely to have been in a state for exactly so long. */
  private static boolean isUsual(double since) {
    return Times.isWhole(Times.snap(52 * since)) || Times.isWhole(Times.snap(12 * since));
  }

  /**
   * Whether the life would need forward equations of its own, for its time in the state, that cost
   * more than its share of a backward solution.
   */
  boolean isSlowerThanBackward(StateContract contract, int state, double age, double since) {
    return !isUsual(since)
        && contract.isCommon()
        && (!jumpsWithAge(state, age, contract.end())
            || (Times.isWhole(age) && grid().durations.length > FEW_DURATIONS));
  }

  /** As {@link RenewalEquations#value}. */
  double value(StateContract contract, int state, double age, double since) {
    if (contract.end() > OLDEST_END || contract.dates().m() > MOST_DATES) {
      return Double.NaN;
    }
    AccumulatedPayments accumulated = payments.get(contract);
    if (accumulated == null) {
      accumulated = new AccumulatedPayments(model, contract, age);
      if (contract.kind() != StateContract.Kind.ENDOWMENT) {
        payments.put(contract, accumulated);
      }
    }
    boolean smooth = !jumpsWithAge(state, age, contract.end());
    double value =
        smooth ? onSmoothForces(accumulated, state, age, since, contract.end()) : Double.NaN;
    // On smooth forces, a backward solution that whole ages share costs less than the grid.
    boolean backward = smooth && Times.isWhole(age) && contract.isCommon();
    if (Double.isNaN(value) && !backward && suitsGrid(state, age, since)) {
      value = accumulated.value(onGrid(state, age, since), age);
    }
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private double onSmoothForces(
      AccumulatedPayments accumulated, int state, double age, double since, double end) {
    SpellFamily entering = entering(state, age, since);
    if (entering == null || !entering.reaches(isUsual(since) ? 0 : end - age)) {
      return Double.NaN;
    }
    if (!isUsual(since)) {
      return accumulated.value(solution(state, since, age, 0), age);
    }
    double value = Double.NaN;
    int widest = (end > WORKING_AGE ? 1 : 2) * SpellKernels.WIDTH;
    for (int width = widest; width >= SpellKernels.WIDTH && Double.isNaN(value); width /= 2) {
      value = accumulated.value(solution(state, since, age, width), age);
    }
    return value;
  }

  /** The probability that the present spell lasts t more years. */
  double staying(int state, double age, double since, double t) {
    if (age + t > OLDEST_END) {
      return Double.NaN;
    }
    double staying = Double.NaN;
    if (jumpsWithAge(state, age, age + t)) {
      if (suitsGrid(state, age, since)) {
        staying = new PresentSpell(grid(), state, age, since).staying(age + t);
      }
    } else {
      SpellFamily entering = entering(state, age, since);
      if (entering != null && entering.reaches(t)) {
        SpellFamily spell = solution(state, since, age, 0).present();
        staying = spell.reaches(t) ? spell.at(SpellFamily.STAYING, 0, t) : Double.NaN;
      }
    }
    return Math.max(0, Math.min(1, staying));
  }

  /**
   * Whether a force that a life may meet is seen to jump at a birthday of its term, or at the next.
   * This only chooses between methods, each of which looks for jumps itself.
   */
  private boolean jumpsWithAge(int state, double from, double to) {
    int first = Times.completed(from) + 1;
    for (int birthday = first; birthday == first || birthday < to; birthday++) {
      int key = birthday * model.size() + state;
      if (!tried.get(key)) {
        jumping.set(key, jumpsAt(state, birthday));
        tried.set(key);
      }
      if (jumping.get(key)) {
        return true;
      }
    }
    return false;
  }

  private boolean jumpsAt(int state, int birthday) {
    boolean[] met = model.enteredFrom(state);
    met[state] = true;
    for (int k = 0; k < model.transitions().size(); k++) {
      int move = k;
      DoubleUnaryOperator force = age -> model.force(move, age, ForceBreaks.OFF_CENTRE);
      if (met[model.transitions().get(move).from()]
          && !Boolean.FALSE.equals(
              ReadAhead.attempt(model, () -> Spell.jumpsAt(force, birthday)))) {
        return true;
      }
    }
    return false;
  }

  private boolean suitsGrid(int state, double age, double since) {
    return (age >= since || !model.dependsOnDuration(state)) && grid().suits();
  }

  private AgeGrid grid() {
    if (grid == null) {
      grid = new AgeGrid(model);
    }
    return grid;
  }

  private GridEquations onGrid(int state, double age, double since) {
    if (grid().makeRoom()) {
      sharedOnGrid.clear();
      ownOnGrid.clear();
    }
    double duration = StateContract.canonical(since);
    List<Double> key = List.of((double) state, age, duration);
    Map<List<Double>, GridEquations> held =
        Times.isWhole(age) && isUsual(since) ? sharedOnGrid : ownOnGrid;
    GridEquations solution = held.get(key);
    if (solution == null) {
      solution = new GridEquations(grid(), state, age, duration);
      held.put(key, solution);
    }
    return solution;
  }

  private SpellKernels kernels() {
    if (kernels == null) {
      kernels = new SpellKernels(model);
    }
    return kernels;
  }

  /** The spells that start at about this age; null if this method does not suit the life. */
  private @Nullable SpellFamily entering(int state, double age, double since) {
    return since == 0 || kernels().hasKnownBreaks(state, age - since)
        ? kernels().entering(state, age)
        : null;
  }

  /** The solution for the range of ages of this width; or for a width of 0, for the age alone. */
  private ForwardEquations solution(int state, double since, double age, int width) {
    AgeRange ages = width == 0 ? new AgeRange(age, age) : AgeRange.around(age, width);
    double duration = StateContract.canonical(since);
    List<Double> key = List.of((double) state, duration, ages.from(), ages.to());
    Map<List<Double>, ForwardEquations> held = width == 0 ? ofOneAge : shared;
    ForwardEquations solution = held.get(key);
    if (solution == null) {
      SpellFamily present =
          duration == 0 && width == SpellKernels.WIDTH ? kernels().entering(state, age) : null;
      if (present == null) {
        present = new SpellFamily(model, state, ages, duration, kernels().breaks());
      }
      solution = new ForwardEquations(model, kernels(), state, duration, present);
      held.put(key, solution);
    }
    return solution;
  }

  /** An estimate of the memory taken. */
  long bytesHeld() {
    return 1_000_000
        + 30_000L * model.size() * (shared.size() + sharedOnGrid.size() + ownOnGrid.size())
        + (grid == null ? 0 : grid.bytesHeld());
  }
}
