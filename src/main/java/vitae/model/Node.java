package vitae.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.MortalityRates;
import vitae.data.Table;
import vitae.life.LifeFunction;
import vitae.source.Span;

/**
 * A typed evaluation tree. A node whose type is {@link Type#unboxed} yields a double, and any other
 * an object. Parameters and loop variables are numbered slots in the frame of their formula.
 */
public sealed interface Node {
  Span span();

  Type type();

  /** The nodes directly within this one. */
  List<Node> children();

  <C, R> R accept(Visitor<C, R> visitor, C context);

  /** This node and all those within it, each before its children. */
  default Stream<Node> descendants() {
    List<Node> found = new ArrayList<>();
    addDescendants(found);
    return found.stream();
  }

  /** Adds its {@link #descendants} to a list. */
  default void addDescendants(List<Node> found) {
    found.add(this);
    List<Node> children = children();
    for (int k = 0; k < children.size(); k++) {
      children.get(k).addDescendants(found);
    }
  }

  /** The conditions that {@code and} joins in a condition, in order; or else itself. */
  static List<Node> conjuncts(Node condition) {
    return condition instanceof If both && both.no() instanceof Constant no && no.value() == 0
        ? Stream.concat(conjuncts(both.condition()).stream(), conjuncts(both.yes()).stream())
            .toList()
        : List.of(condition);
  }

  /** A pass that handles every kind of node, in a context such as a frame. */
  interface Visitor<C, R> {
    R visit(Constant node, C context);

    R visit(Text node, C context);

    R visit(Local node, C context);

    R visit(Call node, C context);

    R visit(Lambda node, C context);

    R visit(Apply node, C context);

    R visit(Operation node, C context);

    R visit(If node, C context);

    R visit(Declared node, C context);

    R visit(Bound node, C context);

    R visit(Loop node, C context);

    R visit(Aggregate node, C context);

    R visit(Solve node, C context);

    R visit(NewPolicy node, C context);

    R visit(Dispatch node, C context);

    R visit(Otherwise node, C context);

    R visit(Schedule node, C context);

    R visit(Lookup node, C context);

    R visit(MortalityFile node, C context);

    R visit(Make node, C context);

    R visit(Actuarial node, C context);
  }

  /** A node without children. */
  sealed interface Leaf extends Node {
    @Override
    default List<Node> children() {
      return List.of();
    }
  }

  private static List<Node> present(@Nullable Node... nodes) {
    List<Node> found = new ArrayList<>();
    for (Node node : nodes) {
      if (node != null) {
        found.add(node);
      }
    }
    return found;
  }

  private static List<Node> inSourceOrder(Collection<Node> nodes) {
    List<Node> sorted = new ArrayList<>(nodes);
    sorted.sort(
        (a, b) ->
            a.span().start() != b.span().start()
                ? Integer.compare(a.span().start(), b.span().start())
                : Integer.compare(a.span().end(), b.span().end()));
    return sorted;
  }

  private static List<Node> prepend(Node first, List<Node> rest) {
    List<Node> all = new ArrayList<>(1 + rest.size());
    all.add(first);
    all.addAll(rest);
    return all;
  }

  /** A literal number, boolean, date or enum value. */
  record Constant(Span span, Type type, double value) implements Leaf {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }
  }

  /** Literal text. */
  record Text(Span span, Type type, String value) implements Leaf {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }
  }

  /** A parameter, loop variable or unknown. */
  record Local(Span span, Type type, String name, int slot) implements Leaf {
    public boolean isUsedBy(Node node) {
      return node.descendants().anyMatch(part -> part instanceof Local used && used.slot == slot);
    }

    /** Whether a node uses this variable, but no other, and not the policy being evaluated. */
    public boolean aloneDecides(Node node) {
      return isUsedBy(node) && Slots.free(node).size() == 1 && !Slots.usesOwnPolicy(node);
    }

    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }
  }

  /**
   * A formula's value. It belongs to {@code policy} when that is given; otherwise to the files when
   * its owner is {@link Product#isFiles}, and else to the policy being evaluated.
   */
  record Call(Span span, Type type, @Nullable Node policy, Formula formula, List<Node> arguments)
      implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return policy == null ? arguments : prepend(policy, arguments);
    }
  }

  /**
   * A function value: {@code body}, with its arguments in the given slots of a copy of the frame in
   * which the value was made. A formula passed by name is one of these around a call.
   */
  record Lambda(Span span, Type.Function type, List<Integer> slots, Node body) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return List.of(body);
    }
  }

  /** A call of a function value. */
  record Apply(Span span, Type type, Node function, List<Node> arguments) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return prepend(function, arguments);
    }
  }

  /** An operator or a mathematical function. */
  record Operation(Span span, Type type, Operator operator, List<Node> operands) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return operands;
    }
  }

  /** Evaluates only the branch taken; {@code and} and {@code or} are written with it. */
  record If(Span span, Type type, Node condition, Node yes, Node no) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return List.of(condition, yes, no);
    }
  }

  /**
   * {@code value} under another type. Where that is {@code probability} it must lie in 0..1, and
   * where {@code integer} be whole; {@code what} names it in the error, as in "`lapse`".
   */
  record Declared(Span span, Type type, Node value, String what, @Nullable Refusal refusal)
      implements Node {
    public Declared(Span span, Type type, Node value, String what) {
      this(span, type, value, what, null);
    }

    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return List.of(value);
    }
  }

  /** What to say of a value outside 0..1, where a built-in function checks its argument so. */
  record Refusal(String message, String help) {}

  /** The first or last step of a timeline of the policy being evaluated. */
  record Bound(Span span, Type type, Timeline timeline, boolean last) implements Leaf {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }
  }

  /**
   * {@code body} for {@code slot} = low, low + 1, ... up to high; an integral is continuous. Over a
   * set, those are the positions of its {@code elements}.
   */
  record Loop(
      Span span,
      Type type,
      Reduction reduction,
      int slot,
      Node low,
      Node high,
      @Nullable Elements elements,
      @Nullable Node filter,
      Node body)
      implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    /** The same loop with another reduction. */
    public Loop as(Reduction other) {
      return new Loop(span, type, other, slot, low, high, elements, filter, body);
    }

    @Override
    public List<Node> children() {
      return elements == null
          ? present(low, high, filter, body)
          : present(low, high, elements.distinct(), elements.value(), filter, body);
    }
  }

  /**
   * The set that a loop runs over. At each step, {@code slot} takes {@code value}, which is the
   * element at the loop's position. The loop is an error unless {@code distinct} is true.
   */
  record Elements(int slot, Node value, Node distinct) {}

  /**
   * A reduction over a book or a computed set, or a {@code distinct} over anything. It takes {@code
   * body} for each value of {@code variable} that meets all the {@code matches} and then the {@code
   * filter}. A match that cannot be worked out is an error only where the filter holds.
   */
  record Aggregate(
      Span span,
      Type type,
      Aggregation aggregation,
      Local variable,
      Domain domain,
      List<Match> matches,
      @Nullable Node filter,
      Node body)
      implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      List<Node> children = new ArrayList<>(domain.nodes());
      matches.forEach(match -> children.add(match.equation()));
      children.addAll(terms());
      return children;
    }

    /** Its filter, if it has one, and its body. */
    public List<Node> terms() {
      return present(filter, body);
    }

    /** The book that it runs over, if it does. */
    public @Nullable Book book() {
      return domain instanceof Domain.Policies policies ? policies.book() : null;
    }
  }

  /**
   * A condition {@code key == wanted}, taken out of the {@code where} of an {@link Aggregate}. The
   * key depends on the variable and the files alone. What is wanted does not depend on the
   * variable, and does depend on some other variable or on the policy being evaluated.
   */
  record Match(Operation equation, boolean keyFirst) {
    public Node key() {
      return equation.operands().get(keyFirst ? 0 : 1);
    }

    public Node wanted() {
      return equation.operands().get(keyFirst ? 1 : 0);
    }
  }

  /**
   * The value of {@code slot} that makes {@code condition} hold: the least one, or else the root of
   * an {@link Operator#EQUAL} operation. The bounds are both given or both absent.
   */
  record Solve(
      Span span,
      Type type,
      String unknown,
      int slot,
      boolean least,
      @Nullable Node low,
      @Nullable Node high,
      Node condition)
      implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return present(low, high, condition);
    }
  }

  /** The value of a series at a step, or {@code fallback} outside its timeline and its clauses. */
  record Otherwise(Span span, Type type, Call call, Node fallback) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return List.of(call, fallback);
    }
  }

  /** The case for the product that {@code policy} is of, with that policy in {@code slot}. */
  record Dispatch(Span span, Type type, Node policy, int slot, List<Case> cases) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return prepend(policy, cases.stream().map(Case::body).toList());
    }

    public Node bodyFor(Product product) {
      for (Case one : cases) {
        if (one.product().equals(product)) {
          return one.body();
        }
      }
      throw new IllegalArgumentException("no case for " + product.name());
    }
  }

  /** What a {@link Dispatch} does for a policy of one product. */
  record Case(Product product, Node body) {}

  /**
   * A policy. Inputs that are not among {@code inputs} carry over from the current policy if it is
   * {@code likeThis}, or from {@code original} if there is one.
   *
   * @param holdsDefaults whether an input that came from a default keeps its value, as after {@code
   *     with}, or is worked out afresh
   */
  record NewPolicy(
      Span span,
      Type type,
      Product product,
      boolean likeThis,
      @Nullable Node original,
      boolean holdsDefaults,
      Map<Formula, Node> inputs)
      implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      List<Node> values = List.copyOf(inputs.values());
      return original == null ? values : prepend(original, values);
    }

    /** The inputs whose defaults rest on other formulas, and must not be worked out afresh. */
    public List<Formula> heldDefaults() {
      return product.inputs().stream()
          .map(Product.Input::formula)
          .filter(input -> holdsDefaults && !inputs.containsKey(input))
          .filter(input -> !input.dependencies().isEmpty() || !input.type().isScalar())
          .toList();
    }
  }

  /**
   * The value of the row that holds the keys. Rows leave no gaps unless it is {@code discrete}, and
   * never overlap.
   */
  record Schedule(
      Span span, Type type, List<Node> keys, List<Row> rows, boolean interpolate, boolean discrete)
      implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return Stream.concat(keys.stream(), rows.stream().map(Row::value)).toList();
    }
  }

  /** A row of a schedule. With {@code interpolate}, rows are in order of their last key. */
  record Row(Span span, List<Key> keys, Node value) {}

  /**
   * The keys low..high, with infinite open ends; or for a text key, {@code text} (null for any).
   */
  record Key(double low, double high, boolean excludesHigh, @Nullable String text) {
    /** Whether all its keys are less than x. */
    public boolean endsBefore(double x) {
      return excludesHigh ? high <= x : high < x;
    }
  }

  /** A cell of a table that the checker has read. */
  record Lookup(Span span, Type type, Table table, List<Node> keys) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return keys;
    }
  }

  /** A mortality from a file that the checker has read. */
  record MortalityFile(Span span, Type type, String name, MortalityRates rates, boolean closed)
      implements Leaf {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }
  }

  /**
   * A life, mortality, basis or model, or a number computed from one; {@code name} is for messages.
   */
  record Make(Span span, Type type, String name, Construction<Node> construction) implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return inSourceOrder(construction.parts());
    }
  }

  /** An actuarial function on {@code basis}, which may be a mortality if it needs no interest. */
  record Actuarial(
      Span span, Type type, LifeFunction function, Node basis, Arguments<Node> arguments)
      implements Node {
    @Override
    public <C, R> R accept(Visitor<C, R> visitor, C context) {
      return visitor.visit(this, context);
    }

    @Override
    public List<Node> children() {
      return prepend(basis, inSourceOrder(arguments.given().values()));
    }
  }
}
