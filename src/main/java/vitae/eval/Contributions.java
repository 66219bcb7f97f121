package vitae.eval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Aggregation;

/**
 * The policies that weigh most in a reduction over a book, and what the others come to. Its memory
 * is bounded, and the policies may come in any order. For one thread at a time.
 */
public final class Contributions {
  private static final int MOST_SHOWN = 10;

  /** What one policy gives; the greater its {@code weight}, the sooner it is shown. */
  record Contribution(BookRow row, Object value, double weight) {}

  private static final Comparator<Contribution> ORDER =
      Comparator.comparingDouble(Contribution::weight)
          .reversed()
          .thenComparingLong(one -> one.row().line());

  private final Aggregation aggregation;
  private final @Nullable String wantedId;
  private final int room;
  private final List<Contribution> leading = new ArrayList<>();
  private final List<Contribution> named = new ArrayList<>();
  private final ExactSum otherSum = new ExactSum();
  private double otherProduct = 1;
  private long count;

  /** The policies with the id {@code wantedId} are kept whatever they weigh. */
  public Contributions(Aggregation aggregation, @Nullable String wantedId) {
    this.aggregation = aggregation;
    this.wantedId = wantedId;
    this.room = combinesAll() ? MOST_SHOWN : 1;
  }

  /** Whether every value counts towards the result, and not just the one that decides it. */
  boolean combinesAll() {
    return switch (aggregation) {
      case SUM, COUNT, MEAN, PROD -> true;
      case MIN, MAX, ALL, ANY, FIRST, DISTINCT -> false;
    };
  }

  private double weight(Object value) {
    return switch (aggregation) {
      case SUM, COUNT, MEAN -> Math.abs((Double) value);
      case PROD -> Math.abs(Math.log(Math.abs((Double) value)));
      case MAX, ANY -> (Double) value + 0.0;
      case MIN, ALL -> 0.0 - (Double) value;
      case FIRST, DISTINCT -> 0;
    };
  }

  /** Takes the value of the policy in a row of the file, which is asked for only if it is kept. */
  public void add(Object value, long line, String id, Supplier<BookRow> row) {
    count++;
    double weight = weight(value);
    if (id.equals(wantedId) || isAmongLeading(weight, line)) {
      keep(new Contribution(row.get(), value, weight));
    } else {
      addToOthers(value);
    }
  }

  private boolean isAmongLeading(double weight, long line) {
    if (leading.size() < room) {
      return true;
    }
    Contribution last = leading.get(room - 1);
    return weight > last.weight() || (weight == last.weight() && line < last.row().line());
  }

  private void keep(Contribution one) {
    List<Contribution> kept = isNamed(one) ? named : leading;
    kept.add(one);
    kept.sort(ORDER);
    if (kept.size() > room) {
      addToOthers(kept.remove(room).value());
    }
  }

  private void addToOthers(Object value) {
    if (combinesAll()) {
      otherSum.add((Double) value);
      otherProduct *= aggregation == Aggregation.PROD ? (Double) value : 1;
    }
  }

  /** Takes in the contributions of other policies. */
  public void merge(Contributions other) {
    count += other.count;
    otherSum.add(other.otherSum);
    otherProduct *= other.otherProduct;
    other.leading.forEach(this::keep);
    other.named.forEach(this::keep);
  }

  boolean isNamed(Contribution one) {
    return one.row().id().equals(wantedId);
  }

  /** How many policies the reduction takes. */
  long count() {
    return count;
  }

  /** The policies that were kept, the weightiest first. */
  List<Contribution> kept() {
    return Stream.concat(leading.stream(), named.stream()).sorted(ORDER).toList();
  }

  /** The sum of the values that were not kept; for {@code prod}, their product. */
  double others() {
    return aggregation == Aggregation.PROD ? otherProduct : otherSum.value();
  }
}
