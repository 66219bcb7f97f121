package vitae.portfolio.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import vitae.check.model.Formula;
import vitae.check.model.Node;
import vitae.check.model.Operator;
import vitae.check.model.Type;
import vitae.portfolio.plan.Value.Deferred;
import vitae.portfolio.plan.Value.Holder;
import vitae.portfolio.plan.Value.Slot;
import vitae.source.Span;

/** Plans what is left to the plain evaluator, as nodes whose varying parts are read from slots. */
final class Sites {
  private record Use(Recipe recipe, boolean trial) {}

  private final Terms terms;
  private final Holder files;
  private final Map<List<Object>, Recipe> recipes = new HashMap<>();
  private final Map<Use, Site> sites = new LinkedHashMap<>();
  private final List<Variable> unknowns = new ArrayList<>();

  Sites(Terms terms, Holder files) {
    this.terms = terms;
    this.files = files;
  }

  /** Marks the unknown of a {@code solve}. What depends on it gives no warnings. */
  void addUnknown(Variable unknown) {
    unknowns.add(unknown);
  }

  List<Site> all() {
    return List.copyOf(sites.values());
  }

  /** A term for a number or text, and otherwise the value as it is. */
  Value ask(Deferred deferred) {
    Type type = deferred.node().type();
    return type.unboxed() || type == Type.Simple.TEXT ? call(deferred) : deferred;
  }

  private Term call(Value value) {
    Recipe recipe = Recipe.of(value, Type.NUMBER, recipes);
    boolean trial =
        recipe.leaves.stream().anyMatch(leaf -> unknowns.stream().anyMatch(leaf::mentions));
    return terms.make(
        Term.Kind.CALL,
        sites.computeIfAbsent(new Use(recipe, trial), use -> new Site(sites.size(), recipe, trial)),
        List.copyOf(recipe.leaves),
        null);
  }

  /** A table lookup, an actuarial function, or the making of a life or basis. */
  Value ask(Node node, Function<Node, Value> values) {
    Map<Integer, Slot> slots = new TreeMap<>();
    Node template = template(node, slots, values);
    return ask(new Deferred(template, slots, slots.size(), files));
  }

  Value call(Formula formula, Holder policy, List<Value> arguments) {
    Map<Integer, Slot> slots = new TreeMap<>();
    List<Node> locals = new ArrayList<>();
    for (Formula.Parameter parameter : formula.definition().parameters()) {
      locals.add(slot(formula.span(), parameter.type(), arguments.get(locals.size()), slots));
    }
    return ask(
        new Deferred(
            new Node.Call(formula.span(), formula.type(), null, formula, locals),
            slots,
            slots.size(),
            policy));
  }

  private static Node slot(Span span, Type type, Value value, Map<Integer, Slot> slots) {
    slots.put(slots.size(), new Slot(type, value));
    return new Node.Local(span, type, "", slots.size() - 1);
  }

  private static Node template(Node node, Map<Integer, Slot> slots, Function<Node, Value> values) {
    UnaryOperator<Node> part =
        child -> {
          if (child instanceof Node.Make
              && (child.type() == Type.Simple.LIFE || child.type() == Type.Simple.LIFE_WITH_TERM)) {
            return template(child, slots, values);
          }
          Node local = slot(child.span(), child.type(), values.apply(child), slots);
          // An age such as `x + t` stays a sum, since the evaluator has a warning for that.
          return node.type() == Type.Simple.LIFE
                  && child instanceof Node.Operation
                  && Reach.nodes(child).anyMatch(Node.Local.class::isInstance)
              ? new Node.Operation(
                  child.span(),
                  child.type(),
                  Operator.ADD,
                  List.of(local, new Node.Constant(child.span(), child.type(), 0)))
              : local;
        };
    if (node instanceof Node.Make make) {
      return new Node.Make(
          make.span(), make.type(), make.form(), make.name(), each(make.parts(), part));
    } else if (node instanceof Node.Actuarial function) {
      return new Node.Actuarial(
          function.span(),
          function.type(),
          function.function(),
          part.apply(function.basis()),
          each(function.arguments(), part));
    } else if (node instanceof Node.Lookup lookup) {
      return new Node.Lookup(
          lookup.span(), lookup.type(), lookup.table(), lookup.keys().stream().map(part).toList());
    } else if (node instanceof Node.Schedule schedule) {
      return new Node.Schedule(
          schedule.span(),
          schedule.type(),
          schedule.keys().stream().map(part).toList(),
          schedule.rows(),
          schedule.interpolate());
    }
    return node;
  }

  private static Map<String, Node> each(Map<String, Node> nodes, UnaryOperator<Node> change) {
    Map<String, Node> changed = new TreeMap<>(nodes);
    changed.replaceAll((name, node) -> change.apply(node));
    return changed;
  }

  /** The result of a call, which is a fault if an argument is, even one that it does not use. */
  Value after(Collection<Value> arguments, Value result) {
    Value guarded = result;
    for (Value argument : arguments) {
      if (argument instanceof Term || !makes(result, argument, 6)) {
        guarded = terms.provided(soundness(argument), guarded);
      }
    }
    return guarded;
  }

  private Term soundness(Value value) {
    if (value instanceof Value.Either either) {
      return terms.holds(
          terms.choice(either.condition(), soundness(either.yes()), soundness(either.no())));
    }
    if (value instanceof Deferred deferred && !(deferred.node() instanceof Node.Lambda)) {
      return terms.finite(call(value));
    }
    return value instanceof Term term ? terms.finite(term) : terms.yes;
  }

  private boolean makes(Value result, Value argument, int depth) {
    if (!(result instanceof Term term)) {
      return result instanceof Deferred made
          && !(made.node() instanceof Node.Lambda)
          && Recipe.of(result, Type.NUMBER, recipes).needs(argument);
    }
    if (term.detail() instanceof Site site) {
      return site.recipe().needs(argument);
    }
    return depth > 0
        && term.kind() == Term.Kind.OPERATION
        && !term.isWhole()
        && term.operands().stream().anyMatch(operand -> makes(operand, argument, depth - 1));
  }
}
