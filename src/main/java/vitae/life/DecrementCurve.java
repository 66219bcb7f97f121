package vitae.life;

import java.util.Arrays;

/**
 * The survival function of a life in a decrement table, where only exits by one cause count as
 * deaths.
 */
final class DecrementCurve implements SurvivalCurve {
  private final Decrements table;
  private final int cause;
  private final double age;
  private final int lastBirthday;

  /** The number at the last birthday and at each later one, for each life there now. */
  private double[] entrants = new double[2];

  private int known = 1;

  DecrementCurve(Decrements table, int cause, double age) {
    this.table = table;
    this.cause = cause;
    this.age = age;
    this.lastBirthday = (int) age;
    double left = age == lastBirthday ? 1 : table.year(lastBirthday).survival(age - lastBirthday);
    if (left == 0) {
      throw table.nobodyLeft(age);
    }
    entrants[0] = 1 / left;
  }

  double age() {
    return age;
  }

  int cause() {
    return cause;
  }

  @Override
  public double survival(double t) {
    if (t == 0) {
      return 1;
    }
    double then = Times.snap(age + t);
    int birthday = (int) then;
    double alive = entrants(birthday);
    return alive == 0 || then == birthday
        ? alive
        : alive * year(birthday).survival(then - birthday);
  }

  @Override
  public double deaths(double a, double b) {
    double from = Times.snap(age + a);
    double to = Times.snap(age + b);
    double exits = 0;
    for (int birthday = (int) from; birthday < to && entrants(birthday) != 0; birthday++) {
      DecrementYear year = year(birthday);
      exits +=
          entrants(birthday)
              * (year.exits(cause, Math.min(1, to - birthday))
                  - year.exits(cause, Math.max(0, from - birthday)));
    }
    return exits;
  }

  @Override
  public double density(double t) {
    double then = Times.snap(age + t);
    int birthday = (int) then;
    return survival(t) * year(birthday).force(cause, then - birthday);
  }

  @Override
  public double nextJump(double t) {
    return Times.nextAnniversary(age, t);
  }

  @Override
  public boolean nearsLimit(double t) {
    return false;
  }

  /** Whether each cause is spread evenly between birthdays. */
  boolean isUniform() {
    return table.isUniform();
  }

  DecrementYear year(int birthday) {
    return birthday == lastBirthday ? table.year(birthday) : table.yearReached(birthday);
  }

  private double entrants(int birthday) {
    for (; known <= birthday - lastBirthday; known++) {
      double alive = entrants[known - 1];
      if (alive == 0) {
        return 0;
      }
      TailCutoff.requireWithinReach(known - 1);
      if (known == entrants.length) {
        entrants = Arrays.copyOf(entrants, 8 * known);
      }
      entrants[known] = alive * year(lastBirthday + known - 1).survival(1);
    }
    return entrants[birthday - lastBirthday];
  }
}
