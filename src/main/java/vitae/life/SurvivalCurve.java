package vitae.life;

/** The survival function of a status, by years from now. */
sealed interface SurvivalCurve
    permits LifeCurve,
        SelectCurve,
        DecrementCurve,
        AtLeastCurve,
        SurvivalCurve.Joint,
        SurvivalCurve.LastSurvivor,
        SurvivalCurve.Certain {
  /** The probability that the status holds at t. */
  double survival(double t);

  /** The probability that it fails after a and by b, which is at most a year later. */
  double deaths(double a, double b);

  /** The rate at which survival falls just after t: survival times the force. */
  double density(double t);

  /** The first time after t at which the force may jump: a birthday, or a change of condition. */
  double nextJump(double t);

  /** Whether one of the lives is at t in a year of age that has a limiting age. */
  boolean nearsLimit(double t);

  /** Never fails. */
  record Certain() implements SurvivalCurve {
    @Override
    public double survival(double t) {
      return 1;
    }

    @Override
    public double deaths(double a, double b) {
      return 0;
    }

    @Override
    public double density(double t) {
      return 0;
    }

    @Override
    public double nextJump(double t) {
      return Times.nextAnniversary(0, t);
    }

    @Override
    public boolean nearsLimit(double t) {
      return false;
    }
  }

  /** Holds while both hold. */
  final class Joint implements SurvivalCurve {
    private final SurvivalCurve x;
    private final SurvivalCurve y;
    private int yearsHeld;

    Joint(SurvivalCurve x, SurvivalCurve y) {
      this.x = x;
      this.y = y;
    }

    @Override
    public double survival(double t) {
      // A year at a time, so that neither life is evaluated at an age after the other's death.
      for (; yearsHeld + 1 < t; yearsHeld++) {
        if (yearsHeld == 1 && isKnownAlive(x, t) && isKnownAlive(y, t)) {
          yearsHeld = (int) t - 1;
          break;
        }
        if (x.survival(yearsHeld + 1) == 0 || y.survival(yearsHeld + 1) == 0) {
          return 0;
        }
      }
      return x.survival(t) * y.survival(t);
    }

    private static boolean isKnownAlive(SurvivalCurve curve, double t) {
      return curve instanceof LifeCurve life && life.isKnownAlive(t);
    }

    @Override
    public double deaths(double a, double b) {
      return x.deaths(a, b) * y.survival(a) + x.survival(b) * y.deaths(a, b);
    }

    @Override
    public double density(double t) {
      return x.density(t) * y.survival(t) + x.survival(t) * y.density(t);
    }

    @Override
    public double nextJump(double t) {
      return Math.min(x.nextJump(t), y.nextJump(t));
    }

    @Override
    public boolean nearsLimit(double t) {
      return x.nearsLimit(t) || y.nearsLimit(t);
    }
  }

  /** Holds while either holds. */
  record LastSurvivor(SurvivalCurve x, SurvivalCurve y) implements SurvivalCurve {
    @Override
    public double survival(double t) {
      double first = x.survival(t);
      return first + (1 - first) * y.survival(t);
    }

    @Override
    public double deaths(double a, double b) {
      double first = x.survival(a);
      double second = y.survival(a);
      return (first == 0 ? 0 : x.deaths(a, b) * (1 - y.survival(b)))
          + (second == 0 ? 0 : (1 - first) * y.deaths(a, b));
    }

    @Override
    public double density(double t) {
      double first = x.survival(t);
      double second = y.survival(t);
      return (first == 0 ? 0 : x.density(t) * (1 - second))
          + (second == 0 ? 0 : (1 - first) * y.density(t));
    }

    @Override
    public double nextJump(double t) {
      return Math.min(x.nextJump(t), y.nextJump(t));
    }

    @Override
    public boolean nearsLimit(double t) {
      return x.nearsLimit(t) || y.nearsLimit(t);
    }
  }
}
