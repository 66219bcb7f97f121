package vitae.life;

import org.jspecify.annotations.Nullable;

/** A basis's force of mortality, for an integrator, which reads it at too many ages to cache. */
public record ForceByAge(Basis basis) {
  /**
   * The value of {@code mu(age)}.
   *
   * @param conditions if not null, those of the probe, to which the force's branches are reported
   */
  public double at(double age, @Nullable Conditions conditions) {
    Status life = Status.aged(age);
    if (conditions == null) {
      return basis.curve(life).density(0);
    }
    double force = Conditions.unrecorded(() -> basis.curve(life).density(0));
    basis.reportForce(life);
    return force;
  }
}
