package vitae.life;

import vitae.source.Numbers;

/**
 * The options of an actuarial function.
 *
 * @param m payments, or claim dates, a year
 * @param defer years before the term starts
 * @param moment the power of the present value whose mean is wanted
 * @param method how an m-thly or continuous value is found
 */
public record Options(int m, double defer, int moment, Method method) {
  /** Yearly, undeferred, first moment, exact. */
  public static final Options NONE = new Options(1, 0, 1, Method.EXACT);

  private static final int LARGEST_COUNT = 100_000;

  /** Refuses options that have no meaning. */
  public Options {
    requireCount(m, "m");
    requireCount(moment, "moment");
    defer = Times.snap(Times.requireNotNegative(defer, "the deferral"), m);
  }

  /** Options from computed numbers; {@code m} and {@code moment} must be whole. */
  public static Options of(double m, double defer, double moment, Method method) {
    return new Options(requireCount(m, "m"), defer, requireCount(moment, "moment"), method);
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
