package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;
import static vitae.life.SpellFamily.STAYING;

/** The spell that a life is in now, as the {@link AgeGrid} holds it. */
final class PresentSpell {
  /** The period in which it started. */
  final int period;

  private final AgeGrid grid;
  private final int state;
  private final double entry;
  private final double age;

  /** The probability that it lasted until now; negative until needed. */
  private double lasted = -1;

  PresentSpell(AgeGrid grid, int state, double age, double since) {
    this.grid = grid;
    this.state = state;
    this.age = age;
    entry = StateContract.canonical(grid.model.dependsOnDuration(state) ? age - since : age);
    period = grid.breaks.period(entry);
  }

  /** The probability that it lasts from now to an age; NaN if that cannot be found. */
  double staying(double until) {
    return hasLasted() ? fromEntry(StateContract.canonical(until)) / lasted : Double.NaN;
  }

  /** Whether the spell can be followed up to now, and is likely enough for that to be accurate. */
  private boolean hasLasted() {
    if (lasted < 0) {
      lasted = fromEntry(age);
    }
    return lasted >= SpellStrip.LEAST_SCALE / 10;
  }

  private double fromEntry(double until) {
    if (until <= entry) {
      return 1;
    }
    int last = grid.breaks.period(until - Times.TOLERANCE);
    for (int passed = period; passed <= last; passed++) {
      if (grid.breaks.isClosing(passed)) {
        return Double.NaN;
      }
    }
    PeriodEntrants entrants = grid.entrants(state, period);
    SpellStrip mature = entrants.matureBy(last);
    return mature == null
        ? staying(entrants.strip(entry), until)
        : staying(entrants.strip(entry), entrants.matureAge()) * staying(mature, until);
  }

  private double staying(SpellStrip strip, double until) {
    return strip.serves(entry, until) ? strip.at(STAYING, entry, until) : Double.NaN;
  }

  /** Whether a strip that holds the spell follows it up to an age that the strip has reached. */
  boolean isServedBy(SpellStrip strip, double until) {
    return strip.serves(entry, until);
  }

  /** Adds one of its functions at a panel's nodes; false if that cannot be found. */
  boolean addTo(double[] values, int function, AgePanel panel) {
    SpellStrip strip = grid.entrants(state, period).strip(entry);
    if (!hasLasted() || !strip.serves(entry, panel.lastNode())) {
      return false;
    }
    for (int node = 0; node < NODES.size(); node++) {
      values[node] += strip.at(function, entry, panel.age(node)) / lasted;
    }
    return true;
  }

  /** Adds it to the moments of the mature spells of its period; false likewise. */
  boolean addTo(double[] moments, PeriodEntrants entrants) {
    SpellStrip strip = entrants.strip(entry);
    if (!hasLasted() || !strip.serves(entry, entrants.matureAge())) {
      return false;
    }
    double u = entrants.share(entry) - 0.5;
    double term = strip.at(STAYING, entry, entrants.matureAge()) / lasted;
    for (int power = 0; power < moments.length; power++, term *= u) {
      moments[power] += term;
    }
    return true;
  }
}
