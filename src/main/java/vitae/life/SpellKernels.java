package vitae.life;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The chances of a spell in each state of a model, by attained age and duration: the kernels of its
 * renewal equations. They depend on no policy.
 */
final class SpellKernels {
  /** The years in a range of ages at entry, or of attained ages. */
  static final int WIDTH = 5;

  private static final double TOLERANCE = 4e-9;

  /** With more durations at which a force jumps, a projection would have too many pieces. */
  private static final int MOST_BREAKS = 8;

  /** The age at entry of the spell that is searched first for those durations. */
  private static final int USUAL_ENTRY = 40;

  /** A searched spell starts so long after a birthday, so that its durations are not birthdays. */
  static final double AFTER_BIRTHDAY = 0.000073;

  /** It is searched up to this age, or else for the width of a range. */
  private static final int SEARCHED_END = 90;

  private final MarkovModel model;

  /** Ascending, the durations at which a force may jump or turn a corner; null if too many. */
  private final double @Nullable [] breaks;

  /** By age at entry, and then by state, whether the forces jump at no other duration. */
  private final Map<Integer, Boolean> searched = new HashMap<>();

  /** By range of ages at entry, and then by state. */
  private final Map<Integer, SpellFamily> byEntry = new HashMap<>();

  /** By range of attained ages, and then by state or transition. */
  private final Map<Integer, PiecewiseFit> byAttainedAge = new HashMap<>();

  SpellKernels(MarkovModel model) {
    this.model = model;
    NavigableSet<Double> found = new TreeSet<>();
    boolean few = true;
    for (int state = 0; state < model.size() && few; state++) {
      few = addBreaks(found, state, USUAL_ENTRY) && found.size() <= MOST_BREAKS;
    }
    this.breaks = few ? Times.unboxed(found) : null;
  }

  /** Adds those of a spell that starts just after a birthday; false if the search fails. */
  private boolean addBreaks(NavigableSet<Double> found, int state, int birthday) {
    if (!model.dependsOnDuration(state)) {
      return true;
    }
    double entry = birthday + AFTER_BIRTHDAY;
    Spell spell = new Spell(model, state, entry, entry, Math.max(SEARCHED_END, birthday + WIDTH));
    Spell.Cuts jumps = ReadAhead.attempt(model, spell::jumps);
    List<Double> idle = jumps == null ? null : ReadAhead.attempt(model, spell::idleDurations);
    if (jumps == null || idle == null) {
      return false;
    }
    for (double duration : jumps.durations()) {
      Times.add(found, duration);
    }
    for (double duration : idle) {
      Times.add(found, duration);
    }
    return true;
  }

  double[] breaks() {
    return breaks == null ? new double[0] : breaks;
  }

  /**
   * Whether the forces of spells that start at about this age jump at no durations but the {@link
   * #breaks}. A force may jump for some ages only, so a spell from each birthday of the range is
   * searched.
   */
  boolean hasKnownBreaks(int state, double entry) {
    int first = (int) Math.floor(entry / WIDTH) * WIDTH;
    boolean known = entry >= 0;
    for (int birthday = first; known && birthday <= first + WIDTH; birthday++) {
      known = hasOnlyBreaks(state, birthday);
    }
    return known;
  }

  private boolean hasOnlyBreaks(int state, int birthday) {
    if (breaks == null) {
      return false;
    }
    int key = birthday * model.size() + state;
    Boolean only = searched.get(key);
    if (only == null) {
      NavigableSet<Double> found = new TreeSet<>();
      for (double duration : breaks) {
        found.add(duration);
      }
      only =
          birthday == USUAL_ENTRY
              || (addBreaks(found, state, birthday) && found.size() == breaks.length);
      searched.put(key, only);
    }
    return only;
  }

  /** The spells that start in the range around an age; null if they jump at unknown durations. */
  @Nullable SpellFamily entering(int state, double age) {
    int key = (int) Math.floor(age / WIDTH) * model.size() + state;
    SpellFamily family = byEntry.get(key);
    if (family == null && hasKnownBreaks(state, age)) {
      family = new SpellFamily(model, state, AgeRange.around(age, WIDTH), 0, breaks());
      byEntry.put(key, family);
    }
    return family;
  }

  /**
   * One of a {@link SpellFamily}'s functions for all the lives that now have an age, as a function
   * of the duration up to {@code longest}; null if it cannot be found.
   */
  @Nullable PiecewiseFit atAge(int state, int function, double age, double longest) {
    int column =
        function == SpellFamily.STAYING ? state : model.size() + model.exits(state)[function - 1];
    int key = (int) Math.floor(age / WIDTH) * (model.size() + model.transitions().size()) + column;
    double[] edges = model.dependsOnDuration(state) ? breaks() : new double[0];
    PiecewiseFit shared = byAttainedAge.get(key);
    if (shared == null) {
      shared = new ByDuration(state, function, AgeRange.around(age, WIDTH), edges);
      byAttainedAge.put(key, shared);
    }
    if (shared.reaches(longest)) {
      return shared;
    }
    // The shared fit takes in younger ages at entry, at which there may be no forces.
    NavigableSet<Double> ending = new TreeSet<>(List.of(longest));
    for (double edge : edges) {
      Times.add(ending, edge);
    }
    PiecewiseFit own =
        new ByDuration(state, function, new AgeRange(age, age), Times.unboxed(ending));
    return own.reaches(longest) ? own : null;
  }

  private final class ByDuration extends PiecewiseFit {
    private final int state;
    private final int function;

    ByDuration(int state, int function, AgeRange attained, double[] edges) {
      super(attained, edges, TOLERANCE);
      this.state = state;
      this.function = function;
    }

    @Override
    double @Nullable [][] sample(double from, double to) {
      double[][] values = new double[ages.size()][NODES.size()];
      SpellFamily spells = null;
      for (int k = 0; k < NODES.size(); k++) {
        double duration = from + (to - from) * NODES.node(k);
        for (int node = 0; node < values.length; node++) {
          double entry = ages.age(node) - duration;
          if (spells == null || entry < spells.ages.from() || entry >= spells.ages.to()) {
            spells = entering(state, entry);
            if (spells == null || !spells.reaches(to)) {
              return null;
            }
            if (spells.hasDetailWithin(from, to)) {
              return TOO_LONG;
            }
          }
          values[node][k] = spells.at(function, spells.ages.weights(entry), duration);
        }
      }
      return values;
    }
  }
}
