package vitae.mutation;

import vitae.source.Source;
import vitae.source.Span;

/** A file with one slip, which puts {@code replacement} in the {@code place}. */
record Mutant(SlipKind kind, Span place, String replacement) {
  Source source() {
    Source original = place.source();
    String text = original.text();
    return new Source(
        original.name(),
        original.folder(),
        text.substring(0, place.start()) + replacement + text.substring(place.end()));
  }

  /** The place, the change and the line as it was. */
  @Override
  public String toString() {
    String line = place.source().text().lines().toList().get(place.line() - 1);
    return "%s  `%s` -> `%s`  in  %s"
        .formatted(place, place.text(), replacement, line.strip())
        .replace('\n', ' ');
  }
}
