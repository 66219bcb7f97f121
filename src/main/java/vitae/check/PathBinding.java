package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import vitae.check.dependencies.DependencyAnalysis;
import vitae.check.dependencies.Reachable;
import vitae.data.DataException;
import vitae.data.Table;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Span;

/**
 * The last pass over a program that is run under paths: it redefines formulas of time to read
 * tables of scenario and time. Each product gains an input that names the scenario, and hands it to
 * the policies that it makes or runs over. The program is changed in place, so it must not be
 * shared yet.
 */
public final class PathBinding {
  /**
   * One column of a file of paths. Both tables are keyed by scenario and time.
   *
   * @param coverage 1 where {@code values} has a value, and else 0
   */
  public record Column(Table values, Table coverage) {}

  private final Program program;
  private final List<Product> scopes;
  private final Supplier<Set<Formula>> needed;
  private final Set<Formula> formulas;
  private final List<Formula> replaceable = new ArrayList<>();
  private final Map<Product, Formula> scenarioInputs = new HashMap<>();

  /**
   * Prepares to bind the products that are run, of which the first is the program's scope.
   *
   * @param needed all that the results may need, as the program then stands
   */
  public PathBinding(Program program, List<Product> scopes, Supplier<Set<Formula>> needed) {
    this.program = program;
    this.scopes = scopes;
    this.needed = needed;
    formulas = Reachable.from(scopes.stream().flatMap(s -> s.formulas().stream()).toList());
    Set<Formula> called =
        formulas.stream()
            .flatMap(formula -> formula.dependencies().stream())
            .map(Dependency::target)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Set<String> named = new LinkedHashSet<>();
    for (Product owner : List.of(program.scope(), program.files())) {
      // An output is a later formula with the name of the one that it shows.
      owner.formulas().stream()
          .filter(
              f ->
                  isOfTime(f)
                      && program.semantics().names().containsKey(f.name())
                      && named.add(f.name()))
          .forEach(replaceable::add);
    }
    for (Product other : scopes.subList(1, scopes.size())) {
      other.formulas().stream()
          .filter(f -> f.origin() != Formula.Origin.EXPRESSION)
          .forEach(called::add);
    }
    called.stream()
        .filter(f -> isOfTime(f) && !f.owner().isFiles() && !f.owner().equals(program.scope()))
        .forEach(replaceable::add);
  }

  private static boolean isOfTime(Formula formula) {
    List<Formula.Parameter> parameters = formula.definition().parameters();
    return parameters.size() == 1
        && parameters.get(0).type() instanceof Type.Quantity
        && formula.type() instanceof Type.Quantity
        && !formula.name().contains(".");
  }

  /** The names that a path may have: formulas of one number, here or in a product called. */
  public List<String> names() {
    return replaceable.stream().map(Formula::name).distinct().toList();
  }

  /** The formulas that a path of this name replaces, one in each product that declares it. */
  public List<Formula> replacedBy(String name) {
    return replaceable.stream().filter(f -> f.name().equals(name) && !f.owner().isFiles()).toList();
  }

  /** The names in called products that are spelt as this path is, but are no formula of time. */
  public List<Formula> namesakes(String name) {
    return formulas.stream()
        .filter(f -> f.name().equals(name) && !isOfTime(f) && !f.owner().isFiles())
        .filter(f -> replacedBy(name).stream().noneMatch(g -> g.owner().equals(f.owner())))
        .toList();
  }

  /**
   * Replaces the formulas of these names, and gives the scope's input that names the scenario.
   *
   * @throws DataException if some result would not follow the paths
   */
  public Formula bind(Map<String, Column> paths) {
    Set<Formula> replaced = new LinkedHashSet<>();
    for (String name : paths.keySet()) {
      if (replacedBy(name).isEmpty()) {
        throw outside(name, program.scope());
      }
      replaced.addAll(replacedBy(name));
    }
    replaced.forEach(formula -> replace(formula, requireNonNull(paths.get(formula.name()))));
    scopes.forEach(this::scenarioInput);
    for (Formula formula : formulas) {
      for (Node node : formula.definition().nodes().toList()) {
        if (node instanceof Node.NewPolicy made
            && !made.likeThis()
            && made.original() == null
            && !formula.owner().isFiles()) {
          made.inputs().put(scenarioInput(made.product()), scenario(formula.owner(), made.span()));
        } else if (node instanceof Node.Aggregate total && total.book() != null) {
          total.book().type().variants().forEach(this::scenarioInput);
          if (!formula.owner().isFiles()) {
            scenarioInput(formula.owner());
          }
        }
      }
    }
    DependencyAnalysis.link(List.copyOf(Reachable.from(formulas)));
    needed.get().forEach(formula -> requireFollows(formula, replaced));
    return scenarioInput(program.scope());
  }

  /** The input of a product that names the scenario. */
  public Formula scenarioInput(Product product) {
    return scenarioInputs.computeIfAbsent(
        product,
        owner -> {
          Formula input = owner.add(owner.span(), Product.SCENARIO, "");
          input.define(new Formula.Definition(List.of(), Type.Simple.TEXT, List.of(), 0, null));
          input.declareInput(null, null, null);
          return input;
        });
  }

  private Node scenario(Product product, Span span) {
    return new Node.Call(span, Type.Simple.TEXT, null, scenarioInput(product), List.of());
  }

  /** A boundary clause keeps its own value only at a time for which the path has none. */
  private void replace(Formula formula, Column path) {
    Formula.Definition old = formula.definition();
    Span span = formula.span();
    Type type = old.type();
    Formula.Parameter time = old.parameters().get(0);
    Node scenario = scenario(formula.owner(), span);
    Node cell =
        new Node.Lookup(
            span,
            type,
            path.values(),
            List.of(scenario, new Node.Local(span, time.type(), time.name(), 0)));
    Node value = new Node.Declared(span, type, cell, "`" + formula.name() + "`");
    List<Formula.Clause> clauses = new ArrayList<>();
    for (Formula.Clause clause : old.clauses()) {
      if (!clause.points().isEmpty()) {
        List<Node> keys = List.of(scenario, clause.points().get(0).value());
        Node covered =
            new Node.Operation(
                span,
                Type.Simple.BOOLEAN,
                Operator.GREATER,
                List.of(
                    new Node.Lookup(span, Type.NUMBER, path.coverage(), keys),
                    new Node.Constant(span, Type.NUMBER, 0)));
        Node body = new Node.If(span, type, covered, value, clause.body());
        clauses.add(new Formula.Clause(clause.span(), clause.points(), body));
      }
    }
    clauses.add(new Formula.Clause(span, List.of(), value));
    formula.define(
        new Formula.Definition(old.parameters(), type, clauses, old.slots(), old.timeline()));
  }

  /** Refuses a formula that the results need, if it would bypass a path. */
  private void requireFollows(Formula needed, Set<Formula> replaced) {
    Product owner = needed.owner();
    if (owner.isFiles()) {
      if (needed.definition().nodes().anyMatch(Node.NewPolicy.class::isInstance)
          && leadsToPath(needed, replaced)) {
        throw new DataException(
            "%s: `%s` makes a policy outside any product, where the paths cannot reach it"
                .formatted(needed.span(), needed.name()),
            "move it into `" + program.scope().name() + "`");
      }
      if (needed.definition().nodes().anyMatch(Node.Aggregate.class::isInstance)
          && leadsToPath(needed, replaced)) {
        throw new DataException(
            "%s: `%s` runs over a book outside any product, where the paths cannot reach it"
                .formatted(needed.span(), needed.name()),
            "move it into `" + program.scope().name() + "`");
      }
      return;
    }
    for (Formula path : replaced) {
      String name = path.name();
      if (path.owner().equals(owner) && needed.name().startsWith(name + ".")) {
        throw new DataException(
            "a path cannot replace the account `%s`, since the results use its step `%s`"
                .formatted(name, needed.name()),
            "give the path of a formula that the account uses, such as its rate of growth");
      }
      if (path.owner().equals(owner) && needed.name().endsWith("super." + name)) {
        throw new DataException(
            "a path cannot replace `%s`, since the results also use it through `super`"
                .formatted(name),
            "give the path of a formula that `" + name + "` uses");
      }
      if (replacedBy(name).stream().noneMatch(own -> own.owner().equals(owner))
          && needed.dependencies().stream()
              .map(Dependency::target)
              .anyMatch(f -> f.name().equals(name) && f.owner().isFiles() && isOfTime(f))) {
        throw outside(name, owner);
      }
    }
  }

  private static boolean leadsToPath(Formula maker, Set<Formula> replaced) {
    List<Formula> roots = new ArrayList<>(List.of(maker));
    if (maker.type() instanceof Type.Policy policy) {
      policy.variants().forEach(product -> roots.addAll(product.formulas()));
    }
    return Reachable.from(roots).stream().anyMatch(replaced::contains);
  }

  private static DataException outside(String name, Product product) {
    return new DataException(
        "`%s` is declared outside `%s`, so it cannot vary by scenario"
            .formatted(name, product.name()),
        "move it into the product");
  }
}
