package vitae.life;

import java.util.Arrays;

/** Survival from one birthday to each later one, worked out as far as it has been needed. */
final class SurvivorColumn {
  private final MortalityYears years;
  final int firstAge;
  private double[] survivors = new double[16];
  private int known = 1;

  SurvivorColumn(MortalityYears years, int firstAge) {
    this.years = years;
    this.firstAge = firstAge;
    survivors[0] = 1;
  }

  /** Whether some are already known to reach the birthday on or before an age. */
  boolean isKnownAlive(double age) {
    return age - firstAge < known && survivors[(int) age - firstAge] != 0;
  }

  double at(int age) {
    while (known <= age - firstAge) {
      int last = known - 1;
      double alive = survivors[last];
      if (alive == 0) {
        return 0;
      }
      TailCutoff.requireWithinReach(known);
      double next = alive * years.year(firstAge + last).p();
      if (known == survivors.length) {
        survivors = Arrays.copyOf(survivors, 4 * known);
      }
      survivors[last + 1] = next;
      known = last + 2;
    }
    return survivors[age - firstAge];
  }
}
