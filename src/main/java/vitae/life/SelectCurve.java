package vitae.life;

/**
 * The survival function of a life selected between birthdays. Its select years are counted from
 * selection, so that each is smooth, and are followed by the years of age of all ultimate lives.
 *
 * @param select survival by duration, as if that were an age
 * @param ultimate survival from the end of the select period
 * @param end the time from now to that end
 */
record SelectCurve(LifeCurve select, LifeCurve ultimate, double end) implements SurvivalCurve {
  @Override
  public double survival(double t) {
    return t <= end + Times.TOLERANCE
        ? select.survival(t)
        : reaching() * ultimate.survival(t - end);
  }

  @Override
  public double deaths(double a, double b) {
    if (b <= end + Times.TOLERANCE) {
      return select.deaths(a, b);
    }
    return (a < end ? select.deaths(a, end) : 0)
        + reaching() * ultimate.deaths(Math.max(0, a - end), b - end);
  }

  @Override
  public double density(double t) {
    return isSelect(t) ? select.density(t) : reaching() * ultimate.density(Math.max(0, t - end));
  }

  @Override
  public double nextJump(double t) {
    return isSelect(t) ? select.nextJump(t) : end + ultimate.nextJump(Math.max(0, t - end));
  }

  @Override
  public boolean nearsLimit(double t) {
    return !isSelect(t) && ultimate.nearsLimit(Math.max(0, t - end));
  }

  private boolean isSelect(double t) {
    return t < end - Times.TOLERANCE;
  }

  private double reaching() {
    return select.survival(end);
  }
}
