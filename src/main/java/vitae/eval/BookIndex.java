package vitae.eval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.NearKeys;
import vitae.model.Formula;

/** The rows of a book by the values of some keys. Once it is filled, any thread may read it. */
final class BookIndex {
  private final Map<List<Object>, List<BookRow>> rows = new HashMap<>();

  /** The rows whose keys cannot be worked out, which any query may need. */
  private final List<BookRow> unkeyed = new ArrayList<>();

  /** The keys that are not in their {@link #folded} form, by that form. */
  private final Map<List<Object>, List<Object>> unfolded = new HashMap<>();

  /** The index of some rows by inputs that their file gives. */
  static BookIndex ofColumns(List<BookRow> all, List<Formula> inputs) {
    BookIndex index = new BookIndex();
    for (BookRow row : all) {
      List<Object> keys = new ArrayList<>(inputs.size());
      for (Formula input : inputs) {
        Object value = row.fault() == null ? row.inputs().get(input) : null;
        if (value != null) {
          keys.add(key(value));
        }
      }
      index.add(row, keys.size() == inputs.size() ? List.copyOf(keys) : null);
    }
    return index;
  }

  /** A value in the form in which {@code equals} agrees with {@code ==}. */
  static Object key(Object value) {
    return value instanceof Double x ? Double.valueOf(x + 0.0) : value;
  }

  /** The form in which keys that nearly match are equal. */
  static List<Object> folded(List<Object> keys) {
    Object[] folded = keys.toArray();
    for (int k = 0; k < folded.length; k++) {
      folded[k] = folded[k] instanceof String text ? NearKeys.fold(text) : folded[k];
    }
    return List.of(folded);
  }

  /** Rows are added in order; {@code keys} is null if they cannot be worked out. */
  void add(BookRow row, @Nullable List<Object> keys) {
    if (keys == null) {
      unkeyed.add(row);
      return;
    }
    rows.computeIfAbsent(keys, k -> new ArrayList<>(1)).add(row);
    List<Object> folded = folded(keys);
    if (!folded.equals(keys)) {
      unfolded.putIfAbsent(folded, keys);
    }
  }

  /** The rows that may have these keys, in order. */
  List<BookRow> candidates(List<Object> keys) {
    List<BookRow> found = rows.getOrDefault(keys, List.of());
    return unkeyed.isEmpty()
        ? found
        : Stream.concat(found.stream(), unkeyed.stream())
            .sorted(Comparator.comparingLong(BookRow::position))
            .toList();
  }

  /** Keys of a row that differ from these only in case, spaces or leading zeros. */
  @Nullable List<Object> nearMiss(List<Object> keys) {
    if (rows.containsKey(keys)) {
      return null;
    }
    List<Object> folded = folded(keys);
    return rows.containsKey(folded) ? folded : unfolded.get(folded);
  }
}
