package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/** One life, or independent lives taken together. */
public sealed interface Status {
  /** The life x, on ultimate rates. */
  static Life aged(double age) {
    return new Life(age, 0, false, null);
  }

  /** The life [x]+t. */
  static Life selected(double age, double duration) {
    return new Life(age, duration, true, null);
  }

  /** The status that fails at the first death. */
  static Status joint(Status first, Status second) {
    return new Pair(first, second, true);
  }

  /** The status that fails at the second death. */
  static Status lastSurvivor(Status first, Status second) {
    return new Pair(first, second, false);
  }

  /**
   * One life.
   *
   * @param age the age at selection or issue
   * @param duration the years since then
   * @param selected whether select rates apply
   * @param mortality its own mortality, or null for that of the basis
   */
  record Life(double age, double duration, boolean selected, @Nullable Mortality mortality)
      implements Status {
    /** Refuses an age or a duration that no life can have. */
    public Life {
      age = Times.requireNotNegative(age, "the age");
      duration = Times.requireNotNegative(duration, "the duration since selection");
      if (age + duration > Times.OLDEST) {
        throw new LifeException(
            "no life is aged " + Numbers.exact(age + duration), "give the age in years");
      }
    }

    /** The age now. */
    public double attainedAge() {
      return Times.snap(age + duration);
    }

    /** The same life on another mortality. */
    public Life on(Mortality own) {
      return new Life(age, duration, selected, own);
    }
  }

  /** Two statuses: the joint life if {@code joint}, else the last survivor. */
  record Pair(Status first, Status second, boolean joint) implements Status {}
}
