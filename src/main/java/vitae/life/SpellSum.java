package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;
import static vitae.life.SpellFamily.STAYING;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.LifeSpells.Group;
import vitae.life.PiecewisePolynomial.Piece;

/**
 * A kernel summed over one life's spells in its state, in one panel after another. Recent spells
 * count panel by panel of entry. Those that are mature, and have served the waiting period, are
 * added up once for each period.
 */
final class SpellSum {
  private final AgeGrid grid;
  private final LifeSpells spells;
  private final AgeGrid.Kernel kernel;
  private final AgeGrid.Kernel withoutWaiting;
  private int period = -1;

  /** The count of groups that have been found mature or recent in this period. */
  private int sorted;

  private final List<Group> recent = new ArrayList<>();

  /** The mature spells in this period, as polynomials between attained ages. */
  private final List<Piece> mature = new ArrayList<>();

  /** The age up to which those are complete. */
  private double matureUntil;

  /** If duration does not matter, the first so many groups are merged, once they are mature. */
  private int merged;

  /** The probability of being in one of their spells as this period starts; NaN if unknown. */
  private double inMerged;

  SpellSum(AgeGrid grid, LifeSpells spells, AgeGrid.Kernel kernel) {
    this.grid = grid;
    this.spells = spells;
    this.kernel = kernel;
    withoutWaiting = grid.kernel(kernel.state(), kernel.function(), 0);
  }

  /**
   * Adds the values at a panel's nodes, from the entries known so far; false if it cannot.
   *
   * @param waited whether the present spell has served the waiting period in this panel
   */
  boolean addTo(double[] values, AgePanel panel, boolean waited) {
    if (panel.period != period) {
      startPeriod(panel.period);
    }
    for (; sorted < spells.groups.size() && spells.groups.get(sorted).period <= period; sorted++) {
      sort(spells.groups.get(sorted));
    }
    boolean found = panel.lastNode() < matureUntil;
    for (int k = 0; found && k < mature.size(); k++) {
      Piece piece = mature.get(k);
      for (int node = 0; node < values.length; node++) {
        double age = panel.age(node);
        if (age >= piece.from() && age < piece.to()) {
          values[node] += GaussNodes.atOfTen(piece.polynomials()[0], piece.share(age));
        }
      }
    }
    for (int k = 0; found && k < recent.size(); k++) {
      Group group = recent.get(k);
      found =
          (group.present == null
                  || !waited
                  || group.present.addTo(values, kernel.function(), panel))
              && addRecent(values, panel, group);
    }
    return found;
  }

  private boolean addRecent(double[] values, AgePanel panel, Group group) {
    for (int k = 0; k < group.panels.size(); k++) {
      AgePanel source = group.panels.get(k);
      if (source.from >= panel.to - kernel.waiting()) {
        break;
      }
      boolean waited = source.to <= panel.from - kernel.waiting();
      double[] rate = group.rates.get(k);
      double[] matrix = grid.matrix(waited ? withoutWaiting : kernel, panel, source, rate.length);
      if (matrix == null) {
        return false;
      }
      AgePanel.addProduct(values, matrix, rate);
    }
    return true;
  }

  private void startPeriod(int next) {
    for (; merged > 0 && period < next; period++) {
      inMerged *= staying(grid.entrants(kernel.state(), period - 1), period + 1);
    }
    period = next;
    recent.clear();
    mature.clear();
    matureUntil = grid.breaks.start(period + 1);
    while (!grid.model.dependsOnDuration(kernel.state())
        && merged < spells.groups.size()
        && hasWaited(spells.groups.get(merged))) {
      Group group = spells.groups.get(merged++);
      double staying = staying(group.entrants, period);
      double[] moments = Double.isNaN(staying) ? null : group.moments();
      inMerged += moments == null ? Double.NaN : moments[0] * staying;
    }
    sorted = merged;
    if (merged > 0) {
      SpellStrip strip = grid.entrants(kernel.state(), period - 1).matureBy(period);
      double[] moments = new double[NODES.size()];
      moments[0] = inMerged;
      addMature(strip, Double.isNaN(inMerged) ? null : moments);
    }
  }

  /**
   * Where duration does not matter, the probability of staying from the end of the period of entry
   * to the start of a later one; NaN if unknown.
   */
  private double staying(PeriodEntrants entrants, int later) {
    SpellStrip strip = entrants.matureBy(later);
    double age = grid.breaks.start(later);
    if (strip == null || entrants.matureAge() != entrants.to || !strip.reaches(age)) {
      return Double.NaN;
    }
    return age == entrants.to ? 1 : strip.at(STAYING, (entrants.from + entrants.to) / 2, age);
  }

  private boolean hasWaited(Group group) {
    return group.entrants.to + kernel.waiting() <= grid.breaks.start(period);
  }

  private void sort(Group group) {
    SpellStrip strip = hasWaited(group) ? group.entrants.matureBy(period) : null;
    if (strip == null) {
      recent.add(group);
    } else {
      addMature(strip, group.moments());
      if (group.present != null && !group.present.isServedBy(strip, matureUntil)) {
        matureUntil = 0;
      }
    }
  }

  private void addMature(@Nullable SpellStrip strip, double @Nullable [] moments) {
    double age = grid.breaks.start(period);
    while (age < matureUntil) {
      SpellPatch patch = strip == null ? null : strip.from(age);
      if (patch == null || moments == null) {
        matureUntil = age;
        return;
      }
      patch.addTo(polynomial(age, patch.upper.first()), kernel.function(), moments);
      age = patch.upper.first();
    }
  }

  private double[] polynomial(double from, double to) {
    for (int k = 0; k < mature.size(); k++) {
      if (mature.get(k).from() == from && mature.get(k).to() == to) {
        return mature.get(k).polynomials()[0];
      }
    }
    double[] polynomial = new double[NODES.size()];
    mature.add(new Piece(from, to, new double[][] {polynomial}));
    return polynomial;
  }
}
