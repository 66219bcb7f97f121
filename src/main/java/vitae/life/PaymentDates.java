package vitae.life;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Timing;

/**
 * The payments of 1 in one policy year, or in a last part year, as weights on survival to dates
 * within it. Their value at its start is {@link #certain} times the probability that the status
 * holds then, less each weight times the probability that it fails between then and that date.
 * Continuous payments have the nodes of a Gauss rule as their dates.
 */
final class PaymentDates {
  /**
   * How payments fall in a year.
   *
   * @param birthdays for continuous payments, the times at which the lives have theirs
   * @param uniform whether deaths are uniform and the lives few, so that a short Gauss rule is
   *     exact
   */
  @SuppressWarnings("ArrayRecordComponent") // Compared by `serves`, and never changed.
  record Pattern(Timing timing, int m, double[] birthdays, boolean uniform) {}

  private static final int CACHE_BITS = 9;

  /** Each thread's recent dates, which all bases share. Each replaces any other of its hash. */
  private static final ThreadLocal<@Nullable PaymentDates[]> RECENT =
      ThreadLocal.withInitial(() -> new PaymentDates[1 << CACHE_BITS]);

  private final Pattern pattern;
  private final YearInterest interest;

  /** The length of the year, which is 1 unless the term ends within it. */
  final double length;

  /** The discount over that length. */
  final double discount;

  /** The value of the payments if nobody dies. */
  final double certain;

  private final double[] times;
  private final double[] weights;
  private int count;
  private @Nullable PaymentWeights latest;

  private PaymentDates(Pattern pattern, double length, YearInterest interest) {
    this.pattern = pattern;
    this.length = length;
    this.interest = interest;
    this.discount = interest.discount(length);
    Timing timing = pattern.timing;
    boolean continuous = timing == Timing.CONTINUOUSLY || timing == Timing.AT_DEATH;
    int most = continuous ? (pattern.birthdays.length + 2) * nodes().size() + 2 : pattern.m + 1;
    times = new double[most];
    weights = new double[most];
    if (continuous) {
      addContinuous();
    } else {
      addPeriodic();
    }
    double total = 0;
    for (int j = 0; j < count; j++) {
      total += weights[j];
    }
    certain = timing == Timing.AFTER_DEATH || timing == Timing.AT_DEATH ? 0 : total;
  }

  /** The dates of a year; for this thread's use only. */
  static PaymentDates of(Pattern pattern, double length, YearInterest interest) {
    double mixed = length + 3.7 * interest.force() + 0.13 * interest.change();
    for (double birthday : pattern.birthdays) {
      mixed += 1.9 * birthday;
    }
    long hash = Double.doubleToRawLongBits(mixed) + 7919L * pattern.m + pattern.timing.hashCode();
    int slot = (int) ((hash * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - CACHE_BITS));
    @Nullable PaymentDates[] recent = RECENT.get();
    PaymentDates dates = recent[slot];
    if (dates == null || !dates.serves(pattern, length, interest)) {
      dates = new PaymentDates(pattern, length, interest);
      recent[slot] = dates;
    }
    return dates;
  }

  private boolean serves(Pattern other, double otherLength, YearInterest rates) {
    return length == otherLength
        && interest.force() == rates.force()
        && interest.change() == rates.change()
        && interest.laterForce() == rates.laterForce()
        && pattern.timing == other.timing
        && pattern.m == other.m
        && pattern.uniform == other.uniform
        && Arrays.equals(pattern.birthdays, other.birthdays);
  }

  int count() {
    return count;
  }

  /** A date, in years from the start of the policy year. They are in order. */
  double time(int j) {
    return times[j];
  }

  double weight(int j) {
    return weights[j];
  }

  /** Whether nothing is paid after the start of the year. */
  boolean paysAtStartOnly() {
    return count == 0 || times[count - 1] == 0;
  }

  /** The weights for one life, whose policy years start at this point of a year of age. */
  PaymentWeights forEntry(double entry) {
    if (latest == null || latest.entry != entry) {
      latest = new PaymentWeights(this, entry);
    }
    return latest;
  }

  private void addPeriodic() {
    int m = pattern.m;
    double v = m == 1 ? discount : Math.exp(-interest.force() / m);
    double from = 0;
    double atStart = 1;
    for (int j = 1; from < length; j++) {
      double to = (double) j / m;
      double atEnd =
          to >= length ? discount : to <= interest.change() ? atStart * v : interest.discount(to);
      if (pattern.timing == Timing.IN_ADVANCE) {
        add(from, atStart / m);
      } else if (pattern.timing == Timing.AFTER_DEATH) {
        add(from, atEnd);
        add(Math.min(to, length), -atEnd);
      } else if (to <= length) {
        add(to, atEnd / m);
      }
      from = to;
      atStart = atEnd;
    }
  }

  /** A claim is integrated by parts: v^t S(t) at the ends, less delta times the annuity. */
  private void addContinuous() {
    boolean claims = pattern.timing == Timing.AT_DEATH;
    GaussNodes nodes = nodes();
    if (claims) {
      add(0, 1);
    }
    double from = 0;
    while (from < length) {
      boolean early = from < interest.change();
      double to = early ? Math.min(length, interest.change()) : length;
      for (double birthday : pattern.birthdays) {
        to = birthday > from ? Math.min(to, birthday) : to;
      }
      double factor = !claims ? 1 : early ? -interest.force() : -interest.laterForce();
      for (int k = 0; k < nodes.size(); k++) {
        double t = from + (to - from) * nodes.node(k);
        add(t, factor * (to - from) * nodes.weight(k) * interest.discount(t));
      }
      from = to;
    }
    if (claims) {
      add(length, -discount);
    }
  }

  private void add(double time, double weight) {
    if (count == 0 || times[count - 1] != time) {
      times[count++] = time;
    }
    weights[count - 1] += weight;
  }

  private GaussNodes nodes() {
    return pattern.uniform ? ShortRule.NODES : LongRule.NODES;
  }

  /** Each rule is made only when a continuous value asks for it. */
  private static final class ShortRule {
    static final GaussNodes NODES = new GaussNodes(6);
  }

  private static final class LongRule {
    static final GaussNodes NODES = new GaussNodes(16);
  }
}
