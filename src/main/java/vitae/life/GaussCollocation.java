package vitae.life;

import static vitae.life.GaussNodes.dot;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Solves Kolmogorov's equations where the forces are smooth and moderate, by Gauss collocation of
 * order 12 over steps of up to three months. That takes a small part of the time of the adaptive
 * method, which matters when each policy has ages or interest of its own.
 */
final class GaussCollocation {
  private static final GaussNodes NODES = ValuePanel.NODES;
  private static final double LONGEST_STEP = 0.25;
  private static final double SHORTEST_STEP = 1e-4;

  /** The most that the forces and interest, times a step, may come to. */
  private static final double LARGEST_HAZARD = 0.5;

  /** By what share a force may miss its polynomial just inside an end of a step. */
  private static final double SMOOTH = 1e-10;

  private static final int MOST_ROUNDS = 40;

  private final MarkovModel model;
  private final int states;
  private final double from;
  private final double delta;

  /** By transition, at the nodes of the step. */
  private final double[][] forces;

  private GaussCollocation(MarkovModel model, double from, double delta) {
    this.model = model;
    this.states = model.size();
    this.from = from;
    this.delta = delta;
    this.forces = new double[model.transitions().size()][NODES.size()];
  }

  /**
   * Advances the rows of a {@link Kolmogorov} solution between two ages. False, with the rows
   * unusable, if the forces do not suit this method.
   */
  static boolean solve(MarkovModel model, double[] rows, double from, double to, double delta) {
    int steps = (int) Math.ceil((to - from) / LONGEST_STEP);
    double length = (to - from) / steps;
    if (!(length >= SHORTEST_STEP)) {
      return false;
    }
    GaussCollocation method = new GaussCollocation(model, from, delta);
    for (int step = 0; step < steps; step++) {
      double start = from + step * length;
      if (!method.readForces(start, length) || !method.advance(rows, start, length)) {
        return false;
      }
    }
    return true;
  }

  private boolean readForces(double start, double length) {
    double first = Jumps.inside(start, start + length);
    double last = Jumps.inside(start + length, start);
    double[] atFirst = NODES.basis((first - start) / length);
    double[] atLast = NODES.basis((last - start) / length);
    double total = Math.abs(delta);
    for (int k = 0; k < forces.length; k++) {
      DoubleUnaryOperator force = model.transitions().get(k).force();
      Conditions early = Conditions.met(force, first, true);
      double late = Conditions.met(force, last, true).value();
      // A change of a condition may lie on the very edge of a step, so the search goes beyond it.
      if (!(early.value() >= 0 && late >= 0)
          || (!early.isEmpty()
              && Jumps.between(force, Math.max(from, start - SHORTEST_STEP), start + length).length
                  > 0)) {
        return false;
      }
      for (int node = 0; node < NODES.size(); node++) {
        forces[k][node] = model.force(k, start + length * NODES.node(node), 0);
      }
      double largest = Math.max(early.value(), late);
      double miss =
          Math.abs(dot(atFirst, forces[k]) - early.value())
              + Math.abs(dot(atLast, forces[k]) - late);
      if (!(miss <= SMOOTH * largest)) {
        return false;
      }
      total += Math.max(largest, NODES.integral(forces[k]));
    }
    return total * length <= LARGEST_HAZARD;
  }

  private boolean advance(double[] rows, double start, double length) {
    double[] weights = new double[NODES.size()];
    for (int node = 0; node < weights.length; node++) {
      double time = start - from + length * NODES.node(node);
      weights[node] = length * NODES.weight(node) * Math.exp(-delta * time);
    }
    int width = rows.length / states;
    double[][] probabilities = new double[states][NODES.size()];
    double[][] slopes = new double[states][NODES.size()];
    for (int origin = 0; origin < states; origin++) {
      int row = origin * width;
      if (!collocate(rows, row, length, probabilities, slopes)) {
        return false;
      }
      for (int state = 0; state < states; state++) {
        rows[row + state] += length * NODES.integral(slopes[state]);
        rows[row + states + state] += dot(weights, probabilities[state]);
      }
      for (int k = 0; k < forces.length; k++) {
        double[] exposed = probabilities[model.transitions().get(k).from()];
        for (int node = 0; node < weights.length; node++) {
          rows[row + 2 * states + k] += weights[node] * exposed[node] * forces[k][node];
        }
      }
      for (int exit : model.exits(origin)) {
        rows[row + width - 1] += length * NODES.integral(forces[exit]);
      }
    }
    return true;
  }

  /** Finds one row's probabilities and their slopes at the nodes, by Picard iteration. */
  private boolean collocate(
      double[] rows, int row, double length, double[][] probabilities, double[][] slopes) {
    for (int state = 0; state < states; state++) {
      Arrays.fill(probabilities[state], rows[row + state]);
    }
    for (int round = 0; round < MOST_ROUNDS + states; round++) {
      for (double[] slope : slopes) {
        Arrays.fill(slope, 0);
      }
      for (int k = 0; k < forces.length; k++) {
        MarkovModel.Transition move = model.transitions().get(k);
        for (int node = 0; node < NODES.size(); node++) {
          double flow = probabilities[move.from()][node] * forces[k][node];
          slopes[move.from()][node] -= flow;
          slopes[move.to()][node] += flow;
        }
      }
      boolean settled = true;
      for (int state = 0; state < states; state++) {
        for (int node = 0; node < NODES.size(); node++) {
          double next = rows[row + state] + length * NODES.integralTo(node, slopes[state]);
          settled &= Math.abs(next - probabilities[state][node]) <= 1e-14 * Math.abs(next) + 1e-30;
          probabilities[state][node] = next;
        }
      }
      if (settled) {
        return true;
      }
    }
    return false;
  }
}
