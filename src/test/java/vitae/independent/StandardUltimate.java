package vitae.independent;

/** The Standard Ultimate Survival Model of Dickson, Hardy and Waters, which is Makeham's law. */
final class StandardUltimate {
  private static final double A = 0.00022;
  private static final double B = 2.7e-6;
  private static final double C = 1.124;

  private StandardUltimate() {}

  static double force(double age) {
    return A + B * Math.pow(C, age);
  }

  static double survival(double age, double years) {
    return Math.exp(-A * years - B * Math.pow(C, age) * (Math.pow(C, years) - 1) / Math.log(C));
  }
}
