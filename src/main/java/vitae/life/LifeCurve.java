package vitae.life;

import org.jspecify.annotations.Nullable;

/** The survival function of one life, given that it is alive at its present age. */
final class LifeCurve implements SurvivalCurve {
  private final MortalityYears years;
  private final YearOfAge.Interpolation interpolation;
  private final double age;
  private final int lastBirthday;

  /** Survival to the first birthday from now on, and from there; null until it is needed. */
  private double toFirst;

  private @Nullable SurvivorColumn column;

  /** The birthday before the time that was last asked for, and survival to it. */
  private int latestBirthday = -1;

  private double toLatest;

  LifeCurve(MortalityYears years, YearOfAge.Interpolation interpolation, double age) {
    this.years = years;
    this.interpolation = interpolation;
    this.age = age;
    this.lastBirthday = (int) age;
  }

  @Override
  public double survival(double t) {
    double then = Times.snap(age + t);
    int birthday = (int) then;
    if (birthday != latestBirthday) {
      toLatest = toBirthday(birthday);
      latestBirthday = birthday;
    }
    double alive = toLatest;
    double from = entry(birthday);
    return alive == 0 || then - birthday <= from
        ? alive
        : alive * years.year(birthday).survival(from, then - birthday, interpolation);
  }

  @Override
  public double deaths(double a, double b) {
    double from = Times.snap(age + a);
    double to = Times.snap(age + b);
    double alive = survival(a);
    double deaths = 0;
    while (from < to && alive != 0) {
      int birthday = (int) from;
      deaths +=
          alive
              * years
                  .year(birthday)
                  .death(from - birthday, Math.min(1, to - birthday), interpolation);
      from = birthday + 1;
      alive = from < to ? toBirthday(birthday + 1) : 0;
    }
    return deaths;
  }

  @Override
  public double density(double t) {
    double alive = survival(t);
    double then = Times.snap(age + t);
    int birthday = (int) then;
    return alive == 0 ? 0 : alive * years.year(birthday).mu(then - birthday, interpolation);
  }

  @Override
  public double nextJump(double t) {
    int birthday = Times.completed(age + t);
    double point =
        toBirthday(birthday) == 0
            ? 1
            : years.year(birthday).nextJump(age + t - birthday, interpolation);
    return birthday + point - age;
  }

  @Override
  public boolean nearsLimit(double t) {
    int birthday = Times.completed(age + t);
    return toBirthday(birthday) != 0 && years.year(birthday).hasLimit();
  }

  /** Whether the years that have been read show that some reach the birthday before t. */
  boolean isKnownAlive(double t) {
    return column != null && toFirst != 0 && column.isKnownAlive(age + t);
  }

  /** The part of this year of age that the life had already lived at the start. */
  private double entry(int birthday) {
    return birthday == lastBirthday ? age - lastBirthday : 0;
  }

  private double toBirthday(int birthday) {
    if (birthday == lastBirthday) {
      return 1;
    }
    if (column == null) {
      double entry = entry(lastBirthday);
      toFirst = entry == 0 ? 1 : years.year(lastBirthday).survival(entry, 1, interpolation);
      column = years.survivorsFrom(entry == 0 ? lastBirthday : lastBirthday + 1);
    }
    return toFirst == 0 ? 0 : toFirst * column.at(birthday);
  }
}
