package vitae.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import vitae.model.Product;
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

  static void declare(CheckerState workspace, Scope file) {
    for (Symbol symbol : file.symbols.values()) {
      if (symbol instanceof ProductSymbol product) {
        declare(workspace, product);
      }
    }
  }

  private static void declare(CheckerState workspace, ProductSymbol product) {
    workspace.products.put(product.product, product);
    Placement.check(workspace, product.declaration.members(), Placement.PRODUCT);
    List<ProductSymbol> line = ancestry(workspace, product);
    if (line.isEmpty()) {
      product.faulty = true;
      workspace.resolutions.deferred.add(
          () -> declareMembers(workspace, product, List.of(product)));
    } else {
      declareMembers(workspace, product, line);
    }
  }

  private static void declareMembers(
      CheckerState workspace, ProductSymbol product, List<ProductSymbol> line) {
    MemberDeclarer members = new MemberDeclarer(workspace);
    Set<String> visible = new LinkedHashSet<>();
    for (ProductSymbol level : line) {
      List<Decl> statements = level.declaration.members();
      for (Decl decl : statements) {
        if (decl instanceof Decl.Named named) {
          visible.add(MemberDeclarer.key(named));
          product.faulty |= decl instanceof Decl.Broken;
        }
      }
      workspace.budget.spend(1 + statements.size() + visible.size(), product.span());
      Scope scope =
          new Scope(product.product, product.members, new LinkedHashSet<>(visible), level.file);
      scope.inherited = !level.equals(product);
      if (!scope.inherited) {
        workspace.blocks.put(product.declaration.span(), scope);
      }
      members.add(statements, scope);
      List<Decl.OutputItem> outputs = new ArrayList<>();
      for (Decl decl : statements) {
        if (decl instanceof Decl.Require require) {
          requirement(workspace, scope, require);
        } else if (decl instanceof Decl.Output output) {
          outputs.addAll(output.items());
          if (product.faulty) {
            output
                .items()
                .forEach(item -> BindingContext.detached(workspace, scope).skip(item.value()));
          }
        }
      }
      if (!outputs.isEmpty()) {
        product.outputs = new OutputBinder(scope, outputs);
      }
    }
    members.declare();
  }

  private static void requirement(CheckerState workspace, Scope scope, Decl.Require require) {
    var condition = require.condition();
    FormulaSymbol entry =
        workspace.inference.unnamed(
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
  private static List<ProductSymbol> ancestry(CheckerState workspace, ProductSymbol product) {
    List<ProductSymbol> line = new ArrayList<>(List.of(product));
    Set<ProductSymbol> seen = new HashSet<>(line);
    while (!line.get(0).declaration.parent().isEmpty()) {
      ProductSymbol child = line.get(0);
      workspace.budget.spend(1, product.span());
      List<Name> path = child.declaration.parent();
      Name name = path.get(path.size() - 1);
      Symbol found = TypeResolver.find(workspace, child.file, path, "");
      if (!(found instanceof ProductSymbol parent)) {
        List<String> known =
            workspace.budget.candidates(child.file).stream()
                .filter(key -> child.file.find(key) instanceof ProductSymbol)
                .toList();
        if (!(found instanceof Symbol.Broken)) {
          workspace.error(
              name.span(),
              "there is no product `" + name.text() + "` to extend",
              Spelling.suggest(name.text(), known, "define it, or import the file that does"));
        }
        return List.of();
      }
      if (!seen.add(parent)) {
        workspace.error(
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

  /** A product that nothing extends, and that requires nothing itself, is meant to be complete. */
  static void checkComplete(CheckerState workspace, ProductSymbol product) {
    boolean template =
        product.extended
            || product.declaration.members().stream().anyMatch(Decl.Required.class::isInstance);
    if (!template && !product.missing.isEmpty()) {
      workspace.diagnostics.add(CallBinder.incomplete(product, product.span()));
    }
  }
}
