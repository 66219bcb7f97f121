package vitae.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Storage;
import vitae.syntax.Decl;
import vitae.syntax.Name;
import vitae.syntax.TypeName;

/** What one run of the checker has gathered. */
final class CheckerState {
  final Product files;
  final Storage storage;
  final DataFiles data;
  final SizeLimit sizeLimit = new SizeLimit();

  /** For each name of an enum value, the keys of the enums that have it in some scope. */
  final Map<String, Set<String>> enumsWith = new HashMap<>();

  final TypeInference inference = new TypeInference(this);
  final Map<Product, ProductSymbol> products = new LinkedHashMap<>();
  final List<BookSymbol> books = new ArrayList<>();

  /** The file that was given for a book, by the book's name. */
  final Map<String, Path> bookFiles = new LinkedHashMap<>();

  /** Each book by the identity of its type, which the variable of a loop over it has too. */
  final IdentityHashMap<Type, Book> bookOfType = new IdentityHashMap<>();

  final List<Diagnostic> diagnostics = new ArrayList<>();
  final Resolutions resolutions = new Resolutions();
  final PolicySeries policySeries = new PolicySeries(this);

  /** The declarations that were given a symbol. */
  final List<DeclarationGroup> groups = new ArrayList<>();

  /** The scope inside each product and test, by the place of its statement. */
  final Map<Span, Scope> blocks = new LinkedHashMap<>();

  /**
   * Where the values of each enum, the states of each model and the causes of each decrement table
   * are written. Keyed by the identity of the type's list, since two types may be equal.
   */
  final IdentityHashMap<List<String>, List<Name>> valueNames = new IdentityHashMap<>();

  /** Declarations that may replace an inherited one without saying `override`. */
  final List<Decl.Head> redefinitions = new ArrayList<>();

  CheckerState(Span start, @Nullable Path dataFolder, Storage storage) {
    this.storage = storage;
    this.files = new Product(start, start.source().name(), "", true);
    this.data = new DataFiles(dataFolder, storage, diagnostics);
  }

  ProductSymbol symbolOf(Product product) {
    return Objects.requireNonNull(products.get(product));
  }

  /** The type that a declaration writes, or {@code otherwise} if it writes none. */
  Type resolve(Scope scope, @Nullable TypeName written, Type otherwise) {
    return TypeResolver.resolve(this, scope, written, otherwise, diagnostics::add);
  }

  void error(Span span, String message, String help) {
    diagnostics.add(Diagnostic.error(span, message, help));
  }

  void reportDuplicate(String name, Span second, Span first, String help) {
    diagnostics.add(givenTwice(name, second, first, help));
  }

  static Diagnostic givenTwice(String name, Span second, Span first, String help) {
    return Diagnostic.error(second, name + " is given twice", help)
        .withNote(first, "first given here");
  }

  /** Skips a faulty statement; its names are resolved later, if a tool asks for them. */
  void skip(Decl.Named statement, Scope scope) {
    resolutions.deferred.add(
        () -> {
          MemberDeclarer members = new MemberDeclarer(this);
          members.add(
              List.of(statement), Scope.of(new Product(statement.span(), "", "", false), scope));
          members.declare();
        });
  }
}
