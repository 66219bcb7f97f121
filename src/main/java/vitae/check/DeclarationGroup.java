package vitae.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;
import vitae.syntax.Decl;

/** The statements that define one name in one file or product, and those they override. */
final class DeclarationGroup {
  final Scope scope;
  final List<Decl.Named> statements = new ArrayList<>();
  @Nullable DeclarationGroup overridden;

  /** What the name stands for; null until it is declared, and in a product that overrides it. */
  @Nullable Symbol symbol;

  /** The name of a copy, such as {@code super.reserve}. */
  private @Nullable String copyName;

  DeclarationGroup(Scope scope) {
    this.scope = scope;
  }

  /** The same statements, to be declared again under another name. */
  DeclarationGroup copy(Scope own, String name) {
    DeclarationGroup copy = new DeclarationGroup(own);
    copy.statements.addAll(statements);
    copy.overridden = overridden;
    copy.copyName = name;
    return copy;
  }

  Decl.Named first() {
    return statements.get(0);
  }

  String name() {
    return copyName == null ? first().name() : copyName;
  }

  Span span() {
    return first().head().name().span();
  }

  String doc() {
    return statements.stream()
        .map(s -> s.head().doc())
        .filter(doc -> !doc.isEmpty())
        .findFirst()
        .orElse(overridden == null ? "" : overridden.doc());
  }
}
