package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.eval.SpecializedFunction.Arithmetic;
import vitae.eval.SpecializedFunction.Binding;
import vitae.eval.SpecializedFunction.Branch;
import vitae.eval.SpecializedFunction.Checked;
import vitae.eval.SpecializedFunction.Code;
import vitae.eval.SpecializedFunction.Interpreted;
import vitae.eval.SpecializedFunction.Invariant;
import vitae.eval.SpecializedFunction.Literal;
import vitae.eval.SpecializedFunction.MortalityRate;
import vitae.eval.SpecializedFunction.Register;
import vitae.eval.SpecializedFunction.Repeated;
import vitae.eval.SpecializedFunction.RepeatedLookup;
import vitae.life.LifeFunction;
import vitae.life.Variation;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;

/**
 * Specializes a function of numbers, such as a force, a slope or a payment, to the frame and policy
 * in which it was made. Captured numbers are folded in, calls of plain arithmetic are inlined, and
 * what does not depend on the arguments is worked out once. Any other part stays with the
 * interpreter. No formula is evaluated before the function needs it.
 */
final class Specializer {
  /** Calls are inlined until so many nodes have been visited. */
  private static final int MOST_NODES = 500;

  private static final Literal ZERO = new Literal(0);

  /**
   * The function's own frame or that of an inlined call, with the code for each parameter whose
   * value is not in the frame.
   */
  private record Scope(Frame frame, Map<Integer, Code> parameters, boolean inlined) {}

  private final Closure function;
  private int registers;
  private int nodes;

  private Specializer(Closure function) {
    this.function = function;
  }

  static SpecializedFunction specialize(Closure function) {
    Specializer specializer = new Specializer(function);
    Map<Integer, Code> parameters = new HashMap<>();
    for (int slot : function.lambda().slots()) {
      parameters.put(slot, new Register(specializer.registers++, Variation.ANY));
    }
    Code body =
        specializer.code(function.lambda().body(), new Scope(function.frame(), parameters, false));
    return new SpecializedFunction(requireNonNull(body), specializer.registers);
  }

  /** Null if the node stands in an inlined call, and needs that call's frame. */
  private @Nullable Code code(Node node, Scope scope) {
    nodes++;
    Code code = null;
    if (node instanceof Node.Constant constant) {
      return new Literal(constant.value());
    } else if (node instanceof Node.Local local) {
      Code parameter = scope.parameters().get(local.slot());
      return parameter == null ? new Literal(scope.frame().numbers[local.slot()]) : parameter;
    } else if (node instanceof Node.Operation operation) {
      code = operation(operation, scope);
    } else if (node instanceof Node.If choice) {
      code = branch(choice, scope);
    } else if (node instanceof Node.Declared declared) {
      code = declared(declared, scope);
    } else if (node instanceof Node.Call call) {
      code = inlined(call, scope);
    } else if (node instanceof Node.Apply apply) {
      code = applied(apply, scope);
    } else if (node instanceof Node.Actuarial actuarial) {
      code = rate(actuarial, scope);
    }
    return code == null ? interpreted(node, scope) : code;
  }

  private @Nullable Code interpreted(Node node, Scope scope) {
    if (!readsParameter(node, scope)) {
      return new Invariant(
          new Interpreted(function, node, scope.frame(), scope.inlined(), Variation.LEVEL));
    }
    return scope.inlined()
        ? null
        : new Interpreted(function, node, scope.frame(), false, Variation.ANY);
  }

  private static boolean readsParameter(Node node, Scope scope) {
    if (node instanceof Node.Local local) {
      return scope.parameters().containsKey(local.slot());
    }
    for (Node child : node.children()) {
      if (readsParameter(child, scope)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Code operation(Node.Operation node, Scope scope) {
    List<Node> operands = node.operands();
    if (node.operator() == Operator.ROUND
        || !operands.get(0).type().unboxed()
        || operands.size() > MOST_NODES) {
      return null;
    }
    Code left = code(operands.get(0), scope);
    if (operands.size() == 1 && left != null) {
      return arithmetic(node.operator(), left, ZERO);
    }
    for (int k = 1; k < operands.size() && left != null; k++) {
      Code right = code(operands.get(k), scope);
      left = right == null ? null : arithmetic(node.operator(), left, right);
    }
    return left;
  }

  private static Code arithmetic(Operator operator, Code left, Code right) {
    Variation operands = left.variation().with(right.variation());
    Arithmetic code =
        new Arithmetic(operator, left, right, isStep(operator) ? operands.stepped() : operands);
    if (left instanceof Literal && right instanceof Literal) {
      return new Literal(code.run(new double[0], null));
    }
    boolean costly =
        operator == Operator.POWER || operator == Operator.EXP || operator == Operator.LN;
    return costly && operands != Variation.ANY ? new Repeated(code) : code;
  }

  private static boolean isStep(Operator operator) {
    return switch (operator) {
      case FLOOR, CEIL, DIV, LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, NOT_EQUAL -> true;
      default -> false;
    };
  }

  private @Nullable Code branch(Node.If node, Scope scope) {
    Code condition = code(node.condition(), scope);
    if (condition instanceof Literal known && !Double.isNaN(known.value())) {
      return code(known.value() != 0 ? node.yes() : node.no(), scope);
    }
    Code yes = code(node.yes(), scope);
    Code no = code(node.no(), scope);
    return condition == null || yes == null || no == null
        ? null
        : new Branch(
            condition, yes, no, condition.variation().with(yes.variation()).with(no.variation()));
  }

  private @Nullable Code declared(Node.Declared node, Scope scope) {
    Code value = code(node.value(), scope);
    boolean probability = node.type().is(Type.Unit.PROBABILITY);
    return value != null && (probability || node.type().is(Type.Unit.INTEGER))
        ? new Checked(value, probability, value.variation())
        : value;
  }

  private @Nullable Code rate(Node.Actuarial node, Scope scope) {
    if ((node.function() == LifeFunction.MU || node.function().isProbability())
        && node.arguments().given().size() == 1
        && node.arguments().method() == null
        && node.arguments().get(Argument.LIFE) instanceof Node.Make make
        && make.construction() instanceof Construction.Life<Node> life
        && !life.selected()
        && !readsParameter(node.basis(), scope)) {
      Code age = code(life.age(), scope);
      return age == null
          ? null
          : new MortalityRate(function.interpreter(), node, scope.frame(), age);
    }
    return null;
  }

  private @Nullable Code inlined(Node.Call call, Scope scope) {
    Formula formula = call.formula();
    if (call.policy() != null || !isPlainFunction(formula)) {
      return null;
    }
    List<Integer> slots = new ArrayList<>();
    while (slots.size() < call.arguments().size()) {
      slots.add(slots.size());
    }
    Policy owner = function.interpreter().owner(formula, scope.frame().policy);
    Frame frame = new Frame(formula, owner, call.span());
    Node body = formula.definition().clauses().get(0).body();
    return bound(call.arguments(), scope, slots, body, new Scope(frame, new HashMap<>(), true));
  }

  /** A call of a function that is written in place, or was captured. */
  private @Nullable Code applied(Node.Apply node, Scope scope) {
    if (node.function() instanceof Node.Lambda lambda) {
      Scope inner = new Scope(scope.frame().copy(), new HashMap<>(scope.parameters()), true);
      return bound(node.arguments(), scope, lambda.slots(), lambda.body(), inner);
    }
    if (node.function() instanceof Node.Local local
        && scope.frame().get(local.slot(), local.type()) instanceof Closure captured) {
      Node.Lambda lambda = captured.lambda();
      Scope inner = new Scope(captured.frame().copy(), new HashMap<>(), true);
      return bound(node.arguments(), scope, lambda.slots(), lambda.body(), inner);
    }
    return null;
  }

  /** The code of a callee's body, with the caller's arguments in the given slots. */
  private @Nullable Code bound(
      List<Node> given, Scope caller, List<Integer> slots, Node body, Scope callee) {
    if (nodes > MOST_NODES) {
      return null;
    }
    int first = registers;
    registers += given.size();
    List<Code> arguments = new ArrayList<>();
    for (int k = 0; k < given.size(); k++) {
      Code argument = given.get(k).type().unboxed() ? code(given.get(k), caller) : null;
      if (argument == null) {
        return null;
      } else if (argument instanceof Literal literal) {
        callee.frame().numbers[slots.get(k)] = literal.value();
        callee.parameters().remove(slots.get(k));
      } else {
        Code held = isAtHand(argument) ? argument : new Register(first + k, argument.variation());
        callee.parameters().put(slots.get(k), held);
      }
      arguments.add(argument);
    }
    Code code = code(body, callee);
    if (code == null) {
      code = lookup(body, callee);
    }
    for (int k = arguments.size() - 1; k >= 0 && code != null; k--) {
      Code argument = arguments.get(k);
      if (!isAtHand(argument)) {
        // An argument that the body ignores may still have no value at some points.
        Variation variation = code.variation().with(argument.variation().stepped());
        code = new Binding(first + k, argument, code, variation);
      }
    }
    return code;
  }

  /** The body of a table or schedule whose keys change only in steps; otherwise null. */
  private @Nullable Code lookup(Node body, Scope callee) {
    Node inner = body instanceof Node.Declared declared ? declared.value() : body;
    int[] slots = new int[callee.parameters().size()];
    Code[] keys = new Code[slots.length];
    Variation variation = Variation.LEVEL;
    int count = 0;
    for (Map.Entry<Integer, Code> parameter : callee.parameters().entrySet()) {
      slots[count] = parameter.getKey();
      keys[count++] = parameter.getValue();
      variation = variation.with(parameter.getValue().variation());
    }
    return variation == Variation.STEPS
            && (inner instanceof Node.Lookup || inner instanceof Node.Schedule)
        ? new RepeatedLookup(function, body, callee.frame(), slots, keys)
        : null;
  }

  private static boolean isAtHand(Code code) {
    return code instanceof Register
        || (code instanceof Literal literal && !Double.isNaN(literal.value()));
  }

  /** Whether it has parameters and one general clause, and is neither a series nor recursive. */
  private static boolean isPlainFunction(Formula formula) {
    Formula.Definition definition = formula.definition();
    return !formula.isRecursive()
        && definition.timeline() == null
        && !definition.parameters().isEmpty()
        && definition.clauses().size() == 1
        && definition.clauses().get(0).points().isEmpty();
  }
}
