package vitae.life;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link GridEquations} of all lives on a model share: the spells that start in each
 * period of age, and panels whose edges are the ages at which the jumps of the forces are felt. No
 * value depends on what is held here, even in its last digit.
 */
final class AgeGrid {
  /** Edges this close differ by rounding alone. */
  static final double SAME_EDGE = 1e-11;

  /** The most panels in a year, squared, times the years for which a spell is not mature. */
  private static final int MOST_MATRICES_A_YEAR = 1000;

  private static final long MOST_MATRIX_BYTES = 64_000_000;
  private static final int MOST_KERNELS = 1000;

  /** A function of a {@link SpellPatch}, for the spells that have lasted for a waiting period. */
  record Kernel(int state, int function, double waiting) {
    /** It is looked up at every value, so this is written out. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Kernel that
          && state == that.state
          && function == that.function
          && waiting == that.waiting;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(waiting + Math.PI * state + Math.E * function);
    }
  }

  final MarkovModel model;
  final ForceBreaks breaks;

  /** Ascending, the durations at which a force of any state jumps. */
  final double[] durations;

  private final boolean suits;

  /** By period, and then by state. */
  private final List<@Nullable PeriodEntrants> entrants = new ArrayList<>();

  private final Map<Kernel, Kernel> kernels = new HashMap<>();

  /** By waiting period, and then by period. */
  private final Map<Double, Map<Integer, AgePanel[]>> panels = new HashMap<>();

  private long patchBytes;
  private long matrixBytes;

  AgeGrid(MarkovModel model) {
    this.model = model;
    breaks = new ForceBreaks(model);
    durations = Times.unboxed(breaks.durations());
    NavigableSet<Double> inYear = new TreeSet<>(List.of(0.0));
    for (double duration : durations) {
      Times.add(inYear, duration - Times.completed(duration));
    }
    double count = (double) inYear.size() * breaks.periodsInYear();
    double years = 1 + (durations.length == 0 ? 0 : durations[durations.length - 1]);
    suits = count * count * years <= MOST_MATRICES_A_YEAR;
  }

  /** Whether the forces jump seldom enough for the matrices to be held. */
  boolean suits() {
    return suits;
  }

  PeriodEntrants entrants(int state, int period) {
    int position = period * model.size() + state;
    while (entrants.size() <= position) {
      entrants.add(null);
    }
    PeriodEntrants found = entrants.get(position);
    if (found == null) {
      found = new PeriodEntrants(this, state, period);
      entrants.set(position, found);
    }
    return found;
  }

  /** The one instance of a kernel, by which panels find their matrices. */
  Kernel kernel(int state, int function, double waiting) {
    Kernel kernel = new Kernel(state, function, waiting);
    Kernel held = kernels.putIfAbsent(kernel, kernel);
    return held == null ? kernel : held;
  }

  /** The panels of a period, for a function with a waiting period. */
  AgePanel[] panels(int period, double waiting) {
    double shift = waiting;
    for (double duration : durations) {
      shift = Math.abs(waiting - duration) < SAME_EDGE ? 0 : shift;
    }
    Map<Integer, AgePanel[]> byPeriod = panels.get(shift);
    if (byPeriod == null) {
      byPeriod = new HashMap<>();
      panels.put(shift, byPeriod);
    }
    AgePanel[] found = byPeriod.get(period);
    if (found == null) {
      double[] edges = Times.unboxed(edges(period, shift));
      found = new AgePanel[edges.length - 1];
      for (int k = 0; k < found.length; k++) {
        found[k] = new AgePanel(edges[k], edges[k + 1], period, true);
      }
      byPeriod.put(period, found);
    }
    return found;
  }

  /** The durations after which what happens on entering a state is felt again. */
  double[] shifts(double waiting) {
    NavigableSet<Double> shifts = breaks.durations();
    if (waiting > 0) {
      Times.add(shifts, waiting);
    }
    return Times.unboxed(shifts);
  }

  /**
   * The ends of a period, and the ages in it at which a shift ends for the lives that entered a
   * state as a period started, or that then met a jump which is uneven there.
   */
  private NavigableSet<Double> edges(int period, double waiting) {
    double from = breaks.start(period);
    double to = breaks.start(period + 1);
    NavigableSet<Double> edges = new TreeSet<>(List.of(from, to));
    for (double shift : shifts(waiting)) {
      for (int k = Math.max(0, breaks.period(from - shift)); k <= period; k++) {
        Times.add(edges, breaks.start(k) + shift);
        for (double duration : breaks.unevenJumps(k)) {
          if (duration < shift) {
            Times.add(edges, breaks.start(k) - duration + shift);
          }
        }
      }
    }
    return edges.subSet(from, true, to, true);
  }

  /** The two parts of a panel, split at a shift from an earlier edge if there is one in it. */
  AgePanel[] parts(AgePanel panel, double waiting) {
    AgePanel[] parts = panel.parts;
    if (parts == null) {
      double age = Double.NaN;
      for (double shift : shifts(waiting)) {
        int last = breaks.period(panel.to - shift);
        for (int k = Math.max(0, breaks.period(panel.from - shift)); k <= last; k++) {
          for (AgePanel earlier : panels(k, 0)) {
            age = panel.nearerMiddle(age, earlier.from + shift);
          }
        }
      }
      parts = panel.split(Double.isNaN(age) ? (panel.from + panel.to) / 2 : age, panel.shared);
      panel.parts = parts;
    }
    return parts;
  }

  /**
   * As {@link AgePanel#matrix}, with at least so many powers, and held if both panels are shared.
   */
  double @Nullable [] matrix(Kernel kernel, AgePanel panel, AgePanel source, int powers) {
    AgePanel.Matrices held = panel.shared && source.shared ? panel.matrices(kernel) : null;
    double[] matrix = held == null ? null : held.get(source);
    int size = matrix == null ? 0 : matrix.length;
    if (size < AgePanel.SIZE * powers) {
      matrix = panel.matrix(kernel, source, powers, entrants(kernel.state(), source.period));
      if (held != null && matrix != null) {
        held.put(source, matrix);
        matrixBytes += (long) Double.BYTES * (matrix.length - size) + (size == 0 ? 24 : 0);
      }
    }
    return matrix;
  }

  /** As {@link AgePanel#maturing}, and held by the panel. */
  double @Nullable [] maturing(int state, AgePanel panel) {
    if (panel.maturing.length == 0) {
      panel.maturing = new double[model.size()][];
    }
    if (panel.maturing[state] == null) {
      panel.maturing[state] = panel.maturing(entrants(state, panel.period));
      matrixBytes += panel.shared ? Double.BYTES * AgePanel.SIZE * AgePanel.SIZE : 0;
    }
    return panel.maturing[state];
  }

  void countPatch(int bytes) {
    patchBytes += bytes;
  }

  /** Frees the panels if they take too much memory, and tells whether it did. */
  boolean makeRoom() {
    boolean full = matrixBytes > MOST_MATRIX_BYTES || kernels.size() > MOST_KERNELS;
    if (full) {
      panels.clear();
      kernels.clear();
      matrixBytes = 0;
    }
    return full;
  }

  /** An estimate of the memory taken. */
  long bytesHeld() {
    return patchBytes + matrixBytes;
  }
}
