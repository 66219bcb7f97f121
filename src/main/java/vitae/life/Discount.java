package vitae.life;

/** The value now of 1 at a later time, raised to a power: 2 for a second moment, 0 for none. */
final class Discount {
  private final Interest interest;
  private final double origin;
  private final int power;

  /** The latest anniversary passed, and the discount to it. */
  private double time;

  private double factor = 1;

  Discount(Interest interest, double origin, int power) {
    this.interest = interest;
    this.origin = origin;
    this.power = power;
  }

  /**
   * The discount that a benefit needs: none for a probability or an expectation of life. Only a
   * single payment has its moments at a multiple of the force of interest.
   */
  static Discount of(Benefit benefit, Interest interest, Status status, Options options) {
    return benefit.discounted()
        ? new Discount(
            interest, interest.origin(status), benefit.isAnnuity() ? 1 : options.moment())
        : new Discount(interest, 0, 0);
  }

  /**
   * The discount to t of the amount whose logarithm is given. At level interest the two are joined
   * first, since either alone may be out of range in a distant year.
   */
  double to(double t, double logAmount) {
    if (logAmount == 0) {
      return to(t);
    }
    return interest.isConstant()
        ? Math.exp(power * logAmount - delta(0) * t)
        : to(t) * Math.exp(power * logAmount);
  }

  /** The discount to t; times must be asked for in order. */
  double to(double t) {
    if (power == 0 || interest.isConstant()) {
      return power == 0 ? 1 : Math.exp(-delta(0) * t);
    }
    for (double next = nextChange(time); next <= t + Times.TOLERANCE; next = nextChange(time)) {
      factor *=
          power == 1 && Math.abs(next - time - 1) < 1e-13
              ? interest.v(Times.completed(origin + time))
              : Math.exp(-delta(time) * (next - time));
      time = next;
    }
    return t - time <= Times.TOLERANCE ? factor : factor * Math.exp(-delta(time) * (t - time));
  }

  /** The force of interest just after t. */
  double delta(double t) {
    if (power == 0 || interest.isConstant()) {
      return power == 0 ? 0 : power * interest.constantForce();
    }
    return power * interest.force(Times.completed(origin + t));
  }

  /** The first time after t at which the rate may change. */
  double nextChange(double t) {
    return interest.isConstant() ? Double.POSITIVE_INFINITY : Times.nextAnniversary(origin, t);
  }
}
