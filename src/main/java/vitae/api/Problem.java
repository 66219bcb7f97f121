package vitae.api;

import java.util.List;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * An error or a warning.
 *
 * @param isError false for a warning
 * @param place where it is in the product; for a bad input, that input's declaration
 * @param message what is wrong
 * @param help how to correct it; may be empty
 * @param notes other places that bear on it
 * @param name the stable name of a warning, such as {@code missing-percent}; empty for an error
 */
public record Problem(
    boolean isError, Place place, String message, String help, List<Note> notes, String name) {
  /** A problem that has no name. */
  public Problem(boolean isError, Place place, String message, String help, List<Note> notes) {
    this(isError, place, message, help, notes, "");
  }

  /**
   * A place in a product file.
   *
   * @param file the file's name
   * @param line counted from 1
   * @param column counted from 1
   */
  public record Place(String file, int line, int column) {
    static Place of(Span span) {
      return new Place(span.source().name(), span.line(), span.column());
    }

    @Override
    public String toString() {
      return file + ":" + line + ":" + column;
    }
  }

  /**
   * Another place that bears on a problem.
   *
   * @param place where it is
   * @param message what it has to do with the problem
   */
  public record Note(Place place, String message) {}

  static Problem of(Diagnostic diagnostic) {
    WarningKind kind = diagnostic.kind();
    return new Problem(
        diagnostic.isError(),
        Place.of(diagnostic.span()),
        diagnostic.message(),
        diagnostic.help(),
        diagnostic.notes().stream()
            .map(note -> new Note(Place.of(note.span()), note.message()))
            .toList(),
        kind == null ? "" : kind.id());
  }

  static Problem error(Span span, String message, String help) {
    return new Problem(true, Place.of(span), message, help, List.of());
  }

  static Problem tooDeep(Span span) {
    return error(span, "the product is too deeply nested to run", "split long expressions");
  }

  /** On one line, with the place and the help. */
  @Override
  public String toString() {
    return place
        + (isError ? ": error: " : ": warning: ")
        + message
        + (name.isEmpty() ? "" : " [" + name + "]")
        + (help.isEmpty() ? "" : " (" + help + ")");
  }
}
