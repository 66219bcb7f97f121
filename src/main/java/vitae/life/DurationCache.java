package vitae.life;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What the values by duration of one model share, within a bound on memory. No value depends on
 * what is held here, even in its last digit.
 */
final class DurationCache {
  /** A piece of a spell takes about 400 bytes, and a panel about 3,000. */
  private static final int MOST_PIECES = 100_000;

  private static final int MOST_PANELS = 10_000;
  private static final int MOST_COHORTS = 5000;

  private final MarkovModel model;
  private final Map<Cohort.Key, Cohort> cohorts = new HashMap<>();

  /** The least recently used comes first. */
  private final Map<StateContract, RenewalEquations> solutions =
      new LinkedHashMap<>(16, 0.75f, true);

  private int pieces;
  private double end = Double.NaN;

  DurationCache(MarkovModel model) {
    this.model = model;
  }

  /** Counts a spell as held, unless there is no room for it. */
  boolean admit(Spell spell) {
    if (pieces >= MOST_PIECES) {
      return false;
    }
    pieces += spell.pieces().size();
    return true;
  }

  Cohort cohort(Cohort.Key key) {
    Cohort cohort = cohorts.get(key);
    if (cohort == null) {
      cohort = new Cohort(model, key);
      cohorts.put(key, cohort);
    }
    return cohort;
  }

  RenewalEquations equations(StateContract contract) {
    RenewalEquations equations = solutions.get(contract);
    if (equations == null) {
      makeRoom(contract);
      equations = new RenewalEquations(model, contract);
      solutions.put(contract, equations);
    }
    return equations;
  }

  /** Spells serve only contracts that end at the same age, so they stay while that is in use. */
  private void makeRoom(StateContract contract) {
    if (cohorts.size() > MOST_COHORTS || (pieces >= MOST_PIECES && contract.end() != end)) {
      cohorts.clear();
      pieces = 0;
    }
    end = contract.end();
    int panels = solutions.values().stream().mapToInt(RenewalEquations::size).sum();
    for (var held = solutions.values().iterator(); panels > MOST_PANELS; held.remove()) {
      panels -= held.next().size();
    }
  }
}
