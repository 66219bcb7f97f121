package vitae.check.warnings;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Amount;
import vitae.check.warnings.AbstractValue.Assumption;
import vitae.check.warnings.AbstractValue.FunctionValue;
import vitae.check.warnings.AbstractValue.Life;
import vitae.check.warnings.AbstractValue.Lives;
import vitae.check.warnings.AbstractValue.PolicyValue;
import vitae.check.warnings.Valuation.Site;
import vitae.check.warnings.Variable.Kind;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Timeline;
import vitae.model.Type;

/**
 * Works out an {@link AbstractValue} for each expression of a program, and gathers its valuations.
 *
 * <p>Each formula is evaluated once for any values of its parameters, and again for the arguments
 * of a few of its calls. Recursive calls, and calls beyond the limits below, give unknown values,
 * about which nothing warns. So the work is linear in the size of the program.
 */
final class AbstractEvaluator {
  /** Is told of the expressions that a check needs to see together with their operands. */
  interface Observer {
    default void operation(Node.Operation node, Amount left, Amount right) {}

    default void lives(Node.Make node, Lives lives) {}

    default void member(Node.NewPolicy policy, Node.Call member) {}
  }

  private static final int DEEPEST = 120;
  private static final int CALLS_OF_A_FORMULA = 24;
  private static final int WORK_FOR_A_NODE = 10;
  private static final int LEAST_WORK = 20_000;

  private final List<Observer> observers;
  private final List<Valuation> valuations = new ArrayList<>();
  private final AbstractArithmetic arithmetic = new AbstractArithmetic();
  private final Map<Formula, AbstractValue> general = new HashMap<>();
  private final Map<List<?>, AbstractValue> particular = new HashMap<>();
  private final Map<List<?>, Integer> calls = new HashMap<>();
  private final Map<Formula, Variable> steps = new HashMap<>();
  private final Set<Formula> active = new HashSet<>();

  /** How many more nodes may be evaluated for particular calls. */
  private long work = LEAST_WORK;

  private int depth;

  /** Those of the outermost reduction over a book that is being evaluated. */
  private Map<Node, Formula> policyScalars = Map.of();

  /** The local names of one evaluation of a formula, by slot. */
  private record Frame(Site site, Map<Integer, AbstractValue> locals) {
    Frame with(int slot, AbstractValue value) {
      Map<Integer, AbstractValue> more = new HashMap<>(locals);
      more.put(slot, value);
      return new Frame(site, more);
    }
  }

  AbstractEvaluator(List<Observer> observers) {
    this.observers = observers;
  }

  /** Evaluates the user's formulas, and those of the standard library that they use. */
  List<Valuation> evaluate(List<Formula> formulas) {
    for (Formula formula : formulas) {
      work += (long) WORK_FOR_A_NODE * formula.treeSize().nodes();
    }
    for (Formula formula : formulas) {
      if (!formula.span().source().isStandard()) {
        general(formula);
      }
    }
    return valuations;
  }

  /** The value of a formula for any arguments; null within a recursion, or too deep. */
  @Nullable AbstractValue general(Formula formula) {
    AbstractValue value = general.get(formula);
    if (value != null || depth > DEEPEST || !active.add(formula)) {
      return value;
    }
    Frame frame = new Frame(new Site(formula, null), new HashMap<>());
    Timeline timeline = formula.definition().timeline();
    if (timeline != null) {
      frame.locals().put(0, new Amount(AffineForm.of(step(timeline))));
    }
    if (timeline == null && formula.isRecursive()) {
      List<Formula.Parameter> parameters = formula.definition().parameters();
      for (int slot = 0; slot < parameters.size(); slot++) {
        if (countsSteps(formula, slot)) {
          Formula.Parameter counter = parameters.get(slot);
          Variable step = new Variable(Kind.LOOP, counter.name(), counter.type(), 0, null);
          frame.locals().put(slot, new Amount(AffineForm.of(step)));
        }
      }
    }
    value = clauses(formula, frame);
    if (formula.isInput() && formula.definition().parameters().isEmpty()) {
      value = input(formula, value);
    }
    active.remove(formula);
    general.put(formula, value);
    return value;
  }

  /** Whether a formula calls itself with a parameter that is not an age moved by a constant. */
  private static boolean countsSteps(Formula formula, int slot) {
    return !formula.definition().parameters().get(slot).type().is(Type.Unit.AGE)
        && formula.dependencies().stream()
            .anyMatch(
                use ->
                    use.target().equals(formula)
                        && use.call().arguments().get(slot) instanceof Node.Operation move
                        && (move.operator() == Operator.ADD || move.operator() == Operator.SUBTRACT)
                        && move.operands().get(0) instanceof Node.Local local
                        && local.slot() == slot
                        && move.operands().get(1) instanceof Node.Constant);
  }

  /** An input that is not a number is taken at its default. */
  private static AbstractValue input(Formula input, AbstractValue byDefault) {
    if (!(byDefault instanceof Amount amount)) {
      return byDefault;
    }
    Variable variable =
        new Variable(Kind.INPUT, input.name(), input.type(), amount.form().estimate(), null);
    variable.sources.addAll(Variable.derived(input.type(), amount.form().sources()).sources);
    return amount.withForm(AffineForm.of(variable));
  }

  private Variable step(Timeline timeline) {
    Variable step = steps.get(timeline.low());
    if (step == null) {
      double first = form(general(timeline.low())).estimate();
      AffineForm last = form(general(timeline.high()));
      step = new Variable(Kind.TIMELINE, timeline.name(), timeline.type(), first, last);
      steps.put(timeline.low(), step);
    }
    return step;
  }

  private AbstractValue clauses(Formula formula, Frame frame) {
    List<AbstractValue> values = new ArrayList<>();
    for (Formula.Clause clause : formula.definition().clauses()) {
      Frame inner = frame;
      for (Formula.Point point : clause.points()) {
        inner = inner.with(point.slot(), value(point.value(), frame));
      }
      values.add(value(clause.body(), inner));
    }
    Collections.reverse(values); // The general clause matters most.
    return oneOf(formula.type(), values, List.of());
  }

  private AbstractValue value(Node node, Frame frame) {
    depth++;
    work -= frame.site().call() == null ? 0 : 1;
    Formula ofPolicy = policyScalars.isEmpty() ? null : policyScalars.get(node);
    AbstractValue value = ofPolicy == null ? null : general(ofPolicy);
    value = value != null ? value : evaluate(node, frame);
    depth--;
    return value;
  }

  private AbstractValue evaluate(Node node, Frame frame) {
    if (node instanceof Node.Constant constant) {
      return new Amount(AffineForm.of(constant.value()));
    } else if (node instanceof Node.Local local) {
      return frame.locals().computeIfAbsent(local.slot(), slot -> parameter(local));
    } else if (node instanceof Node.Declared declared) {
      return value(declared.value(), frame);
    } else if (node instanceof Node.Call call) {
      return call(call, frame);
    } else if (node instanceof Node.Operation operation) {
      return operation(operation, frame);
    } else if (node instanceof Node.If choice) {
      return choice(choice, frame);
    } else if (node instanceof Node.Loop loop) {
      return loop(loop, frame);
    } else if (node instanceof Node.Aggregate total && policyScalars.isEmpty()) {
      policyScalars = PolicyScalars.in(total, frame.site().formula().owner());
      List<AbstractValue> terms = values(node.children(), frame);
      policyScalars = Map.of();
      return node.type().isScalar() ? functionOf(node.type(), terms) : unknown(node.type());
    } else if (node instanceof Node.Make make) {
      return make(make, frame);
    } else if (node instanceof Node.Actuarial actuarial) {
      return actuarial(actuarial, frame);
    } else if (node instanceof Node.MortalityFile file) {
      return new Assumption(file.rates().selectPeriod());
    } else if (node instanceof Node.Bound bound) {
      return new Amount(
          form(general(bound.last() ? bound.timeline().high() : bound.timeline().low())));
    } else if (node instanceof Node.Apply apply) {
      return apply(apply, frame);
    }
    List<AbstractValue> parts = values(node.children(), frame);
    if (node instanceof Node.Lambda lambda) {
      return new FunctionValue(lambda, frame.locals());
    } else if (node instanceof Node.NewPolicy policy) {
      return new PolicyValue(policy);
    } else if (node instanceof Node.Schedule schedule) {
      int keys = schedule.keys().size();
      return oneOf(node.type(), parts.subList(keys, parts.size()), parts.subList(0, keys));
    } else if (node instanceof Node.Solve) {
      return functionOf(node.type(), parts).asPremium();
    }
    return node.type().isScalar() ? functionOf(node.type(), parts) : unknown(node.type());
  }

  private List<AbstractValue> values(List<Node> nodes, Frame frame) {
    List<AbstractValue> values = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      values.add(value(node, frame));
    }
    return values;
  }

  private static AbstractValue parameter(Node.Local local) {
    return local.type().isScalar()
        ? new Amount(
            AffineForm.of(
                new Variable(Kind.PARAMETER, local.name(), local.type(), Double.NaN, null)))
        : unknown(local.type());
  }

  private static AbstractValue unknown(Type type) {
    return type == Type.Simple.BASIS || type == Type.Simple.MORTALITY
        ? new Assumption(Double.NaN)
        : new Amount(AbstractArithmetic.unknown(type, List.of()));
  }

  private static AffineForm form(@Nullable AbstractValue value) {
    return value instanceof Amount amount
        ? amount.form()
        : AbstractArithmetic.unknown(Type.NUMBER, List.of());
  }

  private static List<AffineForm> forms(List<AbstractValue> values) {
    List<AffineForm> forms = new ArrayList<>(values.size());
    for (AbstractValue value : values) {
      forms.add(form(value));
    }
    return forms;
  }

  /** Some number that rests on all these values. */
  private static Amount functionOf(Type type, List<AbstractValue> values) {
    return restingOn(AbstractArithmetic.unknown(type, forms(values)), values);
  }

  private static Amount restingOn(AffineForm form, List<AbstractValue> values) {
    Amount result = new Amount(form);
    for (AbstractValue value : values) {
      result = value instanceof Amount amount ? result.restingOn(amount) : result;
    }
    return result;
  }

  private static AbstractValue oneOf(
      Type type, List<AbstractValue> choices, List<AbstractValue> conditions) {
    if (choices.size() == 1) {
      return choices.get(0);
    }
    if (!type.isScalar()) {
      AbstractValue merged = choices.isEmpty() ? null : choices.get(0);
      for (int k = 1; k < choices.size() && merged != null; k++) {
        merged = AbstractAssumptions.either(merged, choices.get(k));
      }
      return merged == null ? unknown(type) : merged;
    }
    List<AffineForm> operands = forms(choices);
    operands.addAll(forms(conditions));
    Amount result = new Amount(AbstractArithmetic.unknown(type, operands));
    for (AbstractValue choice : choices) {
      if (choice instanceof Amount amount) {
        ValuationRoles.choose(result, amount);
        result = result.restingOn(amount);
      }
    }
    return result;
  }

  /** Under {@code if t == n}, t is n. */
  private AbstractValue choice(Node.If node, Frame frame) {
    Frame whenTrue = frame;
    if (node.condition() instanceof Node.Operation test
        && test.operator() == Operator.EQUAL
        && test.operands().get(0) instanceof Node.Local local
        && test.operands().get(1).children().isEmpty()) {
      whenTrue = frame.with(local.slot(), value(test.operands().get(1), frame));
    }
    AbstractValue condition = value(node.condition(), frame);
    List<AbstractValue> branches = List.of(value(node.yes(), whenTrue), value(node.no(), frame));
    return oneOf(node.type(), branches, List.of(condition));
  }

  private AbstractValue operation(Node.Operation node, Frame frame) {
    List<AbstractValue> operands = values(node.operands(), frame);
    AffineForm form = arithmetic.apply(node, forms(operands));
    if (operands.size() == 2
        && operands.get(0) instanceof Amount left
        && operands.get(1) instanceof Amount right
        && !(left.isPlain() && right.isPlain())) {
      Amount result = ValuationRoles.combine(node.operator(), left, right, valuations);
      for (Observer observer : observers) {
        observer.operation(node, left, right);
      }
      return result.withForm(form);
    }
    return restingOn(form, operands);
  }

  /** A loop over the ages {@code x..x + n} is taken as x plus a loop over the years 0..n. */
  private AbstractValue loop(Node.Loop node, Frame frame) {
    AffineForm low = form(value(node.low(), frame));
    AffineForm high = form(value(node.high(), frame));
    boolean ages = node.low().type().is(Type.Unit.AGE) && !low.isConstant();
    Variable step =
        node.low() instanceof Node.Bound bound
            ? step(bound.timeline())
            : ages && high.minus(low).isDuration()
                ? new Variable(Kind.LOOP, "", Type.YEARS, 0, high.minus(low))
                : new Variable(Kind.LOOP, "", node.low().type(), low.estimate(), high);
    AffineForm variable = AffineForm.of(step);
    Frame inner =
        frame.with(node.slot(), new Amount(ages && !step.isAge() ? low.plus(variable) : variable));
    Node filter = node.filter();
    if (filter != null) {
      value(filter, inner);
    }
    AbstractValue body = value(node.body(), inner);
    if (!(body instanceof Amount amount)) {
      return unknown(node.type());
    }
    Set<Variable> sources = amount.form().sources();
    sources.remove(step);
    sources.addAll(low.sources());
    sources.addAll(high.sources());
    return amount.withForm(AffineForm.of(Variable.derived(node.type(), sources)));
  }

  private AbstractValue make(Node.Make node, Frame frame) {
    // A function within an assumption stands for its result, which shows what that depends on.
    Construction<AbstractValue> parts =
        node.construction()
            .map((label, part) -> value(part instanceof Node.Lambda f ? f.body() : part, frame));
    AbstractValue made = AbstractAssumptions.make(node, parts);
    if (made instanceof Lives lives) {
      for (Observer observer : observers) {
        observer.lives(node, lives);
      }
    }
    if (made != null) {
      return made;
    }
    return node.type().isScalar() ? functionOf(node.type(), parts.parts()) : unknown(node.type());
  }

  private AbstractValue actuarial(Node.Actuarial node, Frame frame) {
    Assumption basis = AbstractAssumptions.assumption(value(node.basis(), frame));
    Arguments<AbstractValue> given = node.arguments().map((label, part) -> value(part, frame));
    Lives lives = given.get(Argument.LIFE) instanceof Lives known ? known : null;
    Valuation.Term term = lives == null ? null : lives.term();
    List<Life> all = new ArrayList<>(lives == null ? List.of() : lives.all());
    for (Argument argument : List.of(Argument.BEFORE, Argument.AFTER)) {
      if (lives != null && given.get(argument) instanceof Lives second) {
        all.addAll(second.all());
      }
    }
    Valuation valuation =
        new Valuation(
            node,
            frame.site(),
            basis,
            all,
            term == null ? option(node, given, Argument.T) : term,
            option(node, given, Argument.DEFER));
    valuation.chosen = lives != null && lives.chosen();
    valuation.pair = lives == null ? null : lives.pair();
    valuations.add(valuation);
    List<AffineForm> operands = new ArrayList<>();
    valuation.lives.forEach(life -> operands.add(life.age()));
    operands.add(requireNonNullElse(valuation.horizon(), AffineForm.ZERO));
    AffineForm form = AbstractArithmetic.unknown(node.type(), operands);
    return new Amount(form, List.of(valuation), List.of(), List.of());
  }

  private static Valuation.@Nullable Term option(
      Node.Actuarial node, Arguments<AbstractValue> given, Argument argument) {
    Node written = node.arguments().get(argument);
    return written == null ? null : new Valuation.Term(form(given.get(argument)), written);
  }

  private AbstractValue apply(Node.Apply node, Frame frame) {
    AbstractValue function = value(node.function(), frame);
    List<AbstractValue> arguments = values(node.arguments(), frame);
    if (!(function instanceof FunctionValue known) || depth > DEEPEST || work < 0) {
      return node.type().isScalar() ? functionOf(node.type(), arguments) : unknown(node.type());
    }
    Map<Integer, AbstractValue> locals = new HashMap<>(known.locals());
    for (int k = 0; k < arguments.size(); k++) {
      locals.put(known.node().slots().get(k), arguments.get(k));
    }
    work--;
    return value(known.node().body(), new Frame(frame.site(), locals));
  }

  private AbstractValue call(Node.Call node, Frame frame) {
    List<AbstractValue> arguments = values(node.arguments(), frame);
    Node policy = node.policy();
    if (policy != null && value(policy, frame) instanceof PolicyValue made) {
      for (Observer observer : observers) {
        observer.member(made.node(), node);
      }
    }
    Formula formula = node.formula();
    AbstractValue summary = policy == null ? general(formula) : null;
    if (summary != null && arguments.isEmpty()) {
      return summary instanceof Amount amount && OwnInterest.isOwnRate(formula, amount)
          ? amount.restingOn(new Amount(amount.form(), List.of(), List.of(), List.of(node)))
          : summary;
    }
    List<Object> key = new ArrayList<>(List.of(formula));
    arguments.forEach(argument -> key.add(argument.key()));
    AbstractValue value = summary == null ? null : particular(node, key, summary, arguments, frame);
    if (value != null || !node.type().isScalar()) {
      return value == null ? unknown(node.type()) : value;
    }
    List<AffineForm> operands = forms(arguments);
    if (summary instanceof Amount amount) {
      List<Variable> sources = new ArrayList<>(amount.form().sources());
      sources.removeIf(source -> source.kind != Kind.INPUT);
      operands.add(AffineForm.of(Variable.derived(node.type(), sources)));
    }
    return new Amount(
        policy == null
            ? arithmetic.derive(key, node.type(), operands)
            : AbstractArithmetic.unknown(node.type(), operands));
  }

  /** The value of a call for its own arguments; null if that is not worth knowing, or too dear. */
  private @Nullable AbstractValue particular(
      Node.Call node,
      List<Object> key,
      AbstractValue summary,
      List<AbstractValue> arguments,
      Frame frame) {
    Formula formula = node.formula();
    Timeline timeline = formula.definition().timeline();
    if (timeline != null && form(arguments.get(0)).equals(AffineForm.of(step(timeline)))) {
      return summary;
    }
    AbstractValue value = particular.get(key);
    if (value != null || !isInformative(summary, arguments) || depth > DEEPEST || work < 0) {
      return value;
    }
    Site caller = frame.site();
    if (calls.merge(List.of(formula, caller.formula().owner()), 1, Integer::sum)
            > CALLS_OF_A_FORMULA
        || !active.add(formula)) {
      return null;
    }
    Map<Integer, AbstractValue> locals = new HashMap<>();
    for (AbstractValue argument : arguments) {
      locals.put(locals.size(), argument);
    }
    Site site = caller.call() == null ? new Site(caller.formula(), node) : caller;
    value = clauses(formula, new Frame(site, locals));
    active.remove(formula);
    particular.put(key, value);
    return value;
  }

  /** Whether a call may give more than an unknown function of its arguments. */
  private static boolean isInformative(AbstractValue summary, List<AbstractValue> arguments) {
    for (AbstractValue argument : arguments) {
      if (!(argument instanceof Amount amount && amount.isPlain())) {
        return true;
      }
    }
    if (!(summary instanceof Amount amount && amount.isPlain())) {
      return true;
    }
    return amount.form().terms.keySet().stream().noneMatch(term -> term.kind == Kind.DERIVED);
  }
}
