package vitae.life;

/**
 * The interest of one policy year: one force until the time {@code change}, and another after it.
 */
record YearInterest(double force, double change, double laterForce) {
  static YearInterest level(double force) {
    return new YearInterest(force, 1, force);
  }

  /** The value at the start of the year of 1 at t. */
  double discount(double t) {
    return Math.exp(t <= change ? -force * t : -force * change - laterForce * (t - change));
  }
}
