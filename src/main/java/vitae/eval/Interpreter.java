package vitae.eval;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.life.LifeException;
import vitae.life.Mortality;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Decimals;
import vitae.source.Diagnostic;
import vitae.source.Numbers;
import vitae.source.Span;

/** The tree-walking interpreter. It trusts the checker about types. */
final class Interpreter implements Node.Visitor<Frame, Object> {
  final CallStack stack = new CallStack(this);
  final Policy files;
  final RepeatedPolicies repeated = new RepeatedPolicies(stack);
  final StateModelEvaluator stateModels = new StateModelEvaluator();
  final OdeSolutions odes = new OdeSolutions();
  final NearKeyWarnings nearKeys = new NearKeyWarnings(this::warn);
  private @Nullable IdentityHashMap<Mortality, LifeFunctionTracer.Origin> origins;

  /** Set while an integrator probes a formula for its jumps. */
  @Nullable ConditionRecorder recorder;

  private final LifeFunctionEvaluator lifeFunctions;
  private final LifeFunctionEvaluator quietLifeFunctions =
      new LifeFunctionEvaluator(this, warning -> {});
  final Solver solver;

  private final Program program;
  private final Consumer<Diagnostic> warnings;
  private @Nullable BookEvaluator books;
  private final IdentityHashMap<Formula, FormulaCode> formulaCodes = new IdentityHashMap<>();
  private final IdentityHashMap<Node, NumberCode> nodeCodes = new IdentityHashMap<>();

  Interpreter(Program program, Consumer<Diagnostic> warnings) {
    this.program = program;
    this.warnings = warnings;
    this.files = new Policy(stack, program.files(), Map.of());
    this.lifeFunctions = new LifeFunctionEvaluator(this, warnings);
    this.solver = new Solver(this, warnings);
  }

  BookEvaluator books() {
    if (books == null) {
      books = new BookEvaluator(program, this, warnings);
    }
    return books;
  }

  /** Whether there is one policy of a product for each set of inputs, as of a fund or a group. */
  boolean isShared(Product product) {
    return !program.books().isEmpty() && books().policies.isShared(product);
  }

  private LifeFunctionEvaluator lifeFunctions(Frame frame) {
    return frame.policy.isQuiet() ? quietLifeFunctions : lifeFunctions;
  }

  /** The policy whose formula a call names when it names no policy: the caller's, or the files. */
  Policy owner(Formula formula, Policy caller) {
    return !formula.owner().isFiles() ? caller : caller.isQuiet() ? files.quietCopy() : files;
  }

  /**
   * The value of a node whose type is unboxed. The common kinds bypass the visitor, which boxes.
   */
  double number(Node node, Frame frame) {
    if (node instanceof Node.Operation operation) {
      return operate(operation, frame);
    } else if (node instanceof Node.Constant constant) {
      return constant.value();
    } else if (node instanceof Node.Local local) {
      return frame.numbers[local.slot()];
    } else if (node instanceof Node.Call call) {
      return call(call, frame).number;
    } else if (node instanceof Node.If choice) {
      return number(branch(choice, frame), frame);
    } else if (node instanceof Node.Declared declared) {
      return checked(declared, number(declared.value(), frame), frame);
    } else if (node instanceof Node.Bound bound) {
      return bound(bound, frame);
    }
    return (Double) node.accept(this, frame);
  }

  private static double bound(Node.Bound node, Frame frame) {
    return node.last() ? frame.policy.last(node.timeline()) : frame.policy.first(node.timeline());
  }

  private double solve(Node.Solve node, Frame frame) {
    return recorder == null
        ? solver.solve(node, frame)
        : recorder.solve(node, frame, () -> solver.solve(node, frame));
  }

  /** The value of any node, boxed if need be. */
  Object value(Node node, Frame frame) {
    return node.type().unboxed() ? (Object) number(node, frame) : node.accept(this, frame);
  }

  @Override
  public Object visit(Node.Constant node, Frame frame) {
    return node.value();
  }

  @Override
  public Object visit(Node.Text node, Frame frame) {
    return node.value();
  }

  @Override
  public Object visit(Node.Local node, Frame frame) {
    return frame.get(node.slot(), node.type());
  }

  @Override
  public Object visit(Node.Call node, Frame frame) {
    return call(node, frame).result();
  }

  @Override
  public Object visit(Node.Lambda node, Frame frame) {
    return new Closure(this, node, frame.copy());
  }

  @Override
  public Object visit(Node.Apply node, Frame frame) {
    return guarded(
        node,
        frame,
        () ->
            ((Closure) value(node.function(), frame))
                .apply(values(node.arguments(), frame), frame.listener));
  }

  @Override
  public Object visit(Node.Operation node, Frame frame) {
    return operate(node, frame);
  }

  @Override
  public Object visit(Node.If node, Frame frame) {
    return value(branch(node, frame), frame);
  }

  @Override
  public Object visit(Node.Declared node, Frame frame) {
    return checked(node, number(node.value(), frame), frame);
  }

  @Override
  public Object visit(Node.Bound node, Frame frame) {
    return bound(node, frame);
  }

  @Override
  public Object visit(Node.Loop node, Frame frame) {
    return guarded(node, frame, () -> ReductionEvaluator.reduce(this, node, frame));
  }

  @Override
  public Object visit(Node.Aggregate node, Frame frame) {
    if (node.book() == null) {
      return observed(node, frame, reduceSet(node, frame));
    }
    Supplier<Object> total = () -> books().reduce(node, frame);
    return observed(node, frame, recorder == null ? total.get() : recorder.unrecorded(total));
  }

  private Object reduceSet(Node.Aggregate node, Frame frame) {
    Frame call = stack.current == null ? frame : stack.current;
    call.setReductions++;
    try {
      return SetEvaluator.reduce(this, node, frame);
    } finally {
      call.setReductions--;
    }
  }

  @Override
  public Object visit(Node.Solve node, Frame frame) {
    return observed(node, frame, solve(node, frame));
  }

  @Override
  public Object visit(Node.NewPolicy node, Frame frame) {
    Policy policy = newPolicy(node, frame);
    if (recorder != null && !isShared(node.product())) {
      recorder.made(policy);
    }
    return policy;
  }

  @Override
  public Object visit(Node.Dispatch node, Frame frame) {
    Policy policy = (Policy) value(node.policy(), frame);
    frame.set(node.slot(), policy);
    return observed(node, frame, value(node.bodyFor(policy.product()), frame));
  }

  @Override
  public Object visit(Node.Otherwise node, Frame frame) {
    Frame callee = callee(node.call(), frame);
    Supplier<Boolean> test =
        node.call().policy() == null
            ? () -> stack.isOutside(callee)
            : () -> stack.trampoline(() -> stack.isOutside(callee));
    return (recorder == null ? test.get() : recorder.unrecorded(test))
        ? observed(node, frame, value(node.fallback(), frame))
        : finish(node.call(), callee, frame).result();
  }

  @Override
  public Object visit(Node.Schedule node, Frame frame) {
    return guarded(node, frame, () -> ScheduleRows.value(this, node, frame));
  }

  @Override
  public Object visit(Node.Lookup node, Frame frame) {
    return guarded(node, frame, () -> lookup(node, frame));
  }

  @Override
  public Object visit(Node.MortalityFile node, Frame frame) {
    return guarded(node, frame, () -> lifeFunctions(frame).table(node));
  }

  @Override
  public Object visit(Node.Make node, Frame frame) {
    return guarded(node, frame, () -> lifeFunctions(frame).make(node, frame));
  }

  @Override
  public Object visit(Node.Actuarial node, Frame frame) {
    stack.charge(CallStack.LIFE_FUNCTION, frame, node.span());
    return guarded(node, frame, () -> finite(node, lifeFunctions(frame).value(node, frame), frame));
  }

  void warn(Diagnostic warning) {
    lifeFunctions.warnings().accept(warning);
  }

  /** From now on, records the node and frame that make each mortality, for {@code explain}. */
  void trace() {
    origins = new IdentityHashMap<>();
  }

  LifeFunctionTracer.@Nullable Origin origin(Mortality mortality) {
    return origins == null ? null : origins.get(mortality);
  }

  private Object observed(Node node, Frame frame, Object value) {
    if (origins != null
        && value instanceof Mortality made
        && (node instanceof Node.Make || node instanceof Node.MortalityFile)) {
      origins.putIfAbsent(made, new LifeFunctionTracer.Origin(node, frame.copy()));
    }
    if (node instanceof Node.Make || node instanceof Node.MortalityFile) {
      if (!program.books().isEmpty()) {
        books().detacher.made(value, node, frame);
      }
    }
    if (frame.listener != null) {
      frame.listener.found(node, frame, value);
    }
    return value;
  }

  List<Object> values(List<Node> nodes, Frame frame) {
    Object[] values = new Object[nodes.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = value(nodes.get(k), frame);
    }
    return List.of(values);
  }

  private Object lookup(Node.Lookup node, Frame frame) {
    List<Object> keys = values(node.keys(), frame);
    if (recorder != null) {
      recorder.cells(node.table(), keys);
    }
    return nearKeys.lookup(node, keys);
  }

  /**
   * Evaluates a node, gives a place to the errors of {@code life} and {@code data}, and tells the
   * listener.
   */
  private Object guarded(Node node, Frame frame, Supplier<Object> evaluation) {
    Object value;
    try {
      value = evaluation.get();
    } catch (LifeException e) {
      throw frame.fail(node.span(), String.valueOf(e.getMessage()), e.remedy());
    } catch (DataException e) {
      Frame place = frame.caller == null ? frame : frame.caller;
      throw place.fail(frame.calledAt, String.valueOf(e.getMessage()), e.remedy());
    }
    return observed(node, frame, value);
  }

  static double finite(Node node, double value, Frame frame) {
    if (!Double.isFinite(value)) {
      throw frame.fail(
          node.span(), "the result is too large to hold", "check the size of what goes into it");
    }
    return value;
  }

  private Node branch(Node.If choice, Frame frame) {
    return number(choice.condition(), frame) != 0 ? choice.yes() : choice.no();
  }

  private double operate(Node.Operation node, Frame frame) {
    List<Node> operands = node.operands();
    Operator operator = node.operator();
    Node first = operands.get(0);
    if ((operator == Operator.EQUAL || operator == Operator.NOT_EQUAL)
        && first.type() == Type.Simple.TEXT) {
      return value(first, frame).equals(value(operands.get(1), frame))
              == (operator == Operator.EQUAL)
          ? 1
          : 0;
    }
    double x = number(first, frame);
    if (operator == Operator.ROUND) {
      double digits = number(operands.get(1), frame);
      double mode = number(operands.get(2), frame);
      if (recorder != null) {
        recorder.rounding(x, digits, mode);
      }
      return finite(node, Operations.round(x, digits, mode), frame);
    }
    int size = operands.size();
    if (size == 1) {
      return apply(node, x, 0, frame);
    }
    for (int k = 1; k < size; k++) {
      x = apply(node, x, number(operands.get(k), frame), frame);
    }
    return x;
  }

  private double apply(Node.Operation node, double x, double y, Frame frame) {
    if (recorder != null) {
      recorder.operation(node.operator(), x, y);
    }
    return Operations.apply(node, x, y, frame);
  }

  static double checked(Node.Declared node, double x, Frame frame) {
    double result = node.type().is(Type.Unit.PROBABILITY) ? Operations.probability(x) : x;
    if (Double.isNaN(result)) {
      Node.Refusal refusal = node.refusal();
      if (refusal != null) {
        throw frame.fail(node.span(), refusal.message(), refusal.help());
      }
      throw frame.fail(
          node.span(),
          node.what() + " must be a probability, but is " + Numbers.exact(x),
          "keep it within 0..1");
    }
    if (!node.type().is(Type.Unit.INTEGER)) {
      return result;
    }
    double whole = Decimals.snap(x);
    if (whole != Math.rint(whole)) {
      throw frame.fail(
          node.span(),
          node.what() + " must be a whole number, but is " + Numbers.exact(x),
          "use `round`, `floor` or `div`");
    }
    return whole;
  }

  private Frame call(Node.Call call, Frame frame) {
    return finish(call, callee(call, frame), frame);
  }

  /** The result of a call whose type is unboxed, by the clause that applies. */
  double result(Frame call) {
    if (recorder != null || call.listener != null) {
      return number(stack.clause(call).body(), call);
    }
    return (call.code != null ? call.code : code(call.formula)).value(call);
  }

  FormulaCode code(Formula formula) {
    FormulaCode code = formulaCodes.get(formula);
    if (code == null) {
      code = new FormulaCode(formula, this);
      formulaCodes.put(formula, code);
    }
    return code;
  }

  /** What evaluates a node of unboxed type again and again in a frame. */
  NumberCode code(Node repeated, Frame frame) {
    if (recorder != null || frame.listener != null) {
      return NumberCode.uncoded(repeated, this);
    }
    NumberCode code = nodeCodes.get(repeated);
    if (code == null) {
      code = NumberCode.of(repeated, this);
      nodeCodes.put(repeated, code);
    }
    return code;
  }

  Policy policy(Node.Call call, Frame frame) {
    Node other = call.policy();
    return other != null ? (Policy) value(other, frame) : owner(call.formula(), frame.policy);
  }

  /** The frame of a call, with its policy and arguments in place. */
  private Frame callee(Node.Call call, Frame frame) {
    Frame callee = new Frame(call.formula(), policy(call, frame), call.span());
    List<Node> arguments = call.arguments();
    for (int slot = 0; slot < arguments.size(); slot++) {
      Node argument = arguments.get(slot);
      if (call.formula().takesUnboxed() || argument.type().unboxed()) {
        callee.numbers[slot] = number(argument, frame);
      } else {
        callee.set(slot, value(argument, frame));
      }
    }
    return callee;
  }

  private Frame finish(Node.Call call, Frame callee, Frame frame) {
    boolean own = call.policy() == null;
    Frame returned =
        recorder == null ? invoke(callee, own) : recorder.call(callee, () -> invoke(callee, own));
    if (frame.listener != null) {
      frame.listener.called(call, returned);
    }
    return returned;
  }

  Frame invoke(Frame callee, boolean ownPolicy) {
    return ownPolicy ? stack.call(callee) : stack.trampoline(() -> stack.call(callee));
  }

  private Policy newPolicy(Node.NewPolicy node, Frame frame) {
    stack.charge(CallStack.LIFE_FUNCTION + node.product().formulas().size(), frame, node.span());
    Policy original = node.original() == null ? null : (Policy) value(node.original(), frame);
    Map<Formula, Object> inputs = new HashMap<>();
    node.inputs().forEach((input, value) -> inputs.put(input, value(value, frame)));
    if (node.likeThis() || original != null) {
      Policy like = original == null ? frame.policy : original;
      return make(like.with(inputs, node.holdsDefaults(), !frame.trial), node.span(), false);
    }
    boolean isPart =
        !node.product().equals(frame.policy.product())
            && !node.product().span().source().isStandard();
    boolean quiet = frame.policy.isQuiet();
    if (isShared(node.product())) {
      return books()
          .policies
          .shared(
              node.product(),
              inputs,
              quiet,
              frame.trial ? null : policy -> policy.check(node.span(), isPart));
    }
    return make(
        new RepeatedPolicies.Terms(node.product(), inputs, null, quiet, !frame.trial),
        node.span(),
        isPart);
  }

  /** An integrator's probe and {@code explain} must see all the work of each policy they meet. */
  private Policy make(RepeatedPolicies.Terms terms, Span place, boolean isPart) {
    return recorder == null && origins == null
        ? repeated.policy(terms, place, isPart)
        : terms.make(stack, place, isPart);
  }
}
