package vitae.life;

import static vitae.life.GaussNodes.at;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One stay in a state, entered at a known age: the probability that it still lasts, and the density
 * of its ending by each transition, as polynomials in the duration. A piece is split until its
 * polynomials meet the forces just inside both of its ends.
 */
final class Spell {
  static final GaussNodes NODES = new GaussNodes(10);

  private static final double TOLERANCE = 2e-9;
  private static final double NEGLIGIBLE = 1e-14;
  private static final double LONGEST_PIECE = 8;
  private static final int MOST_PIECES = 20_000;

  /**
   * After a year with this many changes of a condition that left the force alone, as {@code
   * floor(52 * z)} does past a schedule's last row, a year is sampled before it is searched.
   */
  private static final int MANY_IDLE = 8;

  /** So few such changes in a whole spell may mark a rise in the force that other ages have. */
  private static final int FEW_IDLE = 4;

  /** How far a force is read from a jump: clear of the band in which an age is a birthday. */
  private static final double INSET = 4 * Times.TOLERANCE;

  /** The length, in years, of the end of a year of age in which a force may be unbounded. */
  private static final double EDGE = 1e-6;

  /** A change of the age at entry that is enough to tell a jump by duration from one by age. */
  private static final double SHIFT = 1e-5;

  /**
   * A spell between two durations.
   *
   * @param chances the probability of staying and then the density of each exit, each as {@link
   *     GaussNodes#coefficients} gives it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Piece(double from, double to, double[][] chances, double stayingAtEnd) {
    /** From the values at the nodes. */
    static Piece of(
        double from, double to, double[] staying, double[][] densities, double stayingAtEnd) {
      double[][] chances = new double[1 + densities.length][];
      for (int j = 0; j < chances.length; j++) {
        chances[j] = NODES.coefficients(j == 0 ? staying : densities[j - 1]);
      }
      return new Piece(from, to, chances, stayingAtEnd);
    }

    /** Whether another piece of the same durations differs by no more than the error allowed. */
    boolean isCloseTo(Piece other) {
      for (int k = 0; k < NODES.size(); k++) {
        double miss = 0;
        for (int j = 0; j < chances.length; j++) {
          double difference = at(chances[j], NODES.node(k)) - at(other.chances[j], NODES.node(k));
          miss += (j == 0 ? 1 : to - from) * Math.abs(difference);
        }
        if (!(miss <= TOLERANCE)) {
          return false;
        }
      }
      return true;
    }
  }

  /** The durations, and the attained ages, at which pieces end. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Cuts(double[] durations, double[] ages) {
    Cuts and(Cuts other) {
      return new Cuts(joined(durations, other.durations), joined(ages, other.ages));
    }

    private static double[] joined(double[] first, double[] second) {
      return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
  }

  private final MarkovModel model;
  private final int state;
  private final int[] exits;
  private final double entry;
  private final double start;
  private final double end;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<Double> splitDurations = new ArrayList<>();
  private final List<Double> splitAges = new ArrayList<>();
  private final List<Double> idleDurations = new ArrayList<>();

  /** The exits whose forces have too many idle changes to list. */
  private final List<Integer> steppedExits = new ArrayList<>();

  private double staying = 1;

  /** The spell from age {@code start}, at which it is known to last, up to age {@code end}. */
  Spell(MarkovModel model, int state, double entry, double start, double end) {
    this.model = model;
    this.state = state;
    this.exits = model.exits(state);
    this.entry = entry;
    this.start = start;
    this.end = end;
  }

  int state() {
    return state;
  }

  /** The positions of the transitions out of the state. */
  int[] exits() {
    return exits;
  }

  double entry() {
    return entry;
  }

  double end() {
    return end;
  }

  /** They stop short of the end if the spell is certain to be over. */
  List<Piece> pieces() {
    return pieces;
  }

  /** The probability of lasting to the end. */
  double staying() {
    return staying;
  }

  /** Where pieces had to be split. */
  Cuts splits() {
    return new Cuts(Times.unboxed(splitDurations), Times.unboxed(splitAges));
  }

  boolean wasSplit() {
    return !splitDurations.isEmpty() || !splitAges.isEmpty();
  }

  /** The durations at which pieces meet. */
  Cuts durations() {
    return new Cuts(pieces.stream().skip(1).mapToDouble(Piece::from).toArray(), new double[0]);
  }

  /** Searches the forces for jumps. */
  Cuts jumps() {
    List<Double> durations = new ArrayList<>();
    List<Double> ages = new ArrayList<>();
    for (int exit : exits) {
      DoubleUnaryOperator force = z -> force(exit, entry, z);
      double age = start;
      int idle = 0;
      List<Double> idleAt = new ArrayList<>();
      while (age < end) {
        double next = Math.min(end, Times.completed(age) + 1);
        double[] jumps = {};
        if (idle < MANY_IDLE || !isSmooth(force, age - entry, next - entry, 2 * idle)) {
          double[] changes = Jumps.between(force, age - entry, next - entry);
          jumps = breaks(force, changes);
          idle = changes.length - jumps.length;
          for (int k = 0; k < changes.length && idleAt.size() <= FEW_IDLE; k++) {
            if (Arrays.binarySearch(jumps, changes[k]) < 0 && isByDuration(exit, changes[k])) {
              idleAt.add(changes[k]);
            }
          }
        }
        for (double z : jumps) {
          if (isByDuration(exit, z)) {
            durations.add(z);
          } else {
            ages.add(entry + z);
          }
        }
        if (next < end && jumpsAt(force, next - entry)) {
          ages.add(next);
        }
        age = next;
      }
      if (idleAt.size() <= FEW_IDLE) {
        idleDurations.addAll(idleAt);
      } else {
        steppedExits.add(exit);
      }
    }
    return new Cuts(Times.unboxed(durations), Times.unboxed(ages));
  }

  /**
   * After {@link #jumps}, durations at which a condition changes, though the force may not. A spell
   * that starts at another age may jump there. Where they are many, the steps of {@code floor} and
   * the like are left out.
   */
  List<Double> idleDurations() {
    List<Double> found = new ArrayList<>(idleDurations);
    for (int exit : steppedExits) {
      DoubleUnaryOperator force = Conditions.withoutSteps(z -> force(exit, entry, z));
      for (double age = start; age < end; age = Times.completed(age) + 1) {
        double next = Math.min(end, Times.completed(age) + 1);
        for (double z : Jumps.between(force, age - entry, next - entry)) {
          if (isByDuration(exit, z)) {
            found.add(z);
          }
        }
      }
    }
    return found;
  }

  /** Whether a condition that changes at z does so there for a slightly older entrant too. */
  private boolean isByDuration(int exit, double z) {
    DoubleUnaryOperator later = u -> force(exit, entry + SHIFT, u);
    return model.transitions().get(exit).byDuration() != null
        && Jumps.between(later, Math.max(z / 2, z - SHIFT / 4), z + SHIFT / 4).length > 0;
  }

  /** Of the durations at which a condition changes, those at which the force jumps or bends. */
  private static double[] breaks(DoubleUnaryOperator force, double[] changes) {
    return Arrays.stream(changes).filter(z -> z < 4 * SHIFT || breaksAt(force, z)).toArray();
  }

  /** Whether a force jumps or bends at a duration. */
  static boolean breaksAt(DoubleUnaryOperator force, double z) {
    return jumpsAt(force, z) || bendsAt(force, z);
  }

  /** Whether the force leaves the parabola that it followed just before. */
  private static boolean bendsAt(DoubleUnaryOperator force, double z) {
    double expected =
        6 * probe(force, z - SHIFT)
            - 8 * probe(force, z - 2 * SHIFT)
            + 3 * probe(force, z - 3 * SHIFT);
    return !(Math.abs(probe(force, z + SHIFT) - expected) <= 1e-10 * Math.abs(expected));
  }

  /** Whether the third differences of so many evenly spread values are all next to nothing. */
  private static boolean isSmooth(DoubleUnaryOperator force, double from, double to, int count) {
    double[] f = new double[count + 1];
    Arrays.setAll(f, k -> probe(force, from + INSET + (to - from - 2 * INSET) * k / count));
    return IntStream.rangeClosed(3, count)
        .allMatch(k -> Math.abs(f[k] - 3 * f[k - 1] + 3 * f[k - 2] - f[k - 3]) <= 1e-6 * f[k]);
  }

  /** The force, or NaN where it has no value. */
  private static double probe(DoubleUnaryOperator force, double z) {
    return Conditions.met(force, z, true).value();
  }

  /** A table of rates by age reports no conditions, so each birthday is tried. */
  static boolean jumpsAt(DoubleUnaryOperator force, double z) {
    double before = probe(force, Math.max(z / 2, z - INSET));
    double after = probe(force, z + INSET);
    return !(Math.abs(after - before) <= 1e-7 * Math.abs(after));
  }

  /** Adds the next piece. */
  void append(Piece piece) {
    pieces.add(piece);
    staying = piece.stayingAtEnd();
  }

  /** Works out the remaining pieces, which end at the cuts and wherever else accuracy needs. */
  Spell follow(Cuts cuts) {
    double[] ends = Arrays.copyOf(cuts.durations(), cuts.durations().length + cuts.ages().length);
    for (int k = 0; k < cuts.ages().length; k++) {
      ends[cuts.durations().length + k] = cuts.ages()[k] - entry;
    }
    Arrays.sort(ends);
    double z = pieces.isEmpty() ? start - entry : pieces.get(pieces.size() - 1).to();
    for (double cut : ends) {
      if (cut > z * (1 + 1e-10) && cut < end - entry - Times.TOLERANCE) {
        cover(z, cut);
        z = cut;
      }
    }
    cover(z, end - entry);
    return this;
  }

  private void cover(double from, double to) {
    if (staying < NEGLIGIBLE) {
      staying = 0;
    } else if (to > from && (to - from > LONGEST_PIECE || !fit(from, to))) {
      if (pieces.size() > MOST_PIECES || to - from < Math.max(1e-100, 1e-13 * to)) {
        throw model.inaccurate(entry + from);
      }
      double middle = split(from, to);
      cover(from, middle);
      cover(middle, to);
    }
  }

  private double split(double from, double to) {
    double birthday = Math.rint(entry + (from + to) / 2);
    if (birthday - entry > from + Times.TOLERANCE && birthday - entry < to - Times.TOLERANCE) {
      splitAges.add(birthday);
      return birthday - entry;
    }
    for (int exit : exits) {
      DoubleUnaryOperator force = z -> force(exit, entry, z);
      double[] jumps = breaks(force, Jumps.between(force, from, to));
      if (jumps.length > 0) {
        return jumps[jumps.length / 2];
      }
    }
    // A force such as Weibull's is unbounded at duration 0.
    double middle = from == 0 && to < 1e-3 ? to / 8 : (from + to) / 2;
    splitDurations.add(middle);
    return middle;
  }

  /** Adds one piece for the whole range, if that is accurate enough. */
  private boolean fit(double from, double to) {
    double width = to - from;
    double[][] densities = new double[exits.length][NODES.size()];
    double[] total = new double[NODES.size()];
    for (int j = 0; j < exits.length; j++) {
      for (int k = 0; k < total.length; k++) {
        densities[j][k] = force(exits[j], entry, from + width * NODES.node(k));
        total[k] += densities[j][k];
      }
    }
    double[] lasting = new double[total.length];
    for (int k = 0; k < total.length; k++) {
      lasting[k] = staying * Math.exp(-width * NODES.integralTo(k, total));
      for (double[] density : densities) {
        density[k] *= lasting[k];
      }
    }
    double hazard = width * NODES.integral(total);
    Piece piece = Piece.of(from, to, lasting, densities, staying * Math.exp(-hazard));
    double inset = Math.min(INSET, width * 1e-3);
    double[] first = forces(from + inset);
    double[] last = forces(to - inset);
    double error =
        miss(piece, inset / width, first, inset * sum(first))
            + miss(piece, 1 - inset / width, last, hazard - inset * sum(last));
    boolean limitingAge =
        sum(last) * INSET > 0.01
            && sum(last) >= sum(first)
            && Times.isWhole(Times.snap(entry + to));
    if (error <= TOLERANCE) {
      append(piece);
      staying = limitingAge && staying < TOLERANCE ? 0 : staying;
      return true;
    }
    if (limitingAge && width < EDGE && Double.isFinite(sum(last))) {
      close(piece, last);
      return true;
    }
    return false;
  }

  /** The error, as a probability, that the piece shows at a share s of its length. */
  private double miss(Piece piece, double s, double[] forces, double hazard) {
    double lasting = staying * Math.exp(-hazard);
    double miss = Math.abs(at(piece.chances()[0], s) - lasting);
    for (int j = 0; j < forces.length; j++) {
      double density = at(piece.chances()[1 + j], s);
      miss += (piece.to() - piece.from()) * Math.abs(density - lasting * forces[j]);
    }
    return miss;
  }

  /** At the very edge of a limiting age, all who are left leave, in proportion to the forces. */
  private void close(Piece piece, double[] forces) {
    double[][] chances = new double[1 + forces.length][NODES.size()];
    chances[0][0] = staying / 2;
    chances[0][1] = -staying;
    for (int j = 0; j < forces.length; j++) {
      chances[1 + j][0] = staying * forces[j] / sum(forces) / (piece.to() - piece.from());
    }
    append(new Piece(piece.from(), piece.to(), chances, 0));
  }

  private double[] forces(double z) {
    double[] forces = new double[exits.length];
    for (int j = 0; j < exits.length; j++) {
      forces[j] = force(exits[j], entry, z);
    }
    return forces;
  }

  private double force(int exit, double entered, double z) {
    double age = entered + z;
    // The duration takes the age's rounding, so that `x - z` is exactly the age at entry.
    return age > end - INSET
        ? model.force(exit, Math.max(start, end - INSET), z)
        : model.force(exit, age, z > SHIFT ? age - entered : z);
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
