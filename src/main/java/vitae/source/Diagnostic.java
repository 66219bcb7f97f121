package vitae.source;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem: where it is, what is wrong, the other places involved, and the remedy.
 *
 * @param kind the kind of warning, or null for an error
 * @param fixes changes that would mend it, the likeliest first
 */
public record Diagnostic(
    @Nullable WarningKind kind,
    Span span,
    String message,
    List<Note> notes,
    String help,
    List<Fix> fixes) {
  private static final int EXCERPT = 160;

  /** Another place that bears on the problem. */
  public record Note(Span span, String message) {}

  public static Diagnostic error(Span span, String message) {
    return new Diagnostic(null, span, message, List.of(), "", List.of());
  }

  public static Diagnostic error(Span span, String message, String help) {
    return error(span, message).withHelp(help);
  }

  public static Diagnostic warning(WarningKind kind, Span span, String message, String help) {
    return warning(kind, span, message).withHelp(help);
  }

  public static Diagnostic warning(WarningKind kind, Span span, String message) {
    return new Diagnostic(kind, span, message, List.of(), "", List.of());
  }

  public boolean isError() {
    return kind == null;
  }

  public Diagnostic withMessage(String text) {
    return new Diagnostic(kind, span, text, notes, help, fixes);
  }

  public Diagnostic withNote(Span place, String note) {
    List<Note> more =
        Stream.concat(notes.stream(), Stream.of(new Note(place, note))).distinct().toList();
    return new Diagnostic(kind, span, message, more, help, fixes);
  }

  public Diagnostic withHelp(String remedy) {
    return new Diagnostic(kind, span, message, notes, remedy, fixes);
  }

  public Diagnostic withFix(Fix fix) {
    List<Fix> more = Stream.concat(fixes.stream(), Stream.of(fix)).toList();
    return new Diagnostic(kind, span, message, notes, help, more);
  }

  /** With a fix that replaces the text of one span. */
  public Diagnostic withFix(String title, Span place, String replacement) {
    return withFix(Fix.replacing(title, place, replacement));
  }

  /** The message, followed by its name if it is a warning. */
  public String labelledMessage() {
    return kind == null ? message : kind.label(message);
  }

  /** The lines that a user sees, each ending in a line break. */
  public String render() {
    StringBuilder out = new StringBuilder();
    show(out, span, isError() ? "error" : "warning", labelledMessage());
    notes.forEach(note -> show(out, note.span(), "note", note.message()));
    if (!help.isEmpty()) {
      out.append("  help: ").append(help).append('\n');
    }
    return out.toString();
  }

  private static void show(StringBuilder out, Span at, String label, String text) {
    int indent = Math.min(at.column() - 1, EXCERPT);
    int end = Math.min(at.source().endOf(at.line()), at.start() + EXCERPT);
    String whole = at.source().text();
    int marked = Math.max(at.start(), Math.min(at.end(), end));
    String before = Printable.line(whole.substring(at.start() - indent, at.start()));
    String line = Printable.line(whole.substring(at.start() - indent, end));
    int width = Math.max(1, Printable.line(whole.substring(at.start(), marked)).length());
    out.append(at + ": " + label + ": " + text + "\n    " + line + "\n    ");
    out.append(" ".repeat(before.length())).append("^".repeat(width)).append('\n');
  }
}
