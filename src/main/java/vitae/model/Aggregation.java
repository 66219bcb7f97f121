package vitae.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a {@link Node.Aggregate} makes of its values. */
public enum Aggregation {
  SUM,
  PROD,
  MIN,
  MAX,
  ALL,
  ANY,
  FIRST,
  /** The sum of a body that is 1 or 0. */
  COUNT,
  MEAN,
  /** The set of the values, in ascending order. */
  DISTINCT;

  /** Null if no function of that name runs over a book. */
  public static @Nullable Aggregation named(String symbol) {
    for (Aggregation aggregation : values()) {
      if (aggregation.symbol().equals(symbol)) {
        return aggregation;
      }
    }
    return null;
  }

  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }
}
