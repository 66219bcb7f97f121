package vitae.life;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;

/**
 * Where a model's forces are expected to jump or turn a corner: at some durations, and at the
 * starts of periods of age. A period is a year of age, or a part of one if a force also jumps
 * between birthdays. Only a few spells are searched, so each {@link SpellPatch} checks for itself
 * that it holds no other jump.
 */
final class ForceBreaks {
  /** A part of a year at which a force is unlikely to jump. */
  static final double OFF_CENTRE = 0.4321;

  /**
   * The searched spells start just after these birthdays, or the next at which there are forces, so
   * that no duration is a birthday. Forces by duration are slow to search, and the first spell that
   * has them throughout is enough.
   */
  private static final int[] SEARCHED_ENTRIES = {45, 25, 65, 85};

  private static final int SEARCHED_YEARS = 20;

  /** How far a force is read from a jump: clear of the band in which an age is a birthday. */
  static final double INSET = 8 * Times.TOLERANCE;

  private final MarkovModel model;

  /** By state, ascending. */
  private final double[][] durations;

  /** Ascending from 0, the points in each year of age at which periods start. */
  private final double[] fractions;

  /** By period, whether it has been tried for {@link #isClosing}, and the answer. */
  private final BitSet tried = new BitSet();

  private final BitSet closing = new BitSet();
  private final Map<Integer, double[]> unevenJumps = new HashMap<>();

  ForceBreaks(MarkovModel model) {
    this.model = model;
    durations = new double[model.size()][];
    NavigableSet<Double> points = new TreeSet<>(List.of(0.0));
    for (int state = 0; state < model.size(); state++) {
      NavigableSet<Double> found = new TreeSet<>();
      NavigableSet<Double> idle = new TreeSet<>();
      for (int birthday : SEARCHED_ENTRIES) {
        int years = search(state, birthday, found, idle, points);
        if (years == SEARCHED_YEARS && model.dependsOnDuration(state)) {
          break;
        }
      }
      for (double duration : idle) {
        if (breaksAtSomeAge(state, duration)) {
          Times.add(found, duration);
        }
      }
      durations[state] = Times.unboxed(found);
    }
    fractions = Times.unboxed(points);
  }

  /**
   * Adds the durations at which a spell's forces jump, those at which only a condition changes, and
   * the parts of a year of age at which they jump. It gives the years for which there are forces.
   */
  private int search(
      int state,
      int birthday,
      NavigableSet<Double> found,
      NavigableSet<Double> idle,
      NavigableSet<Double> points) {
    double entry = birthday + SpellKernels.AFTER_BIRTHDAY;
    while (entry < birthday + SEARCHED_YEARS - 1 && Double.isNaN(total(state, entry, INSET))) {
      entry++;
    }
    int years = 0;
    while (years < SEARCHED_YEARS
        && !Double.isNaN(total(state, entry + years + 0.99, years + 0.99))) {
      years++;
    }
    Spell spell = new Spell(model, state, entry, entry, Math.floor(entry) + years);
    Spell.Cuts jumps = ReadAhead.attempt(model, spell::jumps);
    List<Double> changes = ReadAhead.attempt(model, spell::idleDurations);
    if (jumps != null && changes != null) {
      for (double duration : jumps.durations()) {
        Times.add(found, duration);
      }
      for (double age : jumps.ages()) {
        Times.add(points, StateContract.canonical(age - Times.completed(age)));
      }
      for (double duration : changes) {
        Times.add(idle, duration);
      }
    }
    return years;
  }

  private boolean breaksAtSomeAge(int state, double duration) {
    for (int birthday = 0; birthday < DurationProjection.OLD_AGE; birthday++) {
      double entry = birthday + OFF_CENTRE;
      DoubleUnaryOperator force = z -> total(state, entry + z, z);
      if (!Double.isNaN(force.applyAsDouble(duration)) && Spell.breaksAt(force, duration)) {
        return true;
      }
    }
    return false;
  }

  /** The force of leaving a state, or NaN where it has no value. */
  private double total(int state, double age, double duration) {
    Double total =
        ReadAhead.attempt(
            model,
            () -> {
              double sum = 0;
              for (int exit : model.exits(state)) {
                sum += model.force(exit, age, duration);
              }
              return sum;
            });
    return total == null ? Double.NaN : total;
  }

  /** Ascending, the durations at which a force of leaving a state jumps. */
  double[] durations(int state) {
    return durations[state];
  }

  /** Those of all the states. */
  NavigableSet<Double> durations() {
    NavigableSet<Double> all = new TreeSet<>();
    for (double[] ofState : durations) {
      for (double duration : ofState) {
        Times.add(all, duration);
      }
    }
    return all;
  }

  /** The last of a state's durations, or 0. */
  double lastDuration(int state) {
    return durations[state].length == 0 ? 0 : durations[state][durations[state].length - 1];
  }

  int periodsInYear() {
    return fractions.length;
  }

  /** The age at which a period starts. They are counted from birth. */
  double start(int period) {
    return Math.floorDiv(period, fractions.length)
        + fractions[Math.floorMod(period, fractions.length)];
  }

  /** The period that holds an age. */
  int period(double age) {
    int period = (int) Math.floor(age) * fractions.length;
    while (start(period + 1) <= age + AgeGrid.SAME_EDGE) {
      period++;
    }
    return period;
  }

  /** Whether a force grows without bound as a period ends, as in the last year of a table. */
  boolean isClosing(int period) {
    if (!tried.get(period)) {
      for (int state = 0; state < model.size(); state++) {
        if (total(state, start(period + 1) - INSET, OFF_CENTRE) * INSET > 0.01) {
          closing.set(period);
        }
      }
      tried.set(period);
    }
    return closing.get(period);
  }

  /** The durations at which a force's jump differs on the two sides of the start of a period. */
  double[] unevenJumps(int period) {
    double[] uneven = unevenJumps.get(period);
    if (uneven == null) {
      NavigableSet<Double> found = new TreeSet<>();
      for (int state = 0; state < model.size(); state++) {
        for (double z : durations[state]) {
          double before = jump(state, start(period) - 20 * INSET, z);
          double after = jump(state, start(period) + 20 * INSET, z);
          if (Math.abs(after - before) > 1e-5) {
            Times.add(found, z);
          }
        }
      }
      uneven = Times.unboxed(found);
      unevenJumps.put(period, uneven);
    }
    return uneven;
  }

  private double jump(int state, double age, double duration) {
    return total(state, age, duration + INSET) - total(state, age, duration - INSET);
  }
}
