package vitae.life;

import static vitae.life.ValuePanel.NODES;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The lives that enter one state within a year or less. One of their spells is searched for jumps
 * and steep stretches, and the others are cut at the same places. As far as the forces are smooth
 * in age, a spell is interpolated between those of a few ages at entry, which saves reading the
 * forces.
 */
final class Cohort {
  /** Lives that enter a state between two ages, and are followed up to the age {@code end}. */
  record Key(int state, double from, double to, double end) {}

  /** Where in the range the searched spell starts: early, but on no round number. */
  private static final double OFFSET = 7.3e-5;

  /** How far into the range, from each end, the interpolation is checked. */
  static final double CHECK = 1e-6;

  private final MarkovModel model;
  private final Key key;
  private final Spell.Cuts jumps;
  private final Map<Double, Spell> spells = new HashMap<>();
  private Spell.Cuts cuts;

  /** The spells that start at the nodes of the range. */
  private final List<Spell> atNodes = new ArrayList<>();

  /** The ages at entry of the spells that were followed before any could be interpolated. */
  private final Set<Double> followedEntries;

  /** How many of a spell's first pieces can be interpolated. */
  private int smoothPieces;

  Cohort(MarkovModel model, Key key) {
    this.model = model;
    this.key = key;
    Spell searched = unfollowed(entry(OFFSET), key.end());
    jumps = searched.jumps();
    searched.follow(jumps);
    if (jumps.ages().length == 0 && model.dependsOnDuration(key.state())) {
      cuts =
          searched
              .durations()
              .and(new Spell.Cuts(new double[] {key.end() - key.to()}, jumps.ages()));
      prepareInterpolation();
    } else {
      cuts = jumps.and(searched.splits());
    }
    followedEntries = Set.copyOf(spells.keySet());
  }

  private void prepareInterpolation() {
    Spell oldest = spell(entry(1 - CHECK), key.end());
    if (oldest.wasSplit()) {
      cuts = cuts.and(oldest.durations());
      spells.clear();
      oldest = spell(entry(1 - CHECK), key.end());
    }
    Spell youngest = spell(entry(CHECK), key.end());
    for (int k = 0; k < NODES.size(); k++) {
      atNodes.add(spell(entry(NODES.node(k)), key.end()));
    }
    while (interpolates(youngest, CHECK) && interpolates(oldest, 1 - CHECK)) {
      smoothPieces++;
    }
  }

  /** Whether the next piece of a spell, which starts at a share s of the range, is reproduced. */
  private boolean interpolates(Spell spell, double s) {
    int k = smoothPieces;
    if (k >= spell.pieces().size()) {
      return false;
    }
    Spell.Piece piece = spell.pieces().get(k);
    for (Spell other : atNodes) {
      if (k >= other.pieces().size()
          || (reachesEnd(spell, k)
              ? !reachesEnd(other, k)
              : other.pieces().get(k).to() != piece.to())) {
        return false;
      }
    }
    return piece.isCloseTo(interpolated(k, NODES.basis(s), spell.entry()));
  }

  /** Such a piece ends at one age in all spells, where the others end at one duration. */
  private static boolean reachesEnd(Spell spell, int position) {
    return spell.pieces().get(position).to() == spell.end() - spell.entry();
  }

  private Spell.Piece interpolated(int position, double[] basis, double entry) {
    Spell.Piece first = atNodes.get(0).pieces().get(position);
    double[][] chances = new double[first.chances().length][];
    for (int j = 0; j < chances.length; j++) {
      chances[j] = new double[Spell.NODES.size()];
    }
    double atEnd = 0;
    for (int k = 0; k < basis.length; k++) {
      Spell.Piece piece = atNodes.get(k).pieces().get(position);
      for (int j = 0; j < chances.length; j++) {
        GaussNodes.add(chances[j], basis[k], piece.chances()[j]);
      }
      atEnd += basis[k] * piece.stayingAtEnd();
    }
    double to = reachesEnd(atNodes.get(0), position) ? key.end() - entry : first.to();
    return new Spell.Piece(first.from(), to, chances, atEnd);
  }

  private double entry(double share) {
    return key.from() + share * (key.to() - key.from());
  }

  private Spell unfollowed(double entry, double end) {
    return new Spell(model, key.state(), entry, entry, end);
  }

  /** Frees the spells that can be worked out again to the last digit. */
  void forgetSpells() {
    spells.keySet().retainAll(followedEntries);
  }

  Spell.Cuts jumps() {
    return jumps;
  }

  /** The spell from an age at entry to the age {@code end}. */
  Spell spell(double entry, double end) {
    if (!model.dependsOnDuration(key.state())) {
      Spell held = spells.get(entry);
      if (held != null && held.end() == end) {
        return held;
      }
      Spell spell = unfollowed(entry, end).follow(cuts);
      if (held != null || model.durationCache().admit(spell)) {
        spells.put(entry, spell);
      }
      return spell;
    }
    Spell spell = spells.get(entry);
    if (spell == null) {
      spell = unfollowed(entry, end);
      double[] basis = NODES.basis((entry - key.from()) / (key.to() - key.from()));
      for (int k = 0; k < smoothPieces; k++) {
        spell.append(interpolated(k, basis, entry));
      }
      spell.follow(cuts);
      // The first few are always held, since interpolating them would change their last digits.
      if (model.durationCache().admit(spell) || spells.size() < NODES.size() + 2) {
        spells.put(entry, spell);
      }
    }
    return spell;
  }
}
