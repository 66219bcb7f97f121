package vitae.compile;

import java.util.Random;

/**
 * Makes small monthly projections, whose policies are interleaved. They have conditions on the
 * first steps, recursions of several shapes, and faults that only some of their sums reach.
 */
final class RandomProjection {
  private final Random random;

  private RandomProjection(long seed) {
    random = new Random(seed);
  }

  /** Its inputs are a duration and a term in months, an amount, and which sum to give. */
  static String of(long seed) {
    return new RandomProjection(seed).product();
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String condition() {
    return any("t", "d + t", "t + d + 1", "t - 1", "year(t)", "year(t) + 1", "t div 12", "n - t")
        + any(" == ", " != ", " < ", " <= ", " > ", " >= ")
        + any("0", "0", "1", "1", "2", "12", "first", "n");
  }

  private String flow() {
    String amount = any("s * lives(t)", "deaths(t)", "3", "s");
    return any(
            "if %1$s then %2$s else 0",
            "if %1$s then 0 else %2$s",
            "2 * lives(t) + (if %1$s then %2$s else 0)",
            "lives(t) - (if %1$s then %2$s else 0)",
            "if %1$s and s > 1 then %2$s else 1",
            "%2$s")
        .formatted(condition(), amount);
  }

  private String factor() {
    return any("v(t)", "v(t)", "v(t)", "v(t)", "(s / (t - 40))", "(1.5 / (t - 50))");
  }

  private String product() {
    String step = any("t - 1", "t - 1", "t + 1");
    String recursion =
        any(
            "lives(%1$s) - deaths(%1$s) - lapses(%1$s)",
            "s * (lives(%1$s) - deaths(%1$s)) / 4",
            "0.5 * lives(%1$s) + 0.25 * deaths(%1$s)",
            "lives(%1$s) * (1 - q(t)) - lapses(%1$s)",
            "lives(%1$s) - lives(%1$s) * 0.01",
            "lives(%1$s) * 0.99");
    return """
    product p {
      input d: integer
      input n: integer
      input s: number
      input which: integer
      first = %s
      timeline t: months in first..n
      year(t) = (d + t) div 12
      v(t) = 1.03 ^ (-t / 12)
      q(t) = %s
      lives(t = %s) = s
      lives(t) = %s
      deaths(t) = lives(t) * q(t)
      lapses(t) = (lives(t) - deaths(t)) * 0.02
      a = sum(%s * (%s) for t)
      b = sum((%s) * %s for t)
      c = sum(%s * (%s) for t)
      chosen = if which == 0 then a else if which == 1 then b else a + b + c
      output chosen
    }
    """
        .formatted(
            any("0", "0", "1", "max(0, -d)"),
            any("0.001 * 1.1 ^ year(t)", "0.001 * 1.1 ^ (t div 12)", "0.001 * 1.01 ^ t", "0.004"),
            step.contains("-") ? any("first", "first", "first - 1") : any("n", "n + 1"),
            recursion.formatted(step),
            factor(),
            flow(),
            flow(),
            factor(),
            factor(),
            flow());
  }
}
