package vitae.eval;

import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How much work a calculation may take. A command sets them once, with {@link #during}, for every
 * session that it starts, on whichever of its threads.
 *
 * @param steps the most steps of work for one policy or test
 * @param seconds the most processor time for one value that is asked for
 * @param command the command whose flags raise them, as in "vitae run"; null where there is none
 */
public record Limits(long steps, long seconds, @Nullable String command) {
  /** Those of the Java API, Spark and the language server, and of a command without the flags. */
  public static final Limits USUAL = new Limits(400_000_000, 15, null);

  /** The {@link #seconds} of a calculation that is bounded by its steps alone. */
  public static final long UNTIMED = Long.MAX_VALUE;

  private static final InheritableThreadLocal<Limits> IN_FORCE = new InheritableThreadLocal<>();

  /** Those of this thread. */
  public static Limits inForce() {
    Limits limits = IN_FORCE.get();
    return limits == null ? USUAL : limits;
  }

  /** Puts these in force for some work, and for the threads that it starts. */
  public int during(IntSupplier work) {
    Limits outer = inForce();
    IN_FORCE.set(this);
    try {
      return work.getAsInt();
    } finally {
      IN_FORCE.set(outer);
    }
  }

  /** With another number of steps. The time grows in proportion, and never shrinks. */
  Limits withSteps(long most) {
    return most == steps
        ? this
        : new Limits(
            most, Math.max(seconds, (long) Math.ceil((double) seconds * most / steps)), command);
  }

  String stepsRemedy() {
    return remedy("--max-steps", steps);
  }

  String secondsRemedy() {
    return remedy("--max-seconds", seconds);
  }

  private String remedy(String flag, long limit) {
    String search =
        "look for ranges within ranges; a series works out each of its values only once";
    if (command == null) {
      return search;
    }
    String more = Long.toString(Math.min(limit, Long.MAX_VALUE / 10) * 10);
    return "to allow more, give `%s` the option `%s %s`; or %s"
        .formatted(command, flag, more.replaceAll("\\B(?=(\\d{3})+$)", "_"), search);
  }
}
