package vitae.source;

import java.util.List;

/**
 * A change that mends a problem, which an editor offers.
 *
 * @param title what it does, as in "Write 4%"
 * @param edits made together; they do not overlap
 */
public record Fix(String title, List<Edit> edits) {
  /** Replaces the text of a span. An empty span inserts. */
  public record Edit(Span span, String text) {}

  /** A fix of one edit. */
  public static Fix replacing(String title, Span span, String text) {
    return new Fix(title, List.of(new Edit(span, text)));
  }
}
