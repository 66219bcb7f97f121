package vitae.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Replaces the parts of a {@link Construction} or of {@link Arguments}, one at a time. */
@FunctionalInterface
public interface PartMapper<T, U> {
  /** The label is what {@code explain} calls the part. */
  U apply(String label, T part);

  default @Nullable U optional(String label, @Nullable T part) {
    return part == null ? null : apply(label, part);
  }

  default List<U> each(String label, List<T> parts) {
    List<U> mapped = new ArrayList<>();
    parts.forEach(part -> mapped.add(apply(label + " " + mapped.size(), part)));
    return mapped;
  }

  default Map<String, U> each(Map<String, T> parts) {
    Map<String, U> mapped = new LinkedHashMap<>();
    parts.forEach((label, part) -> mapped.put(label, apply(label, part)));
    return mapped;
  }
}
