package vitae.source;

import org.jspecify.annotations.Nullable;

/**
 * A warning about a data file or a command line, which is shown without a place in a product. One
 * that has a place is a {@link Diagnostic}.
 *
 * @param subject the declaration that it concerns, at which an {@code allow} comment silences it
 */
public record Warning(WarningKind kind, String message, String help, @Nullable Span subject) {
  public Warning(WarningKind kind, String message, String help) {
    this(kind, message, help, null);
  }

  /** The same warning, shown at a place in a product. */
  public Diagnostic at(Span span) {
    return Diagnostic.warning(kind, span, message).withHelp(help);
  }

  /** The lines that a user sees, each ending in a line break. */
  public String render() {
    return "vitae: warning: " + kind.label(message) + "\n  help: " + help + "\n";
  }
}
