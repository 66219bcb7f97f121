package vitae.life;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values by duration on forces that are smooth in age, from solutions of the {@link
 * ForwardEquations} that policies share. A value is NaN where this method does not suit, which
 * depends on the arguments alone and never on what is held.
 */
final class ForwardValues {
  /** No contract that ends later is valued here. */
  private static final int OLDEST_END = 150;

  /** Nor is one with more dates a year. */
  static final int MOST_DATES = 366;

  /** Up to this age, probabilities are usually smooth enough for ranges of ten years. */
  private static final int WORKING_AGE = 75;

  private static final int MOST_SOLUTIONS = 400;
  private static final int MOST_OF_ONE_LIFE = 16;

  private final MarkovModel model;
  private final SpellKernels kernels;

  private final Map<List<Double>, ForwardEquations> shared =
      new LeastRecentlyUsed<>(MOST_SOLUTIONS);
  private final Map<List<Double>, ForwardEquations> ofOneAge =
      new LeastRecentlyUsed<>(MOST_OF_ONE_LIFE);
  private final Map<StateContract, AccumulatedPayments> payments =
      new LeastRecentlyUsed<>(MOST_OF_ONE_LIFE);

  ForwardValues(MarkovModel model) {
    this.model = model;
    this.kernels = new SpellKernels(model);
  }

  /** Whether other policies are likely to have been in a state for exactly so long. */
  static boolean isUsual(double since) {
    return Times.isWhole(Times.snap(52 * since)) || Times.isWhole(Times.snap(12 * since));
  }

  /** As {@link RenewalEquations#value}. */
  double value(StateContract contract, int state, double age, double since) {
    SpellFamily entering = entering(state, age, since, contract.end());
    if (entering == null || contract.dates().m() > MOST_DATES || !entering.reaches(0)) {
      return Double.NaN;
    }
    AccumulatedPayments accumulated = payments.get(contract);
    if (accumulated == null) {
      accumulated = new AccumulatedPayments(model, contract, age);
      if (contract.kind() != StateContract.Kind.ENDOWMENT) {
        payments.put(contract, accumulated);
      }
    }
    double value = Double.NaN;
    if (isUsual(since)) {
      int widest = (contract.end() > WORKING_AGE ? 1 : 2) * SpellKernels.WIDTH;
      for (int width = widest; width >= SpellKernels.WIDTH && Double.isNaN(value); width /= 2) {
        value = accumulated.value(solution(state, since, age, width), age);
      }
    } else if (entering.reaches(contract.end() - age)) {
      value = accumulated.value(solution(state, since, age, 0), age);
    }
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** The probability that the present spell lasts t more years. */
  double staying(int state, double age, double since, double t) {
    SpellFamily entering = entering(state, age, since, age + t);
    if (entering == null || !entering.reaches(t)) {
      return Double.NaN;
    }
    SpellFamily spell = solution(state, since, age, 0).present();
    return spell.reaches(t)
        ? Math.max(0, Math.min(1, spell.at(SpellFamily.STAYING, 0, t)))
        : Double.NaN;
  }

  /** The spells that start at about this age; null if this method does not suit the life. */
  private @Nullable SpellFamily entering(int state, double age, double since, double end) {
    return end <= OLDEST_END && (since == 0 || kernels.hasKnownBreaks(state, age - since))
        ? kernels.entering(state, age)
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
          duration == 0 && width == SpellKernels.WIDTH ? kernels.entering(state, age) : null;
      if (present == null) {
        present = new SpellFamily(model, state, ages, duration, kernels.breaks());
      }
      solution = new ForwardEquations(model, kernels, state, duration, present);
      held.put(key, solution);
    }
    return solution;
  }

  /** An estimate of the memory taken. */
  long bytesHeld() {
    return 1_000_000 + 30_000L * model.size() * shared.size();
  }
}
