package vitae.check.periods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.StronglyConnectedComponents;
import vitae.check.periods.Measure.Kind;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * Finds conflicts of period, of unit of time and of scale, by abstract interpretation: it evaluates
 * each formula with a {@link Measure} in place of every value.
 *
 * <p>A formula is evaluated once for each list of measures that it is called with, so a helper
 * converts whatever it is given. A recursion is traced for one step, from the neighbouring value to
 * its own, to see what is applied in between.
 */
public final class PeriodAnalysis {
  /** Calls are followed to this depth, and until so many have been made for each in the program. */
  private static final int DEEPEST = 100;

  private static final int CALLS_FOR_EACH = 40;

  /** The formulas under evaluation and the results so far, in all or within one recursion. */
  private static final class Trace {
    final @Nullable Formula recursion;
    final Set<Formula> open = new HashSet<>();
    final Map<List<Object>, Measure> results = new HashMap<>();

    Trace(@Nullable Formula recursion) {
      this.recursion = recursion;
    }
  }

  /** The variables of one evaluation of a formula. */
  static final class Frame {
    final Measure[] slots;
    final @Nullable Span caller;
    private final Trace trace;

    private Frame(Measure[] slots, @Nullable Span caller, Trace trace) {
      this.slots = slots;
      this.caller = caller;
      this.trace = trace;
    }

    Frame copy() {
      return new Frame(slots.clone(), caller, trace);
    }
  }

  private final Conflicts conflicts = new Conflicts();
  private final MeasureVisitor visitor = new MeasureVisitor(this, conflicts);
  private final Trace outermost = new Trace(null);
  private final Map<Formula, Formula> settings;
  private final Map<Formula, List<Formula>> components = new HashMap<>();

  /** The formulas that are called at a neighbouring step by their own cycle, with that slot. */
  private final Map<Formula, Integer> recursions = new HashMap<>();

  private final IdentityHashMap<Timeline, Measure> steps = new IdentityHashMap<>();
  private final Map<Formula, Optional<StatedValues>> figures = new HashMap<>();
  private final Set<String> lastSteps = new HashSet<>();
  private long callsLeft = 1000;
  private int depth;

  private PeriodAnalysis(Map<Formula, Formula> settings) {
    this.settings = settings;
  }

  /** The warnings, and the errors where the user declared a period. */
  public static List<Diagnostic> diagnostics(Program program, List<Formula> formulas) {
    PeriodAnalysis analysis = new PeriodAnalysis(program.settings());
    List<Formula> ordered = analysis.index(formulas);
    for (Formula formula : ordered) {
      Product owner = formula.owner();
      if (!(owner.isFiles() ? formula.span() : owner.span()).source().isStandard()) {
        analysis.evaluate(formula);
      }
    }
    return analysis.conflicts.diagnostics();
  }

  /** Finds the recursions, and puts each formula after those that it uses. */
  private List<Formula> index(List<Formula> formulas) {
    Set<Product> products = new HashSet<>();
    List<Formula> ordered = new ArrayList<>();
    for (List<Formula> component : StronglyConnectedComponents.of(formulas, PeriodAnalysis::uses)) {
      ordered.addAll(component);
      component.forEach(formula -> components.put(formula, component));
    }
    for (Formula formula : ordered) {
      if (products.add(formula.owner())) {
        formula
            .owner()
            .timelines()
            .forEach(timeline -> lastSteps.add(timeline.high().span().text()));
      }
      callsLeft += CALLS_FOR_EACH * (1L + formula.dependencies().size());
      for (Dependency use : formula.dependencies()) {
        List<Node> arguments = use.call().arguments();
        for (int slot = 0; slot < arguments.size(); slot++) {
          if (isShifted(arguments.get(slot)) && inOneCycle(formula, use.target())) {
            recursions.putIfAbsent(use.target(), slot);
          }
        }
      }
    }
    return ordered;
  }

  private static List<Formula> uses(Formula formula) {
    return formula.dependencies().stream().map(Dependency::target).toList();
  }

  private static boolean isShifted(Node argument) {
    return argument instanceof Node.Declared declared
        ? isShifted(declared.value())
        : argument instanceof Node.Operation step
            && (step.operator() == Operator.ADD || step.operator() == Operator.SUBTRACT)
            && step.operands().get(0) instanceof Node.Local
            && !Operand.isMoney(step.type());
  }

  @SuppressWarnings("ReferenceEquality") // The formulas of a component share one list.
  private boolean inOneCycle(Formula first, Formula second) {
    return components.get(first) == components.get(second);
  }

  /** Evaluates a formula for arguments of which nothing is known. */
  Measure evaluate(Formula formula) {
    List<Measure> arguments = new ArrayList<>();
    for (int slot = 0; slot < formula.definition().parameters().size(); slot++) {
      arguments.add(parameter(formula, slot, Measure.UNKNOWN));
    }
    return evaluate(formula, arguments, null, outermost);
  }

  Measure call(Node.Call call, List<Operand> given, Frame frame) {
    Formula formula = call.formula();
    Formula recursion = frame.trace.recursion;
    boolean within =
        recursion != null
            && call.policy() == null
            && !given.isEmpty()
            && inOneCycle(formula, recursion);
    List<Measure> arguments = new ArrayList<>();
    for (int slot = 0; slot < given.size(); slot++) {
      Operand argument = given.get(slot);
      Formula.Parameter parameter = formula.definition().parameters().get(slot);
      Timeline timeline = formula.definition().timeline();
      Measure step = timeline == null ? Measure.UNKNOWN : step(timeline);
      double unit =
          timeline == null
              ? InferredTimeUnits.expected(formula, slot)
              : Double.isNaN(step.alternative()) ? step.perYear() : Double.NaN;
      conflicts.checkKey(argument, unit, formula, parameter);
      conflicts.checkDeclared(argument, parameter.type(), parameter.name());
      Measure measure = parameter(formula, slot, argument.measure());
      arguments.add(within ? measure : measure.withShift(Double.NaN));
    }
    if (within && formula.equals(recursion)) {
      double shift = Math.abs(arguments.get(recursions.getOrDefault(formula, 0)).shift());
      return Measure.LEVEL.withCarry(
          shift > 0 ? new RecursiveTerm(shift, true, true, List.of()) : null);
    }
    Span caller = call.span().source().isStandard() ? frame.caller : call.span();
    return evaluate(formula, arguments, caller, within ? frame.trace : outermost);
  }

  /** What a formula sees of an argument. A series is evaluated once, whatever step is asked for. */
  private Measure parameter(Formula formula, int slot, Measure argument) {
    Timeline timeline = formula.definition().timeline();
    if (timeline != null) {
      return step(timeline).withShift(argument.shift());
    }
    Type type = formula.definition().parameters().get(slot).type();
    Measure typed = argument.typed(type, formula.span());
    return typed.is(Kind.TIME) && !typed.isFixed() ? typed.withSize(Double.NaN, false) : typed;
  }

  /** The measure of a timeline's variable. */
  Measure step(Timeline timeline) {
    Measure step = steps.get(timeline);
    if (step == null) {
      steps.put(timeline, Measure.UNKNOWN);
      // The formulas of its ends have the timeline's type, which would hide their own units.
      Operand low = end(timeline.low());
      Operand high = end(timeline.high());
      step =
          InferredTimeUnits.ofRange(
              timeline.name(), timeline.span(), timeline.type(), low.measure(), high.measure());
      if (!step.is(Kind.TIME) && Double.isNaN(PeriodConversions.of(timeline.type()))) {
        double parts = InferredTimeUnits.multiple(high.node());
        parts =
            Double.isNaN(parts)
                ? InferredTimeUnits.fromAges(timeline, timeline.high().owner())
                : parts;
        step = Double.isNaN(parts) ? step : Measure.time(parts, timeline.span());
      }
      steps.put(timeline, step);
    }
    return step;
  }

  /** Whether it is written just as the end of some timeline is. */
  boolean isLastStep(Node node) {
    return lastSteps.contains(node.span().text());
  }

  private Operand end(Formula bound) {
    return visitor.operand(
        bound.definition().clauses().get(0).body(), frame(bound, List.of(), null, outermost));
  }

  private static Frame frame(
      Formula formula, List<Measure> arguments, @Nullable Span caller, Trace trace) {
    Measure[] slots = new Measure[Math.max(formula.definition().slots(), arguments.size())];
    Arrays.setAll(slots, slot -> slot < arguments.size() ? arguments.get(slot) : Measure.UNKNOWN);
    return new Frame(slots, caller, trace);
  }

  private Measure evaluate(
      Formula formula, List<Measure> arguments, @Nullable Span caller, Trace trace) {
    List<Object> key = List.of(formula, arguments);
    Measure result = trace.results.get(key);
    if (result != null) {
      return result;
    }
    if (depth == DEEPEST || (depth > 0 && callsLeft <= 0) || !trace.open.add(formula)) {
      return (recursions.containsKey(formula) ? Measure.LEVEL : Measure.UNKNOWN)
          .typed(formula.statedType(), formula.span());
    }
    callsLeft--;
    depth++;
    result =
        trace.recursion == null && recursions.containsKey(formula)
            ? recursion(formula, arguments, caller)
            : clauses(formula, frame(formula, arguments, caller, trace));
    depth--;
    trace.open.remove(formula);
    result = result.typed(formula.statedType(), formula.span());
    trace.results.put(key, result);
    return result;
  }

  /** Traces one step of a recursion, and checks what is applied in it against its length. */
  private Measure recursion(Formula formula, List<Measure> given, @Nullable Span caller) {
    int slot = recursions.getOrDefault(formula, 0);
    List<Measure> arguments = new ArrayList<>();
    given.forEach(argument -> arguments.add(argument.withCarry(null)));
    Measure variable = arguments.get(slot).withSize(Double.NaN, false);
    double named = InferredTimeUnits.expected(formula, slot);
    if (!variable.is(Kind.TIME) && !Double.isNaN(named)) {
      variable = Measure.time(named, formula.span());
    }
    arguments.set(slot, (variable.is(Kind.TIME) ? variable : Measure.UNKNOWN).withShift(0));
    Measure result = clauses(formula, frame(formula, arguments, caller, new Trace(formula)));
    RecursiveTerm carry = result.carry();
    if (carry == null || !carry.whole()) {
      return result.withCarry(null).withShift(Double.NaN);
    }
    if (variable.is(Kind.TIME)) {
      conflicts.checkStep(
          carry.applied(),
          variable.read(variable.perYear() / carry.steps(), variable.alternative() / carry.steps()),
          Operand.isMoney(formula.type()));
    }
    return Measure.LEVEL.withPending(result.pending());
  }

  private Measure clauses(Formula formula, Frame frame) {
    Formula setting = settings.get(formula);
    Formula source = setting == null ? formula : setting;
    List<Node> bodies = new ArrayList<>();
    Measure result = Measure.UNKNOWN;
    for (Formula.Clause clause : source.definition().clauses()) {
      Operand body =
          visitor.operand(
              clause.body(), setting == null ? frame : frame(setting, List.of(), null, outermost));
      conflicts.checkDeclared(body, formula.statedType(), formula.name());
      // The general clause is last, and decides.
      result =
          bodies.isEmpty() ? body.measure() : body.measure().withSize(body.measure().size(), false);
      bodies.add(clause.body());
    }
    Product.Input input = formula.input();
    if (input != null) {
      Formula high = input.high();
      if (high != null
          && (bodies.isEmpty() || result.isFixedAt(0))
          && formula.type().is(Type.Unit.RATE)) {
        // Half of the range is a guess at the rate, which errs low.
        double usual = evaluate(high).size() / 2;
        result = usual <= 0.15 ? Measure.figure(usual, Type.RATE, formula.span()) : result;
      }
      result = result.withSize(result.size(), false);
    }
    Optional<StatedValues> written =
        figures.computeIfAbsent(formula, f -> Optional.ofNullable(StatedValues.of(f, bodies)));
    if (written.isEmpty() || formula.origin() != Formula.Origin.DECLARATION) {
      return result;
    }
    boolean byStep = false;
    for (int slot = 0; slot < formula.definition().parameters().size(); slot++) {
      byStep |=
          InferredTimeUnits.expected(formula, slot) > 1
              || (frame.slots[slot].is(Kind.TIME) && frame.slots[slot].perYear() > 1);
    }
    return written.get().describe(result, byStep);
  }
}
