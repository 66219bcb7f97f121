package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Finds the points at which a function's own {@link Conditions} change, so that it can be
 * integrated from one to the next. A change between two probes is narrowed down by bisection. Where
 * two probes agree, the range between them is searched further if a switching function bends
 * towards zero.
 *
 * <p>One search serves one range, of about a year, and refuses to go on without end.
 */
public final class Jumps {
  /** How far a search keeps from the ends: clear of the band in which an age is a birthday. */
  private static final double INSET = 4 * Times.TOLERANCE;

  /** Off centre, so that a probe meets no round number and no symmetry hides a bend. */
  static final double SHARE = 0.4871393;

  /** A switching function that is not straight is probed at least this many divisions deep. */
  private static final int LEAST_DEPTH = 2;

  private static final int MOST_JUMPS = 20_000;
  private static final int SPARE_JUMPS = 1000;
  private static final int MOST_PROBES = 2_000_000;

  /**
   * Changes this close together, many times running, come from rounding error, or from a condition
   * that undoes itself.
   */
  private static final double CROWDED = 1e-7;

  private static final int CROWDED_KINKS = 16;
  private static final int MOST_CROWDED = 200;
  private static final double[] NONE = {};

  private final double from;
  private final double to;
  private int probes;

  /** The share of the range to which a change is narrowed down. */
  private double resolution = 1e-17;

  private int found;
  private int crowded;
  private double latest = Double.NaN;
  private boolean strict = true;

  Jumps(double from, double to) {
    this.from = from;
    this.to = to;
  }

  /**
   * The points strictly between two others at which a condition changes, from the first to the
   * second. A function that meets no condition is evaluated once.
   *
   * @throws LifeException if they are too many to find
   */
  public static double[] between(DoubleUnaryOperator function, double from, double to) {
    Jumps search = new Jumps(from, to);
    Conditions first = search.probe(function, inside(from, to));
    return first.isEmpty() ? NONE : search.all(function, first);
  }

  /**
   * Likewise, with each point at most a millionth of the range too late, which takes fewer probes.
   */
  static double[] roughly(DoubleUnaryOperator function, double from, double to) {
    Jumps search = new Jumps(from, to);
    search.resolution = 1e-6;
    Conditions first = search.probe(function, inside(from, to));
    return first.isEmpty() ? NONE : search.all(function, first);
  }

  /** As {@link #between}, and also the points at which the function ceases to have a value. */
  static double[] withEdges(DoubleUnaryOperator function, double from, double to) {
    Jumps search = new Jumps(from, to);
    return search.all(function, search.probe(function, inside(from, to)));
  }

  /** The point nearest to one end of a range at which it is probed. */
  static double inside(double end, double other) {
    double width = Math.abs(other - end);
    double inset = Math.min(width / 2, Math.max(Math.min(INSET, width * 1e-3), Math.ulp(end)));
    return end + Math.copySign(inset, other - end);
  }

  private double[] all(DoubleUnaryOperator function, Conditions first) {
    DoubleStream.Builder points = DoubleStream.builder();
    double end = inside(to, from);
    double kept = from;
    double at = counted(search(function, inside(from, to), first, end, probe(function, end), 0));
    for (; !Double.isNaN(at); at = next(function, at, end)) {
      // Several conditions may change at one point, each with its own rounding.
      if (Math.abs(at - kept) > 256 * Math.ulp(at)) {
        points.add(at);
        kept = at;
      }
    }
    return points.build().toArray();
  }

  /** The first point after a, and up to b, with other branches than a has; NaN if there is none. */
  double next(DoubleUnaryOperator function, double a, double b) {
    return counted(search(function, a, probe(function, a), b, probe(function, b), 0));
  }

  private double counted(double point) {
    if (!Double.isNaN(point)) {
      crowded = Math.abs(point - latest) < CROWDED * Math.abs(to - from) ? crowded + 1 : 0;
      latest = point;
      // Two sides of `max` may be equal but for rounding, or an amount be rounded to the cent. The
      // integrators' own control of error follows those, or refuses.
      strict &= crowded < CROWDED_KINKS && found < MOST_JUMPS;
      if (++found > MOST_JUMPS + SPARE_JUMPS || crowded > MOST_CROWDED) {
        throw tooMany();
      }
    }
    return point;
  }

  private double search(
      DoubleUnaryOperator function, double a, Conditions atA, double b, Conditions atB, int depth) {
    boolean same = atA.sameBranches(atB);
    double middle = a + SHARE * (b - a);
    if (middle == a || middle == b || Math.abs(b - a) < resolution * Math.abs(to - from)) {
      return same ? Double.NaN : b;
    }
    Conditions atMiddle = probe(function, middle);
    if (same
        && atA.sameBranches(atMiddle)
        && (Math.abs(b - a) < 1e-10 * Math.abs(to - from)
            || !atMiddle.maySwitch(atA, atB, (middle - a) / (b - a), depth < LEAST_DEPTH))) {
      return Double.NaN;
    }
    double early = search(function, a, atA, middle, atMiddle, depth + 1);
    return Double.isNaN(early) ? search(function, middle, atMiddle, b, atB, depth + 1) : early;
  }

  Conditions probe(DoubleUnaryOperator function, double at) {
    if (++probes > MOST_PROBES) {
      throw tooMany();
    }
    return Conditions.met(function, at, strict);
  }

  private LifeException tooMany() {
    return new LifeException(
        "the formula's conditions change too often between %s and %s to find every jump"
            .formatted(exact(Math.min(from, to)), exact(Math.max(from, to))),
        "look for rounding, a very short cycle, or a condition that undoes itself at once; a"
            + " formula may jump 20,000 times a year");
  }
}
