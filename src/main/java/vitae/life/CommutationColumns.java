package vitae.life;

import vitae.source.Numbers;

/** The columns l and D for one life. Every other column is D times a value. */
record CommutationColumns(
    Interest interest,
    Status.Life life,
    Mortality mortality,
    YearOfAge.Interpolation interpolation) {

  /** The number alive. Select lives are worked back from the end of the select period. */
  double lives() {
    MortalityYears years = mortality.yearsOf(life);
    double age = life.attainedAge();
    int period = mortality.selectPeriod(life);
    if (life.duration() >= period) {
      return ultimateLives(age);
    }
    double joinAge = life.age() + period;
    if (Times.isWhole(age) || !Times.isWhole(life.age())) {
      return workBack(years, age, joinAge, ultimateLives(joinAge));
    }
    double birthday = Math.floor(age);
    return workBack(years, birthday, joinAge, ultimateLives(joinAge))
        * survival(years, birthday, age);
  }

  /**
   * D: l(x) v^x at constant interest. Interest by age discounts to the radix age, and interest by
   * policy year to the date of selection.
   */
  double discountedLives() {
    if (interest.kind() == Interest.Kind.BY_POLICY_YEAR && !life.selected()) {
      throw new LifeException(
          "with interest by policy year, a commutation column depends on the age at issue",
          "write the life as `[x]+t`, or use `A`, `ä` and `E` instead");
    }
    double lives = lives();
    if (lives == 0) {
      return 0;
    }
    double age = life.attainedAge();
    int base = mortality.radixAge();
    return switch (interest.kind()) {
      case CONSTANT -> lives * discount(0, age);
      case BY_POLICY_YEAR -> lives * discount(0, life.duration());
      case BY_AGE -> age >= base ? lives * discount(base, age) : lives / discount(age, base);
    };
  }

  private double discount(double from, double to) {
    return new Discount(interest, from, 1).to(to - from);
  }

  private double ultimateLives(double age) {
    MortalityYears years = mortality.ultimateYears();
    if (mortality.keepsOwnLives()) {
      int birthday = Math.min((int) age, mortality.ultimate().last() + 1);
      double lives = years.givenLives(birthday);
      return lives == 0 ? 0 : lives * survival(years, birthday, age);
    }
    int base = mortality.radixAge();
    return age >= base
        ? mortality.radix() * survival(years, base, age)
        : workBack(years, age, base, mortality.radix());
  }

  private double workBack(MortalityYears years, double age, double laterAge, double laterLives) {
    double survival = survival(years, age, laterAge);
    if (survival == 0 || laterLives == 0) {
      throw new LifeException(
          "l at age %s on `%s` is worked back from age %s, which nobody reaches"
              .formatted(Numbers.exact(age), mortality.name(), Numbers.exact(laterAge)),
          "use `p`, `A`, `ä` and `E`, which need no column of lives");
    }
    return laterLives / survival;
  }

  private double survival(MortalityYears years, double from, double to) {
    return new LifeCurve(years, interpolation, from).survival(to - from);
  }
}
