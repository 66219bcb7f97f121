package vitae.book;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.data.DataException;
import vitae.syntax.TextSplitter;

/**
 * Evenly spaced numbers, as in {@code 3%..6% step 0.5%}. They are worked out in decimal, so each is
 * the number that a user would have written.
 *
 * @param text the range as it was written, for messages
 */
public record SteppedRange(String text, BigDecimal low, BigDecimal span) {
  /** The expressions of a range: its ends, then its step if it has one. Empty for other text. */
  public static Optional<List<String>> parse(String text) {
    List<String> stepped = TextSplitter.split(text, Set.of("step", "by"), 2);
    List<String> ends = TextSplitter.split(stepped.get(0), "..", 2);
    return ends.size() == 1
        ? Optional.empty()
        : Optional.of(Stream.concat(ends.stream(), stepped.stream().skip(1)).toList());
  }

  public static SteppedRange of(String text, double low, double high) {
    return new SteppedRange(text, decimal(low), decimal(high).subtract(decimal(low)));
  }

  private static BigDecimal decimal(double x) {
    return new BigDecimal(x, new MathContext(15));
  }

  public boolean hasWholeEnds() {
    return low.doubleValue() % 1 == 0 && span.doubleValue() % 1 == 0;
  }

  /** A step of 1, 2 or 5 times a power of ten that makes some ten values. */
  public double roundStep() {
    double length = span.doubleValue();
    if (length <= 0) {
      return 1;
    }
    int power = (int) Math.floor(Math.log10(length / 5) + 1e-9);
    double leading = length / 5 / Math.pow(10, power) + 1e-9;
    return BigDecimal.valueOf(leading >= 5 ? 5 : leading >= 2 ? 2 : 1)
        .scaleByPowerOfTen(power)
        .doubleValue();
  }

  /** Whether steps of this size, which is not 0, land on the end. */
  boolean isDividedBy(double step) {
    return span.remainder(decimal(step)).signum() == 0;
  }

  /**
   * The values, each a Double, up to the last that does not pass the end.
   *
   * @throws DataException if the step leads away from the end, or makes more than {@code most}
   */
  public List<Object> values(double step, int most) {
    BigDecimal size = decimal(step);
    if (size.signum() == 0 || size.signum() * span.signum() < 0) {
      throw new DataException(
          "`" + text + "` never reaches its end", "write the low end first, and a step above 0");
    }
    BigDecimal steps = span.divide(size, MathContext.DECIMAL64).add(new BigDecimal("1e-9"));
    if (steps.doubleValue() >= most) {
      throw new DataException(
          "`" + text + "` has over " + most + " values", "give a larger `step`");
    }
    return IntStream.rangeClosed(0, steps.intValue())
        .<Object>mapToObj(k -> low.add(size.multiply(BigDecimal.valueOf(k))).doubleValue())
        .toList();
  }
}
