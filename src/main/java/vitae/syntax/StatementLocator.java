package vitae.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.source.Source;
import vitae.source.Span;

/** Finds the statement in which a place lies. Each source is parsed once. */
public final class StatementLocator {
  private final Map<Source, List<Decl>> files = new HashMap<>();

  public List<Decl> statementsOf(Source source) {
    return files.computeIfAbsent(source, s -> Syntax.parse(s).declarations());
  }

  /** The statement of a file or product that holds a place. */
  public @Nullable Decl statementAt(Span span) {
    Decl outer = holding(statementsOf(span.source()), span);
    return outer instanceof Decl.Product product ? holding(product.members(), span) : outer;
  }

  public Decl.@Nullable Product productAt(Span span) {
    return holding(statementsOf(span.source()), span) instanceof Decl.Product product
        ? product
        : null;
  }

  private static @Nullable Decl holding(List<Decl> statements, Span span) {
    return statements.stream()
        .filter(decl -> decl.span().start() <= span.start() && span.start() < decl.span().end())
        .findFirst()
        .orElse(null);
  }
}
