package vitae.syntax;

import java.util.List;
import vitae.source.Diagnostic;
import vitae.source.Source;

/** The statements of a source that could be read, and the syntax errors in the others. */
public record Parsed(Source source, List<Decl> declarations, List<Diagnostic> diagnostics) {}
