package vitae.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;

/** Applies later definitions to a file, as {@link CheckRequest#definitions} describes. */
public final class Redefinitions {
  private Redefinitions() {}

  /** The file as redefined, without its tests, which were written for the original. */
  static Parsed apply(Parsed file, @Nullable String productName, List<Decl> definitions) {
    if (definitions.isEmpty()) {
      return file;
    }
    List<Decl> top = new ArrayList<>(file.declarations());
    top.removeIf(Decl.Test.class::isInstance);
    for (Decl definition : inOrder(definitions)) {
      Decl.Product product = home(top, productName, definition);
      List<Decl> statements = product == null ? top : new ArrayList<>(product.members());
      Decl merged = definition;
      for (Decl old : List.copyOf(statements)) {
        if (supersedes(definition, old)
            && (!definitions.contains(old) || old instanceof Decl.Using)) {
          merged = merge(definition, old);
          statements.remove(old);
        }
      }
      statements.add(merged);
      if (product != null) {
        top.set(
            top.indexOf(product),
            new Decl.Product(product.span(), product.head(), product.parent(), statements));
      }
    }
    return new Parsed(file.source(), top, file.diagnostics());
  }

  /**
   * Those that belong to the file come first, since a product among them may receive the others.
   */
  public static List<Decl> inOrder(List<Decl> definitions) {
    return definitions.stream().sorted(Comparator.comparing(decl -> !belongsToFile(decl))).toList();
  }

  private static boolean belongsToFile(Decl decl) {
    return Placement.of(decl) == Placement.FILE || decl instanceof Decl.Enumeration;
  }

  /** The product, among a file's statements, that a definition goes into; null for the file. */
  public static Decl.@Nullable Product home(
      List<Decl> file, @Nullable String productName, Decl definition) {
    Decl.Product product = null;
    for (Decl decl : file) {
      if (decl instanceof Decl.Product p && (productName == null || productName.equals(p.name()))) {
        product = p;
      }
    }
    return product == null
            || belongsToFile(definition)
            || (product.members().stream().noneMatch(old -> sameName(old, definition))
                && file.stream().anyMatch(old -> sameName(old, definition)))
        ? null
        : product;
  }

  /** Whether a definition takes the place of an earlier one, rather than adding a clause to it. */
  public static boolean supersedes(Decl now, Decl earlier) {
    boolean anotherClause =
        now instanceof Decl.Formula a
            && earlier instanceof Decl.Formula b
            && a.params().size() == b.params().size()
            && !ClauseBinder.pattern(a).equals(ClauseBinder.pattern(b));
    return sameName(now, earlier) && !anotherClause;
  }

  private static boolean sameName(Decl a, Decl b) {
    return (a instanceof Decl.Using && b instanceof Decl.Using)
        || (a instanceof Decl.Named x
            && b instanceof Decl.Named y
            && MemberDeclarer.key(x).equals(MemberDeclarer.key(y)));
  }

  /** A definition in place of an old one: a formula keeps its type, and an input stays an input. */
  public static Decl merge(Decl definition, Decl old) {
    if (!(definition instanceof Decl.Formula now)) {
      return definition;
    }
    if (old instanceof Decl.Input input && now.params().isEmpty()) {
      return new Decl.Input(
          now.span(),
          now.head(),
          now.type() == null ? input.type() : now.type(),
          input.domain(),
          now.body());
    }
    return now.type() == null
            && old instanceof Decl.Formula before
            && before.params().size() == now.params().size()
        ? new Decl.Formula(
            now.span(), now.head(), now.params(), before.type(), now.body(), now.rule())
        : definition;
  }
}
