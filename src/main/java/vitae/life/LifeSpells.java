package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of one life's spells in a state, by the period in which they start: perhaps the present one,
 * and those that start later at a known rate.
 */
final class LifeSpells {
  /** The spells that start in one period. */
  final class Group {
    final int period;
    final PeriodEntrants entrants;

    /** The panels of entry that are known so far. */
    final List<AgePanel> panels = new ArrayList<>();

    /** The rate of entry in each of them. */
    final List<double[]> rates = new ArrayList<>();

    /** The present spell, if it is one of these. */
    final @Nullable PresentSpell present;

    private double @Nullable [] moments;

    private Group(int period, @Nullable PresentSpell present) {
      this.period = period;
      this.entrants = grid.entrants(state, period);
      this.present = present;
    }

    /**
     * Once all its panels are known, the lives that stay until the spells are mature, by power of
     * the share of the way through the period at entry, less 1/2; null if they cannot be found.
     */
    double @Nullable [] moments() {
      if (moments != null) {
        return moments;
      }
      double[] sums = new double[NODES.size()];
      if (present != null && !present.addTo(sums, entrants)) {
        return null;
      }
      for (int k = 0; k < panels.size(); k++) {
        double[] matrix = grid.maturing(state, panels.get(k));
        if (matrix == null) {
          return null;
        }
        AgePanel.addProduct(sums, matrix, rates.get(k));
      }
      moments = sums;
      return sums;
    }
  }

  /** In order of their periods. */
  final List<Group> groups = new ArrayList<>();

  private final AgeGrid grid;
  private final int state;

  LifeSpells(AgeGrid grid, int state, @Nullable PresentSpell present) {
    this.grid = grid;
    this.state = state;
    if (present != null) {
      groups.add(new Group(present.period, present));
    }
  }

  /** Adds the rate of entry in the next panel. */
  void add(AgePanel panel, double[] rate) {
    if (groups.isEmpty() || groups.get(groups.size() - 1).period < panel.period) {
      groups.add(new Group(panel.period, null));
    }
    groups.get(groups.size() - 1).panels.add(panel);
    groups.get(groups.size() - 1).rates.add(rate);
  }
}
