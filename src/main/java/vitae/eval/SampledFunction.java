package vitae.eval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import vitae.eval.Roots.Answer;

/**
 * The values of a function that have been tried so far, and the roots that they reveal. A root
 * shows as a zero, a change of sign, a dip towards zero, or a fall towards a place with no value.
 */
final class SampledFunction {
  /** Past this many points, dips and gaps are left alone. */
  private static final int MOST_POINTS = 3000;

  private enum Kind {
    /** A value other than 0. */
    VALUE,
    /** A value of 0 that may yet prove to be underflow. */
    ZERO,
    ROOT,
    /** A pole or a jump, where the sign changes without a root. */
    BREAK,
    /** The function has no value. */
    GAP
  }

  private static final class Point {
    final double x;
    final double y;
    Kind kind;

    /** Whether it has been found not to touch zero. */
    boolean cleared;

    Point(double x, double y, Kind kind) {
      this.x = x;
      this.y = y;
      this.kind = kind;
    }
  }

  private final Residual residual;
  private final boolean whole;
  private final double low;
  private final double high;

  /** In order of x. */
  private final List<Point> points = new ArrayList<>();

  /** As they were found, with one entry for roots that differ only by rounding. */
  private final List<Double> roots = new ArrayList<>();

  /** The far end of a stretch of zeros that holds one of the roots. */
  private double stretchEnd = Double.NaN;

  private double stretchRoot = Double.NaN;

  /** The size of the first value other than 0. */
  private double scale;

  private boolean changed;
  private boolean everyDip;

  SampledFunction(DoubleUnaryOperator f, boolean whole, double low, double high) {
    this.residual = new Residual(f, whole, low, high);
    this.whole = whole;
    this.low = low;
    this.high = high;
  }

  boolean hasRoot() {
    return !roots.isEmpty();
  }

  /** Whether there is one root, and no pole, jump or gap. */
  boolean isOnePlainRoot() {
    return roots.size() == 1
        && points.stream().noneMatch(point -> point.kind == Kind.BREAK || point.kind == Kind.GAP);
  }

  /** The first root in this order, and the second as its rival. */
  Answer answer(Comparator<Double> preference) {
    if (points.stream().allMatch(point -> point.kind == Kind.ZERO || point.kind == Kind.GAP)) {
      points.stream().filter(point -> point.kind == Kind.ZERO).forEach(zero -> roots.add(zero.x));
    }
    if (roots.isEmpty()) {
      return Answer.NONE;
    }
    roots.sort(preference);
    double best = roots.get(0);
    return new Answer(
        best,
        roots.size() > 1 ? roots.get(1) : best == stretchRoot ? stretchEnd : Double.NaN,
        points.stream().anyMatch(p -> p.kind == Kind.GAP && preference.compare(p.x, best) < 0));
  }

  /** Tries a value, unless it is out of range or has been tried. */
  void sample(double wanted) {
    double x = (whole ? Math.rint(wanted) : wanted) + 0.0;
    int at = position(x);
    if (x >= low
        && x <= high
        && (at == points.size() || points.get(at).x != x)
        && !isRootAt(at - 1, x)
        && !isRootAt(at, x)) {
      double y = residual.at(x);
      scale = scale == 0 && !Double.isNaN(y) ? Math.abs(y) : scale;
      points.add(at, new Point(x, y, Double.isNaN(y) ? Kind.GAP : y == 0 ? Kind.ZERO : Kind.VALUE));
      changed = true;
    }
  }

  private boolean isRootAt(int index, double x) {
    return is(index, Kind.ROOT) && coincide(points.get(index).x, x);
  }

  /** Whether x is so near a root that the value there is only rounding. */
  private boolean coincide(double root, double x) {
    return !whole && Math.abs(x - root) <= 1e-9 * residual.size(root);
  }

  /** Tries a value just inside each end, so that a dip in the first or last step can be seen. */
  void sampleInsideEnds() {
    sample(low + residual.nearby(low));
    sample(high - residual.nearby(high));
    // An end that is a root has no value to compare, so a second is needed.
    if (is(0, Kind.ROOT)) {
      sample(low + 2 * residual.nearby(low));
    }
    if (is(points.size() - 1, Kind.ROOT)) {
      sample(high - 2 * residual.nearby(high));
    }
  }

  /** The index of the first point at or above x. */
  private int position(double x) {
    int from = 0;
    int to = points.size();
    while (from < to) {
      int middle = (from + to) >>> 1;
      if (points.get(middle).x < x) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }

  /** Follows every sign of a root, until none is left. */
  void resolve() {
    // With nothing but zeros so far, underflow cannot be told from a root.
    while (changed && scale != 0) {
      changed = false;
      judgeZeros();
      if (!changed) {
        followCrossings();
      }
      if (!changed && points.size() < MOST_POINTS) {
        followDips();
        followGaps();
        judgeEnds();
      }
    }
  }

  /** Likewise, even for dips that seem too shallow to reach zero. */
  void resolveEveryDip() {
    resolve();
    everyDip = !hasRoot();
    changed = true;
    resolve();
  }

  private boolean is(int index, Kind kind) {
    return index >= 0 && index < points.size() && points.get(index).kind == kind;
  }

  private void judgeZeros() {
    for (int k = 0; k < points.size(); k++) {
      if (is(k, Kind.ZERO)) {
        double x = points.get(k).x;
        if (!is(k - 1, Kind.ROOT) && !is(k + 1, Kind.ROOT) && isUnderflow(k)) {
          while (is(k, Kind.ZERO)) {
            points.remove(k);
          }
        } else {
          mark(x, Kind.ROOT);
        }
      }
    }
  }

  private boolean isUnderflow(int zero) {
    for (int away = 1; away < points.size(); away++) {
      int other = is(zero - away, Kind.VALUE) ? zero - away : zero + away;
      if (is(other, Kind.VALUE)) {
        return residual.fadesAway(points.get(zero).x, points.get(other).x, scale);
      }
    }
    return false;
  }

  /** Records a point. Both sides of a root or a break are tried, since a root may lie close by. */
  private void mark(double x, Kind kind) {
    points.removeIf(
        point ->
            point.x == x
                || (kind == Kind.ROOT && point.kind == Kind.VALUE && coincide(x, point.x)));
    int at = position(x);
    points.add(at, new Point(x, 0, kind));
    changed = true;
    boolean besideRoot = is(at - 1, Kind.ROOT) || is(at + 1, Kind.ROOT);
    boolean isNew = kind == Kind.ROOT ? addRoot(x) : kind == Kind.BREAK;
    if (isNew && !(whole && besideRoot)) {
      sample(x - residual.nearby(x));
      sample(x + residual.nearby(x));
    }
  }

  /** False if it is a known root again, or lies on the same stretch of zeros as one. */
  private boolean addRoot(double x) {
    for (int k = 0; k < roots.size() && !whole; k++) {
      double known = roots.get(k);
      double middle = known / 2 + x / 2;
      if (Math.abs(x - known) <= 1e-3 * residual.size(known)) {
        if (residual.isNegligible(middle)) {
          return false;
        }
      } else if (areJoined(known, x) && residual.at(known + (x - known) / Math.E) == 0) {
        if (known != stretchRoot || Math.abs(x - known) > Math.abs(stretchEnd - known)) {
          stretchRoot = known;
          stretchEnd = x;
        }
        return false;
      }
    }
    return roots.add(x);
  }

  /** Whether every point tried between two roots is a zero too. */
  private boolean areJoined(double one, double other) {
    return points.subList(position(Math.min(one, other)), position(Math.max(one, other))).stream()
        .allMatch(point -> point.kind == Kind.ROOT || point.kind == Kind.ZERO);
  }

  private void followCrossings() {
    for (int k = 0; k + 1 < points.size() && !changed; k++) {
      Point left = points.get(k);
      Point right = points.get(k + 1);
      boolean crosses = is(k, Kind.VALUE) && is(k + 1, Kind.VALUE) && (left.y < 0) != (right.y < 0);
      if (crosses && !whole) {
        Residual.Crossing crossing = residual.crossing(left.x, left.y, right.x, right.y);
        mark(
            crossing.x(), crossing.isRoot() ? Kind.ROOT : crossing.isGap() ? Kind.GAP : Kind.BREAK);
      } else if (crosses && !halve(k)) {
        judgeTouch(Math.abs(left.y) < Math.abs(right.y) ? left : right);
      } else if (whole
          && ((is(k, Kind.VALUE) && is(k + 1, Kind.ROOT))
              || (is(k, Kind.ROOT) && is(k + 1, Kind.VALUE)))) {
        // A run of whole roots is followed to its ends.
        halve(k);
      }
    }
  }

  /** Tries the middle of the step after this point. False if that step cannot be divided. */
  private boolean halve(int index) {
    double from = points.get(index).x;
    double to = points.get(index + 1).x;
    int before = points.size();
    if (to - from > 1e-30) {
      sample(from / 2 + to / 2);
    }
    return points.size() > before;
  }

  private void judgeTouch(Point point) {
    if (!point.cleared && residual.isNegligible(point.x)) {
      mark(point.x, Kind.ROOT);
    }
    point.cleared = true;
  }

  /**
   * Narrows each dip, which may hide a close pair of roots or a double one. The known roots are
   * divided out first, since a dip beside one of them would not show.
   */
  private void followDips() {
    for (int k = points.size() - 2; k > 0; k--) {
      int before = is(k - 1, Kind.ROOT) ? k - 2 : k - 1;
      int after = is(k + 1, Kind.ROOT) ? k + 2 : k + 1;
      if (!is(k, Kind.VALUE) || !is(before, Kind.VALUE) || !is(after, Kind.VALUE)) {
        continue;
      }
      Point bottom = points.get(k);
      double leftRise = ratio(points.get(before), bottom) - 1;
      double rightRise = leftRise > 0 ? ratio(points.get(after), bottom) - 1 : -1;
      if (rightRise >= -1e-9) {
        double left = bottom.x - points.get(before).x;
        double right = points.get(after).x - bottom.x;
        // A convex curve can fall no further than the line from either side, carried on.
        double fall = Math.max(leftRise * right / left, rightRise * left / right);
        boolean deep = fall > 0.25 || (everyDip && fall > 1e-9);
        if (!deep || !narrow(k, left, right)) {
          if (whole ? deep : left + right < 1e-4 * residual.size(bottom.x) && !nearRoot(bottom.x)) {
            judgeTouch(bottom);
          }
        }
      }
    }
  }

  /** Divides the steps beside the bottom of a dip, but not one that is much the shorter. */
  private boolean narrow(int bottom, double left, double right) {
    if (!whole && left + right < 1e-4 * residual.size(points.get(bottom).x)) {
      if (nearRoot(points.get(bottom).x)) {
        return false;
      }
    }
    boolean above = right > left / 4 && is(bottom + 1, Kind.VALUE) && halve(bottom);
    boolean below = left > right / 4 && is(bottom - 1, Kind.VALUE) && halve(bottom - 1);
    return above || below;
  }

  private boolean nearRoot(double x) {
    return roots.stream().anyMatch(root -> Math.abs(x - root) < 1e-4 * residual.size(root));
  }

  /** The size of one value over another, with the known roots divided out. */
  private double ratio(Point point, Point base) {
    double ratio = point.y / base.y;
    for (double root : roots) {
      ratio *= (base.x - root) / (point.x - root);
    }
    return Math.abs(ratio);
  }

  /** Moves towards each place with no value, for as long as the values fall towards zero. */
  private void followGaps() {
    for (int k = points.size() - 2; k >= 0; k--) {
      if ((is(k, Kind.GAP) && fallsTowards(k + 1, k + 2))
          || (is(k + 1, Kind.GAP) && fallsTowards(k, k - 1))) {
        halve(k);
      }
    }
  }

  private boolean fallsTowards(int last, int previous) {
    return is(last, Kind.VALUE)
        && (is(previous, Kind.VALUE)
            ? Math.abs(points.get(previous).y) > 1.001 * Math.abs(points.get(last).y)
            : !is(previous, Kind.ROOT) && !is(previous, Kind.BREAK));
  }

  /** A root at an end of the range can be put just outside it by rounding. */
  private void judgeEnds() {
    if (Double.isFinite(high) && points.size() > 1) {
      judgeEnd(points.size() - 1, points.size() - 2);
      if (low != Roots.LOWEST_RATE) {
        judgeEnd(0, 1);
      }
    }
  }

  private void judgeEnd(int end, int inner) {
    if (is(end, Kind.VALUE) && is(inner, Kind.VALUE)) {
      Point point = points.get(end);
      double run = Math.abs(points.get(inner).x - point.x);
      double slope = Math.abs(points.get(inner).y - point.y) / run;
      double slack = whole ? 1e-9 : 1e-12 * residual.size(point.x);
      if ((point.x == low || point.x == high)
          && run < 2 * residual.nearby(point.x)
          && Math.abs(point.y) <= slack * slope) {
        mark(point.x, Kind.ROOT);
      }
    }
  }
}
