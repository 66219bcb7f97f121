package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import vitae.life.SpellPatch.Fit;
import vitae.life.SpellPatch.Line;

/**
 * The spells in a state that start between two ages, as a chain of {@link SpellPatch}es. They all
 * pass the {@link ForceBreaks} in the same order. Whole periods are added as they are needed, until
 * one cannot be fitted.
 */
final class SpellStrip {
  /** The error allowed in a patch, as a share of the lives that reach it. */
  private static final double TOLERANCE = 2e-9;

  /** Likewise in a closing period, which few lives may reach. */
  private static final double CLOSING_TOLERANCE = 1e-7;

  /** Errors are measured against no smaller probability of staying than this. */
  static final double LEAST_SCALE = 1e-4;

  private static final double SHORTEST_PATCH = 2.5e-7;
  private static final int MOST_ATTEMPTS_A_PERIOD = 150;

  /** An integral over ages at entry, which is given a function's values range by range. */
  abstract static class WeightedSum {
    /** At the nodes of {@link SpellPatch#RULE} in the latest range. */
    final double[] values = new double[SpellPatch.RULE.size()];

    abstract void add(double from, double years);
  }

  final double from;
  final double to;
  private final AgeGrid grid;
  private final int state;

  /** The share of the strip in a year of ages at entry. */
  private final double perYear;

  /** Up to this period, the fit across the strip is held to a margin that later periods may use. */
  private final int strictUntil;

  private SpellPatch[] patches = new SpellPatch[8];

  /** By patch, the first age of its upper line and then the last, which are searched often. */
  private double[] lines = new double[16];

  private int count;

  /** The patch last found, from which the next search starts. */
  private int cursor;

  private Line reached;
  private double[] staying = new double[NODES.size()];

  /** The next period to add. */
  private int period;

  private int attempts;
  private int attemptsAllowed;
  private Fit latest = Fit.ACCURATE;

  /** The age up to which the patches serve a spell that starts at exactly {@code from}. */
  private double firstEntryUntil = Double.POSITIVE_INFINITY;

  /** The spells from a line, at which they are known to last, and which lies in a period. */
  SpellStrip(
      AgeGrid grid, int state, double from, double to, Line start, int period, int strictUntil) {
    this.grid = grid;
    this.state = state;
    this.from = from;
    this.to = to;
    perYear = 1 / (to - from);
    this.reached = start;
    this.period = period;
    this.strictUntil = strictUntil;
    Arrays.fill(staying, 1);
  }

  /** Adds periods up to an age, and tells whether all the spells have been followed so far. */
  boolean reaches(double age) {
    while (reached.first() < age && latest == Fit.ACCURATE) {
      addPeriod();
    }
    return reached.first() >= age;
  }

  /** Whether narrower strips might reach further. */
  boolean isTooWide() {
    return latest == Fit.TOO_WIDE;
  }

  /** The count of patches tried so far. */
  int attempts() {
    return attempts;
  }

  private void addPeriod() {
    double end = grid.breaks.start(period + 1);
    // The nearer to a limiting age the spells start, the fewer lives they have.
    double closing =
        grid.breaks.isClosing(period)
            ? CLOSING_TOLERANCE * SpellPatch.largest(staying) / Math.min(1, end - from)
            : 0;
    attemptsAllowed = attempts + MOST_ATTEMPTS_A_PERIOD;
    for (double duration : grid.breaks.durations(state)) {
      Line line = new Line(from + duration, to + duration);
      if (line.at(0.5) > reached.at(0.5) + AgeGrid.SAME_EDGE && line.at(0.5) < end) {
        cover(line, closing);
      }
    }
    cover(new Line(end, end), closing);
    period++;
  }

  private void cover(Line line, double leastTolerance) {
    if (latest != Fit.ACCURATE) {
      return;
    }
    SpellPatch patch = new SpellPatch(grid.model, state, from, to, reached, line);
    double tolerance =
        Math.max(leastTolerance, TOLERANCE * Math.max(LEAST_SCALE, SpellPatch.largest(staying)));
    double across = period < strictUntil && leastTolerance == 0 ? tolerance / 2 : 4 * tolerance;
    Fit fit = ReadAhead.attempt(grid.model, () -> patch.fit(staying, tolerance, across));
    attempts++;
    if (fit == Fit.ACCURATE) {
      add(patch, 100 * tolerance);
    } else if (fit == Fit.TOO_LONG
        && patch.length() > SHORTEST_PATCH
        && attempts < attemptsAllowed) {
      cover(reached.halfwayTo(line), leastTolerance);
      cover(line, leastTolerance);
    } else {
      latest = fit == null ? Fit.UNSUITED : fit;
    }
  }

  private void add(SpellPatch patch, double tolerance) {
    if (grid.model.dependsOnDuration(state)
        && !Boolean.TRUE.equals(
            ReadAhead.attempt(grid.model, () -> patch.holdsForFirstEntry(tolerance)))) {
      firstEntryUntil = Math.min(firstEntryUntil, reached.first());
    }
    if (count == patches.length) {
      patches = Arrays.copyOf(patches, 2 * count);
      lines = Arrays.copyOf(lines, 4 * count);
    }
    lines[2 * count] = patch.upper.first();
    lines[2 * count + 1] = patch.upper.last();
    patches[count++] = patch;
    reached = patch.upper;
    staying = patch.stayingAtEnd;
    grid.countPatch(patch.bytesHeld());
  }

  /** The share of the way through the strip at which an age at entry lies. */
  double share(double entry) {
    return (entry - from) * perYear;
  }

  /** Whether the spell that starts at an age has been followed up to another. */
  boolean serves(double entry, double age) {
    return reaches(age) && (entry > from + Times.TOLERANCE || age <= firstEntryUntil);
  }

  /** The position of the patch in which a spell is at an age that has been reached. */
  private int positionOf(double u, double age) {
    while (cursor < count - 1 && upper(cursor, u) < age) {
      cursor++;
    }
    while (cursor > 0 && upper(cursor - 1, u) >= age) {
      cursor--;
    }
    return cursor;
  }

  private double upper(int position, double u) {
    return lines[2 * position] + u * (lines[2 * position + 1] - lines[2 * position]);
  }

  /** A function of the spell that starts at one age, at another that has been reached. */
  double at(int function, double entry, double age) {
    return patches[positionOf(share(entry), age)].at(function, share(entry), age);
  }

  /** The patch that starts at an age, in a strip whose lines are each at one age; null if none. */
  @Nullable SpellPatch from(double age) {
    return reaches(Math.nextUp(age)) ? patches[positionOf(0, Math.nextUp(age))] : null;
  }

  /** Integrates over the ages at entry in a range, weighted by a function at an age reached. */
  void integrate(int function, double age, double low, double high, WeightedSum sum) {
    double u = low <= from ? 0 : share(low);
    double last = high >= to ? 1 : share(high);
    for (int position = positionOf(u, age); u < last; position--) {
      SpellPatch patch = patches[position];
      Line line = patch.lower;
      double next =
          position == 0 || line.at(last) <= age
              ? last
              : (age - line.first()) / (line.last() - line.first());
      next = next > u ? next : u;
      int parts = (next - u) * (to - from) > 1e-12 ? patch.parts(age, u, next) : 0;
      for (int part = 0; part < parts; part++) {
        double width = parts == 1 ? next - u : (next - u) / parts;
        patch.atNodes(function, age, u + part * width, width, sum.values);
        sum.add(from + (u + part * width) * (to - from), width * (to - from));
      }
      u = next;
    }
  }
}
