package vitae.source;

import java.util.ArrayList;
import java.util.List;

/** A problem: where it is, what is wrong, the other places involved, and the remedy. */
public record Diagnostic(
    boolean isError, Span span, String message, List<Note> notes, String help) {
  private static final int EXCERPT = 160;

  /** Another place that bears on the problem. */
  public record Note(Span span, String message) {}

  public static Diagnostic error(Span span, String message) {
    return new Diagnostic(true, span, message, List.of(), "");
  }

  public static Diagnostic warning(Span span, String message) {
    return new Diagnostic(false, span, message, List.of(), "");
  }

  public Diagnostic withNote(Span place, String note) {
    List<Note> more = new ArrayList<>(notes);
    more.add(new Note(place, note));
    return new Diagnostic(isError, span, message, more.stream().distinct().toList(), help);
  }

  public Diagnostic withHelp(String remedy) {
    return new Diagnostic(isError, span, message, notes, remedy);
  }

  /** The lines that a user sees, each ending in a line break. */
  public String render() {
    StringBuilder out = new StringBuilder();
    show(out, span, isError ? "error" : "warning", message);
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
