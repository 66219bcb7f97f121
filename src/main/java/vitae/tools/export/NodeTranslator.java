package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.PartMapper;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Span;

/**
 * Translates nodes into spreadsheet formulas, and hard-codes the values of those that have none.
 */
final class NodeTranslator implements Node.Visitor<TranslationFrame, TranslatedValue> {
  // One of these two is made for most nodes of every row. They are not lambdas, because a lambda
  // that captures values takes ten times as long to make until the JVM has optimised its caller.
  private record Branch(NodeTranslator translator, Node node, TranslationFrame frame)
      implements Supplier<TranslatedValue> {
    @Override
    public TranslatedValue get() {
      return translator.value(node, frame);
    }
  }

  private record Sharing(WorkbookModel workbook, Caption caption)
      implements UnaryOperator<CellFormula> {
    @Override
    public CellFormula apply(CellFormula expr) {
      return workbook.shared(caption, expr);
    }
  }

  final WorkbookModel workbook = new WorkbookModel();
  final LimitsSheet limits = new LimitsSheet(workbook);
  final TableSheets tables = new TableSheets(workbook);
  final InputDependencies dependencies;
  final FrozenValues frozen;
  final InputCells inputs;
  final CallTranslator calls;
  final ScheduleSheets schedules;
  private final ReductionTranslator reductions;
  private final SolveTranslator equations;
  private final AssumptionTranslator assumptions;
  private final LifeFunctionTranslator lifeFunctions;
  private final IdentityHashMap<Node.Constant, CellFormula> constants = new IdentityHashMap<>();

  NodeTranslator(Program program, Policy policy) {
    this.dependencies = new InputDependencies(program.settings().keySet());
    this.frozen = new FrozenValues(this, policy);
    this.inputs = new InputCells(this, program);
    this.calls = new CallTranslator(this, program);
    this.schedules = new ScheduleSheets(this);
    this.reductions = new ReductionTranslator(this);
    this.equations = new SolveTranslator(this);
    this.assumptions = new AssumptionTranslator(this);
    this.lifeFunctions = new LifeFunctionTranslator(this);
  }

  /** Translates a scalar node. */
  CellFormula scalar(Node node, TranslationFrame frame) {
    return (CellFormula) value(node, frame);
  }

  /** Translates a scalar node into a formula that is short enough to be repeated. */
  CellFormula shared(Node node, TranslationFrame frame) {
    return workbook.shared(frame, scalar(node, frame));
  }

  TranslatedValue value(Node node, TranslationFrame frame) {
    try {
      TranslatedValue value = node.accept(this, frame);
      if (!(value instanceof CellFormula expr)) {
        return value;
      }
      if (expr.size() > 1 && !(node instanceof Node.Local)) {
        expr.source = node;
      }
      boolean numerical = node instanceof Node.Actuarial || node instanceof Node.Solve;
      CellFormula verified = numerical ? frozen.verified(node, frame, expr) : expr;
      // An actuarial function has a cell of its own, so that the formula round it reads as written.
      return node instanceof Node.Actuarial
          ? workbook.shared(frame, verified)
          : workbook.bounded(frame, verified);
    } catch (UntranslatableException reason) {
      if (reason.takesCell) {
        throw reason;
      }
      return frozen.mark(node, frame, reason);
    }
  }

  @Override
  public TranslatedValue visit(Node.Constant node, TranslationFrame frame) {
    return constants.computeIfAbsent(node, n -> CellEncoding.encode(n.type(), n.value()));
  }

  @Override
  public TranslatedValue visit(Node.Text node, TranslationFrame frame) {
    return CellFormulas.text(node.value());
  }

  @Override
  public TranslatedValue visit(Node.Local node, TranslationFrame frame) {
    return requireNonNull(frame.slots().get(node.slot()));
  }

  @Override
  public TranslatedValue visit(Node.Operation node, TranslationFrame frame) {
    List<Node> nodes = node.operands();
    CellFormula[] operands = new CellFormula[nodes.size()];
    for (int k = 0; k < operands.length; k++) {
      operands[k] = scalar(nodes.get(k), frame);
    }
    return OperatorTranslator.apply(node, operands, new Sharing(workbook, frame));
  }

  @Override
  public TranslatedValue visit(Node.If node, TranslationFrame frame) {
    return choose(
        scalar(node.condition(), frame),
        node.span(),
        branch(node.yes(), frame),
        branch(node.no(), frame));
  }

  @Override
  public TranslatedValue visit(Node.Lambda node, TranslationFrame frame) {
    return new TranslatedValue.Closure(node, frame);
  }

  @Override
  public TranslatedValue visit(Node.Apply node, TranslationFrame frame) {
    List<TranslatedValue> arguments = arguments(node.arguments(), frame);
    return each(
        value(node.function(), frame),
        node.span(),
        f -> apply((TranslatedValue.Closure) f, arguments));
  }

  @Override
  public TranslatedValue visit(Node.Bound node, TranslationFrame frame) {
    TimelineSheet steps = calls.steps(frame.instance(), node.timeline());
    return node.last() ? steps.last() : steps.first;
  }

  @Override
  public TranslatedValue visit(Node.NewPolicy node, TranslationFrame frame) {
    return node.original() == null
        ? calls.policy(node, frame.instance(), frame)
        : each(
            value(node.original(), frame),
            node.span(),
            from -> calls.policy(node, (PolicyInstance) from, frame));
  }

  @Override
  public TranslatedValue visit(Node.Dispatch node, TranslationFrame frame) {
    return each(
        value(node.policy(), frame),
        node.span(),
        policy ->
            value(
                node.bodyFor(((PolicyInstance) policy).product), frame.with(node.slot(), policy)));
  }

  @Override
  public TranslatedValue visit(Node.Otherwise node, TranslationFrame frame) {
    Node.Call call = node.call();
    CellFormula time = shared(call.arguments().get(0), frame);
    return each(
        call.policy() == null ? frame.instance() : value(call.policy(), frame),
        node.span(),
        policy ->
            calls.stepOr((PolicyInstance) policy, call, time, () -> value(node.fallback(), frame)));
  }

  @Override
  public TranslatedValue visit(Node.Loop node, TranslationFrame frame) {
    return reductions.reduce(node, frame);
  }

  @Override
  public TranslatedValue visit(Node.Aggregate node, TranslationFrame frame) {
    throw new UntranslatableException(
        node.book() == null
            ? "a set that `distinct` gives has no spreadsheet formula"
            : "the workbook does not hold the policies of a book");
  }

  @Override
  public TranslatedValue visit(Node.Solve node, TranslationFrame frame) {
    return equations.solve(node, frame);
  }

  @Override
  public TranslatedValue visit(Node.Schedule node, TranslationFrame frame) {
    return schedules.lookup(node, frame);
  }

  @Override
  public TranslatedValue visit(Node.Lookup node, TranslationFrame frame) {
    List<CellFormula> keys =
        tables.withinBands(
            frame.formula().name(),
            node.table(),
            node.keys().stream().map(key -> shared(key, frame)).toList());
    KeyedSheet grid = tables.grid(frame.formula().name(), node.table());
    var otherwise = node.table().otherwise();
    return otherwise.isPresent() ? grid.lookup(keys, otherwise.getAsDouble()) : grid.lookup(keys);
  }

  @Override
  public TranslatedValue visit(Node.MortalityFile node, TranslationFrame frame) {
    return assumptions.file(node);
  }

  @Override
  public TranslatedValue visit(Node.Make node, TranslationFrame frame) {
    return assumptions.make(node, frame);
  }

  @Override
  public TranslatedValue visit(Node.Actuarial node, TranslationFrame frame) {
    return each(
        value(node.basis(), frame),
        node.span(),
        basis ->
            withParts(
                List.copyOf(node.arguments().given().values()),
                frame,
                node.span(),
                values -> lifeFunctions.value(node, basis, node.arguments().map(values))));
  }

  @Override
  public TranslatedValue visit(Node.Declared node, TranslationFrame frame) {
    TranslatedValue value = value(node.value(), frame);
    if (!(value instanceof CellFormula expr) || node.value().type().equals(node.type())) {
      return value;
    }
    boolean whole = node.type().is(Type.Unit.INTEGER);
    if (OperatorTranslator.fits(node.type(), expr).is(1)) {
      return whole ? CellFormulas.exactlyWhole(expr) : expr;
    }
    CellFormula shared = workbook.shared(frame, expr);
    return OperatorTranslator.fits(node.type(), shared).guard(whole ? shared.floor() : shared);
  }

  @Override
  public TranslatedValue visit(Node.Call call, TranslationFrame frame) {
    Formula formula = call.formula();
    Node other = call.policy();
    TranslatedValue owner =
        other != null
            ? value(other, frame)
            : formula.owner().isFiles() ? calls.files : frame.instance();
    List<TranslatedValue> arguments = arguments(call.arguments(), frame);
    return owner instanceof PolicyInstance known
        ? calls.call(known, formula, arguments)
        : each(
            owner, call.span(), policy -> calls.call((PolicyInstance) policy, formula, arguments));
  }

  private List<TranslatedValue> arguments(List<Node> nodes, TranslationFrame frame) {
    List<TranslatedValue> values = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      values.add(argument(node, frame));
    }
    return values;
  }

  TranslatedValue argument(Node node, TranslationFrame frame) {
    TranslatedValue value = value(node, frame);
    return value instanceof CellFormula expr ? workbook.shared(frame, expr) : value;
  }

  TranslatedValue apply(
      TranslatedValue.Closure function, List<? extends TranslatedValue> arguments) {
    TranslationFrame frame = function.frame();
    for (int k = 0; k < arguments.size(); k++) {
      frame = frame.with(function.lambda().slots().get(k), arguments.get(k));
    }
    return value(function.lambda().body(), frame);
  }

  /** Applies a function of numbers. */
  CellFormula at(TranslatedValue function, CellFormula... arguments) {
    return (CellFormula) apply((TranslatedValue.Closure) function, List.of(arguments));
  }

  /** A node that is translated when it is asked for. */
  Supplier<TranslatedValue> branch(Node node, TranslationFrame frame) {
    return new Branch(this, node, frame);
  }

  /** Both branches are translated, but one that is not taken may be left out. */
  TranslatedValue choose(
      CellFormula condition,
      Span place,
      Supplier<TranslatedValue> yes,
      Supplier<TranslatedValue> no) {
    if (condition.isFixed()) {
      return condition.isTrue() ? yes.get() : condition.isFalse() ? no.get() : CellFormulas.MISSING;
    }
    TranslatedValue a = condition.isTrue() ? yes.get() : untaken(yes, place, condition.not());
    TranslatedValue b = condition.isFalse() ? no.get() : untaken(no, place, condition);
    if (!(a instanceof CellFormula x && b instanceof CellFormula y)) {
      return new TranslatedValue.Choice(condition, a, b);
    }
    CellFormula chosen = condition.choose(x, y);
    return WorkbookModel.isTooLong(chosen)
        ? workbook.keep(() -> "part of " + place.text(), chosen)
        : chosen;
  }

  private TranslatedValue untaken(
      Supplier<TranslatedValue> branch, Span place, CellFormula avoided) {
    String why;
    try {
      return calls.speculatively(branch);
    } catch (UntranslatableException e) {
      why = e.reason();
    } catch (CircularReferenceException e) {
      why = CircularReferenceException.REASON;
    }
    return limits.gap(
        new LimitsSheet.Limit("the case not taken in: " + place.text(), why, place), avoided);
  }

  /** Applies work to a life, basis, policy or function, in each case that the inputs may choose. */
  TranslatedValue each(TranslatedValue value, Span place, UnaryOperator<TranslatedValue> work) {
    if (value instanceof TranslatedValue.Choice choice) {
      return choose(
          choice.condition(),
          place,
          () -> each(choice.yes(), place, work),
          () -> each(choice.no(), place, work));
    }
    return value instanceof CellFormula error ? error : work.apply(value);
  }

  /** Translates the parts of a node, and applies work to them once none of them is a choice. */
  TranslatedValue withParts(
      List<Node> parts,
      TranslationFrame frame,
      Span place,
      Function<PartMapper<Node, TranslatedValue>, TranslatedValue> work) {
    return settle(parts, arguments(parts, frame), 0, place, work);
  }

  private TranslatedValue settle(
      List<Node> parts,
      List<TranslatedValue> values,
      int next,
      Span place,
      Function<PartMapper<Node, TranslatedValue>, TranslatedValue> work) {
    if (next == parts.size()) {
      Iterator<TranslatedValue> inOrder = values.iterator();
      return work.apply((label, part) -> inOrder.next());
    }
    UnaryOperator<TranslatedValue> rest =
        value -> {
          List<TranslatedValue> settled = new ArrayList<>(values);
          settled.set(next, value);
          return settle(parts, settled, next + 1, place, work);
        };
    return parts.get(next).type().isScalar()
        ? rest.apply(values.get(next))
        : each(values.get(next), place, rest);
  }
}
