package vitae.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;

/** Lays later definitions over a file, as {@link Request#definitions} describes. */
final class Redefinitions {
  private Redefinitions() {}

  /** The file as redefined, without its tests, which speak of what it was. */
  static Parsed apply(Parsed file, @Nullable String productName, List<Decl> definitions) {
    if (definitions.isEmpty()) {
      return file;
    }
    List<Decl> top = new ArrayList<>(file.declarations());
    top.removeIf(Decl.Test.class::isInstance);
    List<Decl> rest = new ArrayList<>();
    for (Decl definition : definitions) {
      boolean fileLevel =
          definition instanceof Decl.Product
              || definition instanceof Decl.Import
              || definition instanceof Decl.Enumeration
              || definition instanceof Decl.Test;
      (fileLevel ? top : rest).add(fileLevel ? replace(top, definition, definitions) : definition);
    }
    Decl.Product product = null;
    for (Decl decl : top) {
      if (decl instanceof Decl.Product p
          && (productName == null || productName.equals(p.head().name().text()))) {
        product = p;
      }
    }
    List<Decl> members = product == null ? top : new ArrayList<>(product.members());
    for (Decl definition : rest) {
      boolean inFile =
          members.stream().noneMatch(old -> sameName(old, definition))
              && top.stream().anyMatch(old -> sameName(old, definition));
      List<Decl> home = inFile ? top : members;
      home.add(replace(home, definition, definitions));
    }
    if (product != null) {
      top.set(
          top.indexOf(product),
          new Decl.Product(product.span(), product.head(), product.parent(), members));
    }
    return new Parsed(file.source(), top, file.diagnostics());
  }

  static boolean sameName(Decl a, Decl b) {
    return (a instanceof Decl.Using && b instanceof Decl.Using)
        || (a instanceof Decl.Named x
            && b instanceof Decl.Named y
            && Members.key(x).equals(Members.key(y)));
  }

  /**
   * Removes what a definition supersedes, and gives the definition to add. A formula keeps its
   * other clauses and its declared type, and an input stays an input with a new default.
   */
  private static Decl replace(List<Decl> home, Decl definition, List<Decl> definitions) {
    Decl result = definition;
    for (Decl old : List.copyOf(home)) {
      if (!Request.supersedes(definition, old)
          || (definitions.contains(old) && !(old instanceof Decl.Using))) {
        continue;
      }
      if (definition instanceof Decl.Formula now) {
        if (old instanceof Decl.Input input && now.params().isEmpty()) {
          result =
              new Decl.Input(
                  now.span(),
                  now.head(),
                  now.type() == null ? input.type() : now.type(),
                  input.range(),
                  now.body());
        } else if (old instanceof Decl.Formula before
            && before.params().size() == now.params().size()) {
          result =
              new Decl.Formula(
                  now.span(),
                  now.head(),
                  now.params(),
                  now.type() == null ? before.type() : now.type(),
                  now.body(),
                  now.rule());
        }
      }
      home.remove(old);
    }
    return result;
  }
}
