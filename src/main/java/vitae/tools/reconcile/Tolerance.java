package vitae.tools.reconcile;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import vitae.model.Type;
import vitae.source.Decimals;

/**
 * How far apart two numbers may be and still agree. Meeting either limit is enough.
 *
 * @param absolute the largest difference
 * @param relative the largest difference, as a share of the old value
 */
public record Tolerance(BigDecimal absolute, BigDecimal relative) {
  private static final Tolerance CENT = new Tolerance(new BigDecimal("0.01"), BigDecimal.ZERO);
  private static final Tolerance MILLIONTH = new Tolerance(BigDecimal.ZERO, new BigDecimal("1e-6"));
  private static final Pattern WRITTEN =
      Pattern.compile("((?:\\d+(?:_\\d+)*(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d{1,2})?) ?(%?)");

  /** Reads {@code 0.01}, which is absolute, or {@code 0.1%}, which is relative. */
  public static Optional<Tolerance> parse(String text) {
    Matcher parts = WRITTEN.matcher(text.strip());
    if (!parts.matches()) {
      return Optional.empty();
    }
    BigDecimal size = new BigDecimal(parts.group(1).replace("_", ""));
    return Optional.of(
        parts.group(2).isEmpty()
            ? new Tolerance(size, BigDecimal.ZERO)
            : new Tolerance(BigDecimal.ZERO, size.movePointLeft(2)));
  }

  /** The default: a cent for money, and one part in a million for other numbers. */
  public static Tolerance usual(Type type) {
    return type.is(Type.Unit.MONEY) ? CENT : MILLIONTH;
  }

  /** The tolerance that accepts whatever this or the other does. */
  public Tolerance or(Tolerance other) {
    return new Tolerance(absolute.max(other.absolute), relative.max(other.relative));
  }

  /** The new value less the old, by their decimal values, so that 1.01 less 1 is exactly 0.01. */
  static BigDecimal difference(double old, double now) {
    return Decimals.of(now).subtract(Decimals.of(old));
  }

  boolean accepts(double old, BigDecimal difference) {
    BigDecimal size = difference.abs();
    return size.compareTo(absolute) <= 0
        || (relative.signum() > 0
            && size.compareTo(relative.multiply(Decimals.of(Math.abs(old)))) <= 0);
  }

  /** As a user writes it. */
  @Override
  public String toString() {
    String amount = absolute.stripTrailingZeros().toPlainString();
    String share = relative.movePointRight(2).stripTrailingZeros().toPlainString() + "%";
    return relative.signum() == 0
        ? amount
        : absolute.signum() == 0 ? share : amount + " or " + share;
  }
}
