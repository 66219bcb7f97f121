package vitae.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Source;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Decl;
import vitae.syntax.FileRef;
import vitae.syntax.Lexeme;
import vitae.syntax.Name;

/** Declares the books of a file, once its products are known. It reads none of their files. */
record BookDeclarer(CheckerState checker, Scope file) {
  void declareAll() {
    for (Symbol symbol : file.symbols.values()) {
      if (symbol instanceof BookSymbol named) {
        named.book = declare(named.declaration);
        checker.books.add(named);
      }
    }
  }

  private @Nullable Book declare(Decl.Book decl) {
    ProductSymbol parent = product(decl.product());
    if (parent == null) {
      return null;
    }
    List<Book.Case> cases = new ArrayList<>();
    Set<Product> variants = new LinkedHashSet<>();
    if (decl.column() == null) {
      requireComplete(parent, decl.product());
      variants.add(parent.product);
    }
    for (Decl.BookCase one : decl.cases()) {
      ProductSymbol product = product(one.product());
      if (product == null || !extendsParent(product, parent, one.product())) {
        return null;
      }
      requireComplete(product, one.product());
      variants.add(product.product);
      for (Name value : one.values()) {
        boolean any = value.span().text().equals("_");
        cases.add(new Book.Case(value.span(), any ? null : value.text(), product.product));
      }
    }
    checkCases(decl, parent, cases);
    checkColumns(decl.file(), variants);
    Book.File source = checker.data.book(decl, checker.bookFiles.get(decl.name()));
    if (source == null) {
      return null;
    }
    Book book =
        new Book(
            decl.head().name().span(),
            decl.name(),
            decl.head().doc(),
            new Type.Policy(parent.product, Collections.unmodifiableSet(variants)),
            decl.column() == null ? null : decl.column().text(),
            cases,
            source);
    checker.bookOfType.put(book.type(), book);
    return book;
  }

  /** Null once a fault is reported. */
  private @Nullable ProductSymbol product(List<Name> path) {
    Symbol found = TypeResolver.find(checker, file, path, "");
    if (found instanceof ProductSymbol product) {
      return product.lineage.isEmpty() ? null : product;
    }
    if (!(found instanceof Symbol.Broken)) {
      Name name = last(path);
      List<String> known =
          checker.sizeLimit.candidates(file).stream()
              .filter(key -> file.find(key) instanceof ProductSymbol)
              .toList();
      checker.error(
          name.span(),
          "there is no product `" + name.text() + "` for this book",
          Spelling.suggest(name.text(), known, "define it, or import the file that does"));
    }
    return null;
  }

  private static Name last(List<Name> path) {
    return path.get(path.size() - 1);
  }

  private void requireComplete(ProductSymbol product, List<Name> path) {
    if (!product.missing.isEmpty()) {
      checker.diagnostics.add(CallBinder.incomplete(product, last(path).span()));
    }
  }

  private boolean extendsParent(ProductSymbol product, ProductSymbol parent, List<Name> path) {
    boolean related = product.lineage.contains(parent.product);
    if (!related) {
      checker.error(
          last(path).span(),
          "`%s` does not extend `%s`, so it cannot be in this book"
              .formatted(product.product.name(), parent.product.name()),
          "after `of`, name a product that all the cases extend and that declares what they share");
    }
    return related;
  }

  /** Each value is given once, and a bare name is a value of the column's enum if it has one. */
  private void checkCases(Decl.Book decl, ProductSymbol parent, List<Book.Case> cases) {
    Name column = decl.column();
    Type.Choice choice = column == null ? null : enumOf(column, parent);
    Map<@Nullable String, Span> seen = new HashMap<>();
    for (Book.Case one : cases) {
      String written = one.span().text();
      Span earlier = seen.putIfAbsent(one.value(), one.span());
      if (earlier != null) {
        checker.reportDuplicate("`" + written + "`", one.span(), earlier, "leave one out");
      }
      if (choice != null && written.equals(one.value()) && Lexeme.isPath(one.span())) {
        NameResolver.choice(
            BindingContext.detached(checker, file), choice, new Name(one.span(), written));
        if (!choice.values().contains(written)) {
          checker.error(
              one.span(),
              "`" + choice + "` has no `" + written + "`",
              Spelling.suggest(
                  written, choice.values(), "add it to the enum, or put it in quotes"));
        }
      }
    }
  }

  /** The enum of the input that has the column's name, or else the enum of that name. */
  private Type.@Nullable Choice enumOf(Name column, ProductSymbol parent) {
    if (parent.members.get(column.text()) instanceof FormulaSymbol input) {
      return input.type instanceof Type.Choice choice ? choice : null;
    }
    return file.find(Scope.ENUM + column.text()) instanceof Symbol.Enumeration named
        ? named.type()
        : null;
  }

  /** Each {@code column x = "header"} names an input of some product of the book. */
  private void checkColumns(FileRef source, Set<Product> variants) {
    List<ProductSymbol> products = variants.stream().map(checker.products::get).toList();
    List<String> inputs =
        variants.stream()
            .flatMap(product -> product.inputs().stream())
            .map(input -> input.formula().name())
            .distinct()
            .toList();
    for (FileRef.Option option : source.options()) {
      if (option.key().isEmpty()) {
        continue;
      }
      Span name = Lexeme.of(option.span()).get(1).span();
      if (!inputs.contains(option.key())) {
        checker.error(
            name,
            "the policies of this book have no input `" + option.key() + "`",
            Spelling.suggest(option.key(), inputs, "write `column INPUT = \"HEADER\"`"));
      }
      products.stream()
          .filter(product -> product.members.containsKey(option.key()))
          .findFirst()
          .map(product -> product.members.get(option.key()))
          .ifPresent(input -> checker.resolutions.add(name, input, file));
    }
  }

  /** Refuses a file that was given for a name which is that of no book, or of several. */
  static void checkGivenFiles(CheckerState checker, Source main) {
    List<String> names = checker.books.stream().map(book -> book.declaration.name()).toList();
    for (Map.Entry<String, Path> given : checker.bookFiles.entrySet()) {
      String name = given.getKey();
      Span span = new Span(new Source("--book", main.folder(), name), 0, name.length());
      if (!names.contains(name)) {
        checker.error(
            span,
            "there is no book `" + name + "` in " + main.name(),
            Spelling.suggest(
                name,
                names,
                names.isEmpty()
                    ? "to value each row of a file, use `--policies FILE`"
                    : "its books are " + String.join(", ", names)));
      } else if (names.indexOf(name) != names.lastIndexOf(name)) {
        checker.error(span, "several files declare a book `" + name + "`", "rename one");
      }
    }
  }

  /** The books that have no fault, the main file's first, each told where it is used. */
  static List<Book> link(CheckerState checker, List<Formula> formulas, Source main) {
    List<Book> books = new ArrayList<>();
    int own = 0;
    for (BookSymbol symbol : checker.books) {
      if (symbol.book != null) {
        books.add(symbol.span().source().equals(main) ? own++ : books.size(), symbol.book);
      }
    }
    for (Formula formula : books.isEmpty() ? List.<Formula>of() : formulas) {
      for (Node node : formula.definition().nodes().toList()) {
        if (node instanceof Node.Aggregate total && total.book() != null) {
          total.book().uses().add(new Book.Use(formula, total));
        }
      }
    }
    return books;
  }
}
