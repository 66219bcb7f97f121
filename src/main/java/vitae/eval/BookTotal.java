package vitae.eval;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Aggregation;

/**
 * The result so far of a reduction over a book or a set. A sum is exact until it is rounded, so
 * only {@code prod} and {@code first} depend on the order of the values.
 */
public final class BookTotal {
  private final Aggregation aggregation;
  private final ExactSum sum = new ExactSum();
  private final Set<Object> members;
  private long count;
  private double number;
  private @Nullable Object first;

  public BookTotal(Aggregation aggregation) {
    this.aggregation = aggregation;
    this.number = aggregation == Aggregation.PROD || aggregation == Aggregation.ALL ? 1 : 0;
    this.members = aggregation == Aggregation.DISTINCT ? new HashSet<>() : Set.of();
  }

  /** A sum, count or mean of so many values. */
  public static BookTotal ofSum(Aggregation aggregation, long count, ExactSum sum) {
    BookTotal total = new BookTotal(aggregation);
    total.count = count;
    total.sum.add(sum);
    return total;
  }

  /** Takes the next value, of any type that the reduction allows. */
  public void add(Object value) {
    switch (aggregation) {
      case SUM, COUNT, MEAN -> sum.add((Double) value);
      case PROD -> number *= (Double) value;
      case MIN, ALL -> number = count == 0 ? (Double) value : Math.min(number, (Double) value);
      case MAX, ANY -> number = count == 0 ? (Double) value : Math.max(number, (Double) value);
      case FIRST -> first = count == 0 ? value : first;
      case DISTINCT -> members.add(value instanceof Double x ? Double.valueOf(x + 0.0) : value);
    }
    count++;
  }

  /** Whether it has taken no value. */
  public boolean isEmpty() {
    return count == 0;
  }

  /** Null where it is empty and the reduction needs a value. A number may be infinite. */
  public @Nullable Object result() {
    return switch (aggregation) {
      case SUM, COUNT -> sum.value();
      case PROD, ALL, ANY -> number + 0.0;
      case MEAN -> count == 0 ? null : Double.valueOf(sum.value() / count + 0.0);
      case MIN, MAX -> count == 0 ? null : Double.valueOf(number + 0.0);
      case FIRST -> first;
      case DISTINCT -> members.stream().sorted().toList();
    };
  }
}
