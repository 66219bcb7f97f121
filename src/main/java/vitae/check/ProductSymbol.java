package vitae.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Product;
import vitae.source.Span;
import vitae.syntax.Decl;

/** A product being checked. */
final class ProductSymbol implements Symbol {
  final Decl.Product declaration;
  final Scope file;
  final Product product;

  /** Its own and inherited names, each with its final definition. */
  final Map<String, Symbol> members = new LinkedHashMap<>();

  /** What is {@code required} and not yet defined; a product with any cannot be run. */
  final List<FormulaSymbol> missing = new ArrayList<>();

  /** The inputs that have no default. */
  final List<String> needed = new ArrayList<>();

  /** The products that it extends, the most basic first, and then itself. */
  final List<Product> lineage = new ArrayList<>();

  /** The scope of the statements of each product in its {@link #lineage}. */
  final List<Scope> levels = new ArrayList<>();

  @Nullable SuperMembers supers;

  boolean extended;

  /** Whether an error has left some of its names unknown. */
  boolean hasErrors;

  @Nullable OutputBinder outputs;

  ProductSymbol(Decl.Product declaration, Scope file) {
    this.declaration = declaration;
    this.file = file;
    this.product = new Product(span(), declaration.name(), declaration.head().doc(), false);
  }

  @Override
  public Span span() {
    return declaration.head().name().span();
  }

  Scope scope() {
    return new Scope(product, members, members.keySet(), file);
  }
}
