package vitae.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import vitae.model.Product;
import vitae.model.StandardLibrary;
import vitae.model.Type.Simple;
import vitae.source.Spelling;
import vitae.syntax.Decl;
import vitae.syntax.Name;

/**
 * Declares products. Each gets its own copy of all that it inherits, checked afresh, so that an
 * override is seen by every inherited formula and costs nothing when it runs.
 */
final class ProductDeclarer {
  private ProductDeclarer() {}

  static void declare(CheckerState checker, Scope file) {
    for (Symbol symbol : file.symbols.values()) {
      if (symbol instanceof ProductSymbol product) {
        declare(checker, product);
      }
    }
  }

  private static void declare(CheckerState checker, ProductSymbol product) {
    checker.products.put(product.product, product);
    Placement.check(checker, product.declaration.members(), Placement.PRODUCT);
    List<ProductSymbol> line = ancestry(checker, product);
    if (line.isEmpty()) {
      product.hasErrors = true;
      checker.resolutions.deferred.add(() -> declareMembers(checker, product, List.of(product)));
    } else {
      declareMembers(checker, product, line);
    }
  }

  private static void declareMembers(
      CheckerState checker, ProductSymbol product, List<ProductSymbol> line) {
    MemberDeclarer members = new MemberDeclarer(checker);
    SuperMembers supers = new SuperMembers(checker, members.definitions());
    product.supers = supers;
    Set<String> visible = new LinkedHashSet<>();
    for (ProductSymbol level : line) {
      List<Decl> statements = level.declaration.members();
      for (Decl decl : statements) {
        if (decl instanceof Decl.Named named) {
          visible.add(MemberDeclarer.key(named));
          product.hasErrors |= decl instanceof Decl.Broken;
        }
      }
      checker.sizeLimit.spend(1 + statements.size() + visible.size(), product.span());
      Scope scope =
          new Scope(product.product, product.members, new LinkedHashSet<>(visible), level.file);
      scope.inherited = !level.equals(product);
      if (!scope.inherited) {
        checker.blocks.put(product.declaration.span(), scope);
      }
      if (!product.levels.isEmpty()) {
        supers.enter(scope);
      }
      product.levels.add(scope);
      product.lineage.add(level.product);
      members.add(statements, scope);
      List<Decl.OutputItem> outputs = new ArrayList<>();
      for (Decl decl : statements) {
        if (decl instanceof Decl.Require require) {
          requirement(checker, scope, require);
        } else if (decl instanceof Decl.Output output) {
          outputs.addAll(output.items());
          if (product.hasErrors) {
            output
                .items()
                .forEach(item -> BindingContext.detached(checker, scope).skip(item.value()));
          }
        }
      }
      if (!outputs.isEmpty()) {
        product.outputs = new OutputBinder(scope, outputs);
      }
    }
    members.declare();
  }

  private static void requirement(CheckerState checker, Scope scope, Decl.Require require) {
    var condition = require.condition();
    FormulaSymbol entry =
        checker.inference.unnamed(
            scope,
            condition.span(),
            "require",
            Simple.BOOLEAN,
            c -> c.bind(condition, Simple.BOOLEAN, "what follows `require`"));
    scope
        .owner
        .requirements()
        .add(
            new Product.Requirement(
                entry.formula,
                require.message() == null
                    ? "`" + condition.span().text() + "` must hold"
                    : require.message()));
  }

  /** The product and those it extends, the most basic first; empty once a fault is reported. */
  private static List<ProductSymbol> ancestry(CheckerState checker, ProductSymbol product) {
    List<ProductSymbol> line = new ArrayList<>(List.of(product));
    Set<ProductSymbol> seen = new HashSet<>(line);
    while (!line.get(0).declaration.parent().isEmpty()) {
      ProductSymbol child = line.get(0);
      checker.sizeLimit.spend(1, product.span());
      List<Name> path = child.declaration.parent();
      Name name = path.get(path.size() - 1);
      Symbol found = TypeResolver.find(checker, child.file, path, "");
      if (!(found instanceof ProductSymbol parent)) {
        List<String> known =
            checker.sizeLimit.candidates(child.file).stream()
                .filter(key -> child.file.find(key) instanceof ProductSymbol)
                .toList();
        if (!(found instanceof Symbol.Broken)) {
          checker.error(
              name.span(),
              "there is no product `" + name.text() + "` to extend",
              StandardLibrary.importOf(name.text())
                  .orElseGet(
                      () ->
                          Spelling.suggest(
                              name.text(), known, "define it, or import the file that does")));
        }
        return List.of();
      }
      if (!seen.add(parent)) {
        checker.error(
            name.span(),
            "`" + child.product.name() + "` extends itself through `" + name.text() + "`, a cycle",
            "move what they share into a product that both extend");
        return List.of();
      }
      parent.extended = true;
      line.add(0, parent);
    }
    return line;
  }

  /**
   * A product is meant to be complete, unless it is extended, requires something itself, or is in
   * the library.
   */
  static void checkComplete(CheckerState checker, ProductSymbol product) {
    boolean template =
        product.extended
            || product.span().source().isStandard()
            || product.declaration.members().stream().anyMatch(Decl.Required.class::isInstance);
    if (!template && !product.missing.isEmpty()) {
      checker.diagnostics.add(CallBinder.incomplete(product, product.span()));
    }
  }
}
