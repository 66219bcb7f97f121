package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/**
 * The options of an actuarial function.
 *
 * @param m payments, or claim dates, a year
 * @param defer years before the term starts
 * @param moment the power of the present value whose mean is wanted
 * @param method how an m-thly or continuous value is found
 * @param certain the first years of the term, for which an annuity that has started is guaranteed
 * @param growth the rate by which each year's amount exceeds that of the year before
 * @param order a second status on which each payment also depends, or null
 */
public record Options(
    int m,
    double defer,
    int moment,
    Method method,
    double certain,
    double growth,
    @Nullable Order order) {
  /** Yearly, undeferred, first moment, exact. */
  public static final Options NONE = new Options(1, 0, 1, Method.EXACT);

  private static final int LARGEST_COUNT = 100_000;

  /**
   * A payment is made only while {@code other} holds if {@code before}, else once it has failed.
   */
  public record Order(Status other, boolean before) {}

  /** Refuses options that have no meaning. */
  public Options {
    requireCount(m, "m");
    requireCount(moment, "moment");
    defer = Times.snap(Times.requireNotNegative(defer, "the deferral"), m);
    if (certain != 0) {
      certain = Times.snap(Times.requireNotNegative(certain, "the period `certain`"), m);
    }
    if (!(growth > -1)) {
      throw new LifeException(
          "`growth` is " + Numbers.exact(growth) + ", but must be above -100%",
          "write a yearly rate, such as 0.03 or 3%");
    }
  }

  /** With no guarantee, growth or second status. */
  public Options(int m, double defer, int moment, Method method) {
    this(m, defer, moment, method, 0, 0, null);
  }

  /** Options from computed numbers; {@code m} and {@code moment} must be whole. */
  public static Options of(double m, double defer, double moment, Method method) {
    return new Options(requireCount(m, "m"), defer, requireCount(moment, "moment"), method);
  }

  /** These options with a guarantee, growth and a second status. */
  public Options with(double guaranteed, double rate, @Nullable Order second) {
    return guaranteed == 0 && rate == 0 && second == null && !altersPayments()
        ? this
        : new Options(m, defer, moment, method, guaranteed, rate, second);
  }

  /** Whether there is a guarantee, growth or a second status. */
  boolean altersPayments() {
    return certain != 0 || growth != 0 || order != null;
  }

  /** An amount to the power of the moment. */
  double toMoment(double amount) {
    return moment == 1 ? amount : Math.pow(amount, moment);
  }

  private static int requireCount(double value, String name) {
    double count = Times.snap(value);
    if (!Times.isWhole(count) || count < 1 || count > LARGEST_COUNT) {
      throw new LifeException(
          "`%s` is %s, but must be a whole number from 1 to %s"
              .formatted(name, Numbers.exact(value), LARGEST_COUNT),
          "write `m = 12` for monthly payments, or `moment = 2` for the second moment");
    }
    return (int) count;
  }
}
