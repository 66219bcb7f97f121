package vitae.repl;

import java.util.List;
import java.util.stream.Collectors;
import vitae.source.Diagnostic;

/** An entry that cannot be answered. Its message says why, and what to write instead. */
final class ReplException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> diagnostics;

  ReplException(String message) {
    this(message, List.of());
  }

  /** The message follows the diagnostics, and may be empty. */
  ReplException(String message, List<Diagnostic> diagnostics) {
    super(message, null, false, false);
    this.diagnostics = diagnostics;
  }

  /** The lines that the user sees. */
  String render() {
    String message = String.valueOf(getMessage());
    return diagnostics.stream().map(Diagnostic::render).collect(Collectors.joining())
        + (message.isEmpty() ? "" : "error: " + message + "\n");
  }
}
