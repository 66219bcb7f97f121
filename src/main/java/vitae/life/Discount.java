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

  /** The discount that a benefit needs: none for a probability or an expectation of life. */
  static Discount of(Benefit benefit, Interest interest, Status status, Options options) {
    return benefit.discounted()
        ? new Discount(interest, interest.origin(status), options.moment())
        : new Discount(interest, 0, 0);
  }

  /** The discount to t; times must be asked for in order. */
  double to(double t) {
    if (power == 0 || interest.isConstant()) {
      return Math.exp(-delta(0) * t);
    }
    for (double next = nextChange(time); next <= t + Times.TOLERANCE; next = nextChange(time)) {
      factor *= Math.exp(-delta(time) * (next - time));
      time = next;
    }
    return t - time <= Times.TOLERANCE ? factor : factor * Math.exp(-delta(time) * (t - time));
  }

  /** The force of interest just after t. */
  double delta(double t) {
    return power == 0 ? 0 : power * Math.log1p(interest.rate(Times.completed(origin + t)));
  }

  /** The first time after t at which the rate may change. */
  double nextChange(double t) {
    return interest.isConstant() ? Double.POSITIVE_INFINITY : Times.nextAnniversary(origin, t);
  }
}
