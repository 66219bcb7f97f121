package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.compile.ir.SymbolicValue.Slot;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Span;

/** Lowers what is left to the interpreter to calls, whose arguments are its run-time parts. */
final class FallbackLowering {
  private record Use(ResidualValue residual, boolean trial) {}

  private final IrBuilder ir;
  private final SymbolicPolicy files;
  private final Map<List<Object>, ResidualValue> residuals = new HashMap<>();
  private final Map<Use, FallbackCall> calls = new LinkedHashMap<>();
  private final List<LoopVariable> unknowns = new ArrayList<>();

  FallbackLowering(IrBuilder ir, SymbolicPolicy files) {
    this.ir = ir;
    this.files = files;
  }

  /** Marks the unknown of a {@code solve}. What depends on it gives no warnings. */
  void addUnknown(LoopVariable unknown) {
    unknowns.add(unknown);
  }

  /** Whether a value depends on an unknown of this level or a deeper one. */
  boolean isTrial(SymbolicValue value, int level) {
    return unknowns.stream()
        .anyMatch(unknown -> unknown.level() >= level && value.mentions(unknown));
  }

  /** The nodes, other than constants, that a value is made from. */
  List<IrNode> leaves(SymbolicValue value) {
    return ResidualValue.of(value, Type.NUMBER, residuals).leaves;
  }

  List<FallbackCall> all() {
    return List.copyOf(calls.values());
  }

  /** A call if the value is a number or text; an object stays deferred until a call needs it. */
  SymbolicValue residualise(Deferred deferred) {
    Type type = deferred.node().type();
    return type.isScalar() ? call(deferred) : deferred;
  }

  private IrNode call(SymbolicValue value) {
    FallbackCall call = site(value);
    return ir.make(IrNode.Kind.CALL, call, List.copyOf(call.residual().leaves), null);
  }

  /** The call of the interpreter for a value, which is numbered among those of the plan. */
  FallbackCall site(SymbolicValue value) {
    ResidualValue residual = ResidualValue.of(value, Type.NUMBER, residuals);
    boolean trial = residual.leaves.stream().anyMatch(leaf -> isTrial(leaf, 0));
    return calls.computeIfAbsent(
        new Use(residual, trial), use -> new FallbackCall(calls.size(), residual, trial));
  }

  /** A table lookup, an actuarial function, or the making of a life or basis. */
  SymbolicValue residualise(Node node, Function<Node, SymbolicValue> values) {
    Map<Integer, Slot> slots = new TreeMap<>();
    Node template = template(node, slots, values);
    return residualise(new Deferred(template, slots, slots.size(), files));
  }

  SymbolicValue call(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    return call(null, formula, policy, arguments);
  }

  /** A call of a member of a policy that a file names. */
  SymbolicValue callOnNamedPolicy(Node.Call call, List<SymbolicValue> arguments) {
    return call(call.policy(), call.formula(), files, arguments);
  }

  private SymbolicValue call(
      @Nullable Node holder,
      Formula formula,
      SymbolicPolicy policy,
      List<SymbolicValue> arguments) {
    Map<Integer, Slot> slots = new TreeMap<>();
    List<Node> locals = new ArrayList<>();
    for (Formula.Parameter parameter : formula.definition().parameters()) {
      locals.add(slot(formula.span(), parameter.type(), arguments.get(locals.size()), slots));
    }
    Node application = new Node.Call(formula.span(), formula.type(), holder, formula, locals);
    return residualise(new Deferred(application, slots, slots.size(), policy));
  }

  private static Node slot(Span span, Type type, SymbolicValue value, Map<Integer, Slot> slots) {
    slots.put(slots.size(), new Slot(type, value));
    return new Node.Local(span, type, "", slots.size() - 1);
  }

  private static Node template(
      Node node, Map<Integer, Slot> slots, Function<Node, SymbolicValue> values) {
    UnaryOperator<Node> part =
        child -> {
          if (child instanceof Node.Make
              && (child.type() == Type.Simple.LIFE || child.type() == Type.Simple.LIFE_WITH_TERM)) {
            return template(child, slots, values);
          }
          Node local = slot(child.span(), child.type(), values.apply(child), slots);
          // An age `x + t` or a term `:n - t` stays a sum, for the evaluator's warning.
          return (node.type() == Type.Simple.LIFE || node.type() == Type.Simple.LIFE_WITH_TERM)
                  && child instanceof Node.Operation
                  && child.descendants().anyMatch(Node.Local.class::isInstance)
              ? new Node.Operation(
                  child.span(),
                  child.type(),
                  Operator.ADD,
                  List.of(local, new Node.Constant(child.span(), child.type(), 0)))
              : local;
        };
    if (node instanceof Node.Make make) {
      return new Node.Make(
          make.span(),
          make.type(),
          make.name(),
          make.construction().map((label, child) -> part.apply(child)));
    } else if (node instanceof Node.Actuarial function) {
      return new Node.Actuarial(
          function.span(),
          function.type(),
          function.function(),
          part.apply(function.basis()),
          function.arguments().map((label, child) -> part.apply(child)));
    } else if (node instanceof Node.Lookup lookup) {
      return new Node.Lookup(
          lookup.span(), lookup.type(), lookup.table(), lookup.keys().stream().map(part).toList());
    } else if (node instanceof Node.Schedule schedule) {
      return new Node.Schedule(
          schedule.span(),
          schedule.type(),
          schedule.keys().stream().map(part).toList(),
          schedule.rows(),
          schedule.interpolate(),
          schedule.discrete());
    }
    return node;
  }

  /**
   * Guards a call's result, so that an error in any argument propagates, even from an unused one.
   */
  SymbolicValue guardArguments(Collection<SymbolicValue> arguments, SymbolicValue result) {
    SymbolicValue guarded = result;
    for (SymbolicValue argument : arguments) {
      if (argument instanceof IrNode || !evaluates(result, argument, 6)) {
        guarded = ir.guardValue(validity(argument), guarded);
      }
    }
    return guarded;
  }

  private IrNode validity(SymbolicValue value) {
    if (value instanceof SymbolicValue.Conditional either) {
      return ir.holds(ir.choice(either.condition(), validity(either.yes()), validity(either.no())));
    }
    if (value instanceof Deferred deferred && !(deferred.node() instanceof Node.Lambda)) {
      return ir.finite(call(value));
    }
    return value instanceof IrNode node ? ir.finite(node) : ir.yes;
  }

  private boolean evaluates(SymbolicValue result, SymbolicValue argument, int depth) {
    if (!(result instanceof IrNode node)) {
      return result instanceof Deferred made
          && !(made.node() instanceof Node.Lambda)
          && ResidualValue.of(result, Type.NUMBER, residuals).needs(argument);
    }
    if (node.detail() instanceof FallbackCall call) {
      return call.residual().needs(argument);
    }
    return depth > 0
        && node.kind() == IrNode.Kind.OPERATION
        && !node.isWhole()
        && node.operands().stream().anyMatch(operand -> evaluates(operand, argument, depth - 1));
  }
}
