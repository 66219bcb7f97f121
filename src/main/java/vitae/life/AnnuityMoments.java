package vitae.life;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * Builds up a higher moment of an annuity's present value Y, payment by payment.
 *
 * <p>Let Z be the present value of the payments so far if the annuitant were immortal. It is random
 * only for a reversionary annuity, which once begun does not stop. Then E[Y^j] is the sum of the
 * rises in E[Z^j], each times the probability that the annuitant is alive for it.
 */
final class AnnuityMoments {
  private static final int HIGHEST = 10;

  private final int order;

  /** E[Z^r] for r from 1; the first element is unused. */
  private final double[] moments;

  AnnuityMoments(int order) {
    if (order > HIGHEST) {
      throw new LifeException(
          "`moment` is " + order + ", but an annuity's moments go up to " + HIGHEST,
          "write `moment = 2` for the second moment");
    }
    this.order = order;
    this.moments = new double[order + 1];
  }

  /** Adds a payment of this present value, due with this probability; gives the rise in E[Z^j]. */
  double pay(double value, double due) {
    return add(value, r -> Math.pow(value, r) * due);
  }

  /**
   * Adds continuous payments over a range of level interest, and gives their share of E[Y^j].
   *
   * @param rate the present value of the yearly rate of payment at {@code from}
   * @param due the probability that payments have begun by a time
   * @param alive the probability that the annuitant is alive at a time
   */
  double flow(
      double from,
      double to,
      double rate,
      double delta,
      DoubleUnaryOperator due,
      DoubleUnaryOperator alive) {
    Flow flow = new Flow(from, rate, delta, due);
    double share =
        Quadrature.piece(
            t -> {
              double lower =
                  moments[order - 1]
                      + carried(order - 1, flow.value(from, t))
                      + flow.moment(order - 1, t);
              return order * flow.rateAt(t) * lower * alive.applyAsDouble(t);
            },
            from,
            to,
            1e-13
                * alive.applyAsDouble(from)
                * (moments[order] + Math.pow(flow.value(from, to), order)));
    add(flow.value(from, to), r -> flow.moment(r, to));
    return share;
  }

  private record Flow(double from, double rate, double delta, DoubleUnaryOperator due) {
    double rateAt(double t) {
      return rate * Math.exp(-delta * (t - from));
    }

    /** The present value of all that can be paid from a to b. */
    double value(double a, double b) {
      return rateAt(a) * (delta == 0 ? b - a : -Math.expm1(-delta * (b - a)) / delta);
    }

    /** The r-th moment of the present value of what is due between {@code from} and t. */
    double moment(int r, double t) {
      double most = Math.pow(value(from, t), r);
      return due.applyAsDouble(from) == 1
          ? most
          : Quadrature.piece(
              u -> r * Math.pow(value(u, t), r - 1) * rateAt(u) * due.applyAsDouble(u),
              from,
              t,
              1e-14 * most);
    }
  }

  /** {@code own} gives each moment of the new payments, which are worth {@code value} at most. */
  private double add(double value, IntToDoubleFunction own) {
    double highest = carried(order, value) + own.applyAsDouble(order);
    moments[order] += highest;
    for (int r = order - 1; r >= 1; r--) {
      moments[r] += carried(r, value) + own.applyAsDouble(r);
    }
    return highest;
  }

  /** The cross terms of E[(Z + value)^r]; where Z is above 0, the new payments are all due. */
  private double carried(int r, double value) {
    double sum = 0;
    double binomial = 1;
    for (int s = 1; s < r; s++) {
      binomial = binomial * (r - s + 1) / s;
      sum += binomial * Math.pow(value, r - s) * moments[s];
    }
    return sum;
  }
}
