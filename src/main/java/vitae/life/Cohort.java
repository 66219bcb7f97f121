package vitae.life;

import java.util.HashMap;
import java.util.Map;

/**
 * The lives that enter one state within a year or less. One of their spells is searched for jumps
 * and steep stretches, and the others start from its pieces.
 */
final class Cohort {
  /** Lives that enter a state between two ages, and are followed up to the age {@code end}. */
  record Key(int state, double from, double to, double end) {}

  /** Where in the range the searched spell starts: early, but on no round number. */
  private static final double OFFSET = 7.3e-5;

  private final MarkovModel model;
  private final Key key;
  private final Spell.Cuts jumps;
  private final Spell.Cuts cuts;
  private final Map<Double, Spell> spells = new HashMap<>();

  Cohort(MarkovModel model, Key key) {
    this.model = model;
    this.key = key;
    double entry = key.from() + OFFSET * (key.to() - key.from());
    Spell searched = new Spell(model, key.state(), entry, entry, key.end());
    jumps = searched.jumps();
    cuts = jumps.and(searched.follow(jumps).splits());
  }

  Spell.Cuts jumps() {
    return jumps;
  }

  /** The spell from an age at entry to the age {@code end}. */
  Spell spell(double entry, double end) {
    boolean shared = end == key.end() && model.dependsOnDuration(key.state());
    Spell spell = shared ? spells.get(entry) : null;
    if (spell == null) {
      spell = new Spell(model, key.state(), entry, entry, end).follow(cuts);
      if (shared && model.durationCache().admit(spell)) {
        spells.put(entry, spell);
      }
    }
    return spell;
  }
}
