package vitae.tools.help;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import vitae.model.StandardLibrary;
import vitae.syntax.Decl;
import vitae.syntax.Name;
import vitae.syntax.Syntax;
import vitae.tools.help.LibraryEntry.Role;

/** Every name of the standard library with its {@code ##} text, whether or not it is imported. */
public final class LibraryIndex {
  private static final LibraryIndex INSTANCE = new LibraryIndex();

  private final Map<String, List<Decl>> modules = new LinkedHashMap<>();
  private final Map<String, Decl.Product> products = new HashMap<>();
  private final List<LibraryEntry> entries = new ArrayList<>();

  private LibraryIndex() {
    for (String module : StandardLibrary.modules()) {
      List<Decl> statements =
          Syntax.parse(requireNonNull(StandardLibrary.source(module))).declarations();
      modules.put(module, statements);
      for (Decl statement : statements) {
        if (statement instanceof Decl.Product product) {
          products.put(product.name(), product);
        }
      }
    }
    modules.values().forEach(statements -> add("", statements));
  }

  /** The index, which is read on first use. */
  public static LibraryIndex get() {
    return INSTANCE;
  }

  private void add(String product, List<Decl> statements) {
    for (List<Decl.Named> clauses : byName(statements).values()) {
      Decl.Named first = clauses.get(0);
      entries.add(
          new LibraryEntry(
              product,
              first.name(),
              Role.of(first),
              doc(product, first.name(), statements),
              first instanceof Decl.Enumeration choice
                  ? choice.values().stream().map(Name::text).toList()
                  : List.of(),
              clauses.stream()
                  .sorted(Comparator.comparing(LibraryIndex::isBoundaryClause))
                  .map(Decl::span)
                  .toList()));
      if (first instanceof Decl.Product inner) {
        add(inner.name(), inner.members());
      } else if (first instanceof Decl.Account account) {
        for (Decl.Step step : account.steps()) {
          String name = account.name() + "." + step.head().name().text();
          entries.add(
              new LibraryEntry(
                  product, name, Role.STEP, step.head().doc(), List.of(), List.of(step.span())));
        }
      }
    }
  }

  private static Map<String, List<Decl.Named>> byName(List<Decl> statements) {
    return statements.stream()
        .filter(Decl.Named.class::isInstance)
        .map(Decl.Named.class::cast)
        .collect(Collectors.groupingBy(Decl.Named::name, LinkedHashMap::new, Collectors.toList()));
  }

  private static boolean isBoundaryClause(Decl.Named clause) {
    return clause.params().stream().anyMatch(param -> param.point() != null);
  }

  private String doc(String product, String name, List<Decl> statements) {
    return byName(statements).getOrDefault(name, List.of()).stream()
        .map(clause -> clause.head().doc())
        .filter(text -> !text.isEmpty())
        .findFirst()
        .or(() -> parent(product).map(up -> doc(up, name, declaration(up).members())))
        .orElse("");
  }

  private Decl.Product declaration(String product) {
    return requireNonNull(products.get(product));
  }

  public List<String> modules() {
    return List.copyOf(modules.keySet());
  }

  /** The comment with which a module opens. */
  public String description(String module) {
    return requireNonNull(StandardLibrary.source(module))
        .text()
        .lines()
        .takeWhile(line -> line.matches("#( .*)?"))
        .map(line -> line.substring(1).strip())
        .collect(Collectors.joining("\n"));
  }

  /** The first sentence of a module's description, on one line. */
  public String summary(String module) {
    return description(module).replaceAll("\\s+", " ").replaceFirst("\\. .*", ".");
  }

  /** The modules that a module imports, and so passes on to the files that import it. */
  public List<String> imports(String module) {
    return requireNonNull(modules.get(module)).stream()
        .filter(Decl.Import.class::isInstance)
        .map(statement -> ((Decl.Import) statement).path())
        .toList();
  }

  /** Every name, in the order of the modules and then of their text. */
  public List<LibraryEntry> entries() {
    return List.copyOf(entries);
  }

  /** The names of a module that stand outside products, with the products themselves. */
  public List<LibraryEntry> topLevel(String module) {
    return entries.stream()
        .filter(entry -> entry.product().isEmpty() && entry.module().equals(module))
        .toList();
  }

  /** The module that declares a product. */
  public String moduleOf(String product) {
    return declaration(product).span().source().name();
  }

  /** The product that a product extends. */
  public Optional<String> parent(String product) {
    return Optional.ofNullable(products.get(product))
        .flatMap(child -> child.parent().stream().reduce((alias, name) -> name))
        .map(Name::text);
  }

  /** The members of a product, with those that it inherits and does not redefine. */
  public List<LibraryEntry> members(String product) {
    Map<String, LibraryEntry> members = new LinkedHashMap<>();
    parent(product).ifPresent(up -> members(up).forEach(one -> members.put(one.name(), one)));
    entries.stream()
        .filter(entry -> entry.product().equals(product))
        .forEach(entry -> members.put(entry.name(), entry));
    return List.copyOf(members.values());
  }

  /**
   * What a name may mean: a declaration, a step of an account, or a value of an enum. {@code
   * product.name} means that product's member alone. A member that only redefines an inherited one
   * is left out, since it means the same.
   */
  List<LibraryEntry> find(String name) {
    String[] path = name.split("\\.", 2);
    if (path.length == 2 && products.containsKey(path[0])) {
      return members(path[0]).stream().filter(member -> member.name().equals(path[1])).toList();
    }
    return entries.stream()
        .filter(entry -> isNamed(entry, name) && !isInherited(entry))
        .sorted(Comparator.comparing(entry -> !entry.product().isEmpty()))
        .toList();
  }

  private static boolean isNamed(LibraryEntry entry, String name) {
    return entry.name().equals(name)
        || entry.name().endsWith("." + name)
        || entry.values().contains(name.replace(entry.name() + ".", ""));
  }

  private boolean isInherited(LibraryEntry entry) {
    return parent(entry.product()).stream()
        .flatMap(up -> members(up).stream())
        .anyMatch(old -> old.name().equals(entry.name()) && old.doc().equals(entry.doc()));
  }
}
