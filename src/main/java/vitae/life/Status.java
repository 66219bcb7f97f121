package vitae.life;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/** One life, independent lives taken together, or none. */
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

  /** The statuses that it is made of. */
  default List<Status> parts() {
    return List.of();
  }

  /** The same status with each life changed. */
  Status mapLives(UnaryOperator<Life> change);

  /** The same status so many years on, which may be negative. */
  default Status older(double years) {
    return mapLives(life -> life.older(years));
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

    @Override
    public Status mapLives(UnaryOperator<Life> change) {
      return change.apply(this);
    }

    /**
     * The duration is kept, as it gives the policy year; only an ultimate life can grow younger.
     */
    @Override
    public Life older(double years) {
      double later = duration + years;
      return selected || later >= 0
          ? new Life(age, later, selected, mortality)
          : new Life(age + later, 0, false, mortality);
    }

    /** The same life on another mortality. */
    public Life on(Mortality own) {
      return new Life(age, duration, selected, own);
    }
  }

  /** Two statuses: the joint life if {@code joint}, else the last survivor. */
  record Pair(Status first, Status second, boolean joint) implements Status {
    @Override
    public List<Status> parts() {
      return List.of(first, second);
    }

    @Override
    public Status mapLives(UnaryOperator<Life> change) {
      return new Pair(first.mapLives(change), second.mapLives(change), joint);
    }
  }

  /** Holds while {@code count} or more of its parts hold. */
  record AtLeast(int count, List<Status> parts) implements Status {
    /** Refuses a count that is not between one and all. */
    public AtLeast {
      if (count < 1 || count > parts.size()) {
        throw new LifeException(
            "`at_least` asks for %s of %s lives".formatted(count, parts.size()),
            "write how many must be alive, and then the lives, as in `at_least(2, x, y, z)`");
      }
      parts = List.copyOf(parts);
    }

    @Override
    public Status mapLives(UnaryOperator<Life> change) {
      return new AtLeast(count, parts.stream().map(part -> part.mapLives(change)).toList());
    }
  }

  /** The status of an annuity certain, which never fails. */
  record Certain() implements Status {
    @Override
    public Status mapLives(UnaryOperator<Life> change) {
      return this;
    }
  }
}
