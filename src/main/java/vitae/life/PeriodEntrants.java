package vitae.life;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import vitae.life.SpellPatch.Line;

/**
 * The spells in a state that start within one period of age. At first they are held in narrow
 * strips. Once all have passed the last duration at which a force jumps, and differ little by age
 * at entry, they are mature: one strip then serves them all.
 */
final class PeriodEntrants {
  private static final double NARROWEST_STRIP = 5e-7;
  private static final int MOST_ATTEMPTS = 3000;

  final double from;
  final double to;
  private final AgeGrid grid;
  private final int state;
  private final int period;
  private final SpellStrip[] strips;
  private int attempts;

  /** The period at whose start the spells are mature; until that is known, the next to try. */
  private int maturity;

  private @Nullable SpellStrip mature;

  PeriodEntrants(AgeGrid grid, int state, int period) {
    this.grid = grid;
    this.state = state;
    this.period = period;
    ForceBreaks breaks = grid.breaks;
    from = breaks.start(period);
    to = breaks.start(period + 1);
    maturity = breaks.period(to + breaks.lastDuration(state) - Times.TOLERANCE) + 1;
    NavigableSet<Double> edges = new TreeSet<>(List.of(from, to));
    for (double duration : breaks.durations(state)) {
      for (int k = breaks.period(from + duration) + 1; breaks.start(k) < to + duration; k++) {
        Times.add(edges, breaks.start(k) - duration);
      }
    }
    List<SpellStrip> found = new ArrayList<>();
    double[] ages = Times.unboxed(edges);
    for (int k = 1; k < ages.length; k++) {
      addStrips(found, ages[k - 1], ages[k]);
    }
    strips = found.toArray(new SpellStrip[0]);
  }

  private void addStrips(List<SpellStrip> found, double low, double high) {
    SpellStrip strip =
        new SpellStrip(grid, state, low, high, new Line(low, high), period, maturity);
    if (attempts < MOST_ATTEMPTS) {
      strip.reaches(grid.breaks.start(maturity));
      attempts += strip.attempts();
    }
    if (strip.isTooWide() && high - low > NARROWEST_STRIP) {
      addStrips(found, low, (low + high) / 2);
      addStrips(found, (low + high) / 2, high);
    } else {
      found.add(strip);
    }
  }

  /** The strip of the mature spells, if they are so by the start of a period. */
  @Nullable SpellStrip matureBy(int later) {
    while (mature == null && maturity <= later) {
      double age = grid.breaks.start(maturity);
      SpellStrip strip =
          new SpellStrip(grid, state, from, to, new Line(age, age), maturity, maturity + 1);
      if (strip.reaches(grid.breaks.start(maturity + 1)) || !strip.isTooWide()) {
        mature = strip;
      } else {
        maturity++;
      }
    }
    return maturity <= later ? mature : null;
  }

  /** Once the spells are known to be mature, the age from which they are. */
  double matureAge() {
    return grid.breaks.start(maturity);
  }

  /** The share of the way through the period at which an age at entry lies. */
  double share(double entry) {
    return (entry - from) / (to - from);
  }

  /** The narrow strip that holds an age at entry. */
  SpellStrip strip(double entry) {
    int k = strips.length - 1;
    while (k > 0 && strips[k].from > entry) {
      k--;
    }
    return strips[k];
  }

  /** As {@link SpellStrip#integrate}; false if the spells cannot be followed to that age. */
  boolean integrate(int function, double age, double low, double high, SpellStrip.WeightedSum sum) {
    for (SpellStrip strip : strips) {
      if (strip.to > low && strip.from < high) {
        if (!strip.reaches(age)) {
          return false;
        }
        strip.integrate(function, age, low, high, sum);
      }
    }
    return true;
  }
}
