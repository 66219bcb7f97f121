package vitae.eval;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How much work a calculation may take. A command sets them once, with {@link #during}, for every
 * session that it starts, on whichever of its threads.
 *
 * @param steps the most steps of work for one policy or test
 * @param seconds the most processor time for one value that is asked for
 * @param command the command whose flags raise them, as in "vitae run", or the API's method; null
 *     where there is none
 */
public record Limits(long steps, long seconds, @Nullable String command) {
  /** Those of Spark and the language server, and of a command without the flags. */
  public static final Limits USUAL = new Limits(400_000_000, 15, null);

  private static final String JAVA_API = "withStepLimit";

  /** Those of the Java API, in which a method raises the steps. */
  public static final Limits API = new Limits(USUAL.steps, USUAL.seconds, JAVA_API);

  /** The {@link #seconds} of a calculation that is bounded by its steps alone. */
  public static final long UNTIMED = Long.MAX_VALUE;

  private static final String SEARCH =
      "look for ranges within ranges; a series works out each of its values only once";
  private static final InheritableThreadLocal<Limits> IN_FORCE = new InheritableThreadLocal<>();

  /** Those of this thread. */
  public static Limits inForce() {
    Limits limits = IN_FORCE.get();
    return limits == null ? USUAL : limits;
  }

  /** Puts these in force for some work, and for the threads that it starts. */
  public <T> T during(Supplier<T> work) {
    Limits outer = IN_FORCE.get();
    IN_FORCE.set(this);
    try {
      return work.get();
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
    return JAVA_API.equals(command)
        ? "to allow more, call `%s(%sL)` on the product; or %s"
            .formatted(command, tenfold(steps), SEARCH)
        : remedy("--max-steps", steps);
  }

  String secondsRemedy() {
    return JAVA_API.equals(command) ? SEARCH : remedy("--max-seconds", seconds);
  }

  private String remedy(String flag, long limit) {
    return command == null
        ? SEARCH
        : "to allow more, give `%s` the option `%s %s`; or %s"
            .formatted(command, flag, tenfold(limit), SEARCH);
  }

  private static String tenfold(long limit) {
    String more = Long.toString(Math.min(limit, Long.MAX_VALUE / 10) * 10);
    return more.replaceAll("\\B(?=(\\d{3})+$)", "_");
  }
}
