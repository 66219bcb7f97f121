package vitae.check;

import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.source.Span;
import vitae.syntax.Decl;

/** A book being checked. */
final class BookSymbol implements Symbol {
  final Decl.Book declaration;

  /** Null until the products of its file have been declared, and after a fault. */
  @Nullable Book book;

  BookSymbol(Decl.Book declaration) {
    this.declaration = declaration;
  }

  @Override
  public Span span() {
    return declaration.head().name().span();
  }
}
