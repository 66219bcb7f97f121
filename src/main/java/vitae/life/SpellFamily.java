package vitae.life;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The present spells of lives whose ages lie in a range, and who have all been in one state for the
 * same time. The functions of the time from now are the probability of staying, and then the
 * density of each exit. The fit ends where a force jumps with age.
 */
final class SpellFamily extends PiecewiseFit {
  /** The position of the probability of staying among the functions. */
  static final int STAYING = 0;

  private static final double TOLERANCE = 1e-9;
  private static final double NEGLIGIBLE = 1e-15;

  /** The hazard that a force may hide between the end of a piece and the nearest node. */
  private static final double HIDDEN_HAZARD = 1e-7;

  private final MarkovModel model;
  private final int[] exits;
  private final double since;

  /** By the end of a piece, and then by age, the probability of staying so long. */
  private final Map<Double, double[]> stayingTo = new HashMap<>();

  /** The forces jump only at the durations {@code breaks}, which ascend. */
  SpellFamily(MarkovModel model, int state, AgeRange ages, double since, double[] breaks) {
    super(ages, earlier(model.dependsOnDuration(state) ? breaks : new double[0], since), TOLERANCE);
    this.model = model;
    this.exits = model.exits(state);
    this.since = since;
    double[] certain = new double[ages.size()];
    Arrays.fill(certain, 1);
    stayingTo.put(0.0, certain);
  }

  private static double[] earlier(double[] durations, double years) {
    double[] times = durations.clone();
    for (int k = 0; k < times.length; k++) {
      times[k] -= years;
    }
    return times;
  }

  @Override
  double @Nullable [][] sample(double from, double to) {
    return ReadAhead.attempt(model, () -> chances(from, to));
  }

  private double @Nullable [][] chances(double from, double to) {
    double[] before = stayingTo.getOrDefault(from, new double[0]);
    double[] after = new double[before.length];
    double[][] chances = new double[(1 + exits.length) * before.length][NODES.size()];
    boolean searched = false;
    for (int node = 0; node < before.length; node++) {
      if (before[node] < NEGLIGIBLE) {
        continue;
      }
      if (!searched && jumpsWithAge(from, to)) {
        return null;
      }
      double[] total = new double[NODES.size()];
      for (int j = 0; j < exits.length; j++) {
        double[] forces = chances[(1 + j) * before.length + node];
        for (int k = 0; k < forces.length; k++) {
          forces[k] = force(j, node, from + (to - from) * NODES.node(k));
          total[k] += forces[k];
        }
        boolean outermost = !searched || node == before.length - 1;
        if (outermost && before[node] * missAtEnds(j, node, from, to, forces) > HIDDEN_HAZARD) {
          return TOO_LONG;
        }
      }
      searched = true;
      double hazard = (to - from) * NODES.integral(total);
      if (hazard > 8 && before[node] > TOLERANCE / 100) {
        return TOO_LONG;
      }
      after[node] = before[node] * Math.exp(-hazard);
      for (int k = 0; k < total.length; k++) {
        double staying = before[node] * Math.exp((from - to) * NODES.integralTo(k, total));
        chances[node][k] = staying;
        for (int j = 0; j < exits.length; j++) {
          chances[(1 + j) * before.length + node][k] *= staying;
        }
      }
    }
    stayingTo.put(to, after);
    return chances;
  }

  private double force(int exit, int node, double t) {
    return model.force(exits[exit], ages.age(node) + t, since + t);
  }

  /** By how much a force leaves its polynomial just inside the ends, times the piece's length. */
  private double missAtEnds(int exit, int node, double from, double to, double[] forces) {
    double[] polynomial = NODES.coefficients(forces);
    double miss = 0;
    for (double t : new double[] {Jumps.inside(from, to), Jumps.inside(to, from)}) {
      miss += Math.abs(GaussNodes.at(polynomial, (t - from) / (to - from)) - force(exit, node, t));
    }
    return miss * (to - from);
  }

  /** Whether a force jumps at any age that the lives have between two times. */
  private boolean jumpsWithAge(double from, double to) {
    double duration = since + (from + to) / 2;
    double youngest = ages.from() + from;
    double oldest = ages.to() + to;
    for (int exit : exits) {
      DoubleUnaryOperator force = age -> model.force(exit, age, duration);
      if (Jumps.between(force, youngest, oldest).length > 0) {
        return true;
      }
      for (int age = Times.completed(youngest) + 1; age < oldest - Times.TOLERANCE; age++) {
        if (Spell.jumpsAt(force, age)) {
          return true;
        }
      }
    }
    return false;
  }
}
