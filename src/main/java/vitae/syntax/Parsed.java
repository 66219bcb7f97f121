package vitae.syntax;

import java.util.List;
import vitae.source.Diagnostic;
import vitae.source.Source;

/**
 * The statements of a source that could be read, and the syntax errors in the others.
 *
 * @param tokenCount how many tokens were parsed to make it
 */
public record Parsed(
    Source source, List<Decl> declarations, List<Diagnostic> diagnostics, int tokenCount) {

  /** For statements that were assembled rather than parsed. */
  public Parsed(Source source, List<Decl> declarations, List<Diagnostic> diagnostics) {
    this(source, declarations, diagnostics, 0);
  }
}
