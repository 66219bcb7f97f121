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
  private static final int MOST_COHORTS = 2000;
  private static final int MOST_INCOMES = 64;

  /** The arguments of a {@link Spell}. */
  private record Stay(int state, double entry, double start, double end) {}

  private final MarkovModel model;
  private final Map<Stay, Spell> presentSpells = new HashMap<>();
  private final Map<Cohort.Key, Cohort> cohorts = new HashMap<>();

  /** The least recently used comes first. */
  private final Map<StateContract, RenewalEquations> solutions =
      new LinkedHashMap<>(16, 0.75f, true);

  private final Map<StateContract, IncomeAfterWaiting> incomes =
      new LeastRecentlyUsed<>(MOST_INCOMES);

  private int pieces;
  private int presentPieces;
  private double lastDate = Double.NaN;

  DurationCache(MarkovModel model) {
    this.model = model;
  }

  /** An estimate of the memory taken. */
  long bytesHeld() {
    return 400L * (pieces + presentPieces) + 3000L * panels() + 20_000L * incomes.size();
  }

  private int panels() {
    return solutions.values().stream().mapToInt(RenewalEquations::size).sum();
  }

  /** Counts a spell as held, unless there is no room for it. */
  boolean admit(Spell spell) {
    if (pieces >= MOST_PIECES) {
      return false;
    }
    pieces += spell.pieces().size();
    return true;
  }

  /** The spell that a life is in at the age {@code start}, followed up to the age {@code end}. */
  Spell spell(int state, double entry, double start, double end) {
    Stay stay = new Stay(state, entry, start, end);
    Spell spell = presentSpells.get(stay);
    if (spell == null) {
      spell = new Spell(model, state, entry, start, end);
      spell.follow(spell.jumps());
      presentPieces += 1 + spell.pieces().size();
      if (presentPieces > MOST_PIECES / 2) {
        presentSpells.clear();
        presentPieces = 0;
      }
      presentSpells.put(stay, spell);
    }
    return spell;
  }

  Cohort cohort(Cohort.Key key) {
    Cohort cohort = cohorts.get(key);
    if (cohort == null) {
      cohort = new Cohort(model, key);
      cohorts.put(key, cohort);
    }
    return cohort;
  }

  IncomeAfterWaiting income(StateContract contract) {
    IncomeAfterWaiting income = incomes.get(contract);
    if (income == null) {
      income = new IncomeAfterWaiting(model, contract);
      incomes.put(contract, income);
    }
    return income;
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

  /**
   * Spells serve only contracts with the same last date, so they stay while that is in use. One
   * that falls short of the end comes of an exact age, and is unlikely to be met again.
   */
  private void makeRoom(StateContract contract) {
    double last = contract.dates().last();
    if (cohorts.size() > MOST_COHORTS) {
      cohorts.clear();
      pieces = 0;
    } else if (last != lastDate && (pieces >= MOST_PIECES || last != contract.end())) {
      cohorts.values().forEach(Cohort::forgetSpells);
      pieces = 0;
    }
    lastDate = last;
    int panels = panels();
    for (var held = solutions.values().iterator(); panels > MOST_PANELS; held.remove()) {
      panels -= held.next().size();
    }
  }
}
