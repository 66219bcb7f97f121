package vitae.check.periods;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.check.periods.Measure.Kind;
import vitae.check.periods.Measure.Timing;
import vitae.check.periods.PeriodAnalysis.Frame;
import vitae.life.Decrements;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Reduction;
import vitae.model.StateFunction;
import vitae.model.Type;

/** Gives each kind of node its measure. */
final class MeasureVisitor implements Node.Visitor<Frame, Measure> {
  private static final String MORTALITY = "a mortality";
  private static final String DECREMENTS = "a decrement table";
  private static final String STATES = "a model of states";
  private static final String INTEREST = "the interest of a basis";
  private final PeriodAnalysis analysis;
  private final Conflicts conflicts;
  private final OperatorMeasures arithmetic;

  MeasureVisitor(PeriodAnalysis analysis, Conflicts conflicts) {
    this.analysis = analysis;
    this.conflicts = conflicts;
    this.arithmetic = new OperatorMeasures(conflicts);
  }

  Operand operand(Node node, Frame frame) {
    Measure measure = node.accept(this, frame);
    // The type of an expression may be that of one operand, whose period is not the expression's.
    return new Operand(
        node,
        measure.is(Kind.TIME) ? measure : measure.typed(node.type().withoutPeriod(), node.span()),
        frame.caller);
  }

  private Measure measure(Node node, Frame frame) {
    return operand(node, frame).measure();
  }

  private List<Operand> operands(List<Node> nodes, Frame frame) {
    List<Operand> operands = new ArrayList<>();
    for (Node node : nodes) {
      operands.add(operand(node, frame));
    }
    return operands;
  }

  /** Checks the parts of a node that has no period itself. */
  private Measure unknown(Node node, Frame frame) {
    boolean steady = true;
    for (Operand part : operands(node.children(), frame)) {
      steady &= part.measure().isSteady();
    }
    return steady ? Measure.UNKNOWN : Measure.UNKNOWN.withTiming(Timing.UNEVEN);
  }

  @Override
  public Measure visit(Node.Constant node, Frame frame) {
    return Measure.figure(node.value(), node.type(), node.span()).withSize(node.value(), true);
  }

  @Override
  public Measure visit(Node.Text node, Frame frame) {
    return Measure.UNKNOWN;
  }

  @Override
  public Measure visit(Node.Local node, Frame frame) {
    return frame.slots[node.slot()];
  }

  @Override
  public Measure visit(Node.Call node, Frame frame) {
    if (node.policy() != null) {
      operand(node.policy(), frame);
    }
    return analysis.call(node, operands(node.arguments(), frame), frame);
  }

  @Override
  public Measure visit(Node.Lambda node, Frame frame) {
    Frame captured = frame.copy();
    Measure function =
        Measure.of(
            arguments -> {
              Frame inner = captured.copy();
              for (int k = 0; k < node.slots().size(); k++) {
                Measure given = k < arguments.size() ? arguments.get(k) : Measure.UNKNOWN;
                inner.slots[node.slots().get(k)] =
                    given.typed(node.type().parameters().get(k), node.span());
              }
              return measure(node.body(), inner);
            });
    function.apply(List.of());
    return function;
  }

  @Override
  public Measure visit(Node.Apply node, Frame frame) {
    Operand function = operand(node.function(), frame);
    Type.Function type = (Type.Function) node.function().type();
    List<Measure> arguments = new ArrayList<>();
    for (Operand argument : operands(node.arguments(), frame)) {
      conflicts.checkDeclared(
          argument, type.parameters().get(arguments.size()), node.function().span().text());
      arguments.add(argument.measure());
    }
    return function.measure().apply(arguments).typed(type.result(), node.span());
  }

  @Override
  public Measure visit(Node.Operation node, Frame frame) {
    if (node.operands().get(0) instanceof Node.Loop sum
        && node.operator() == Operator.DIVIDE
        && sum.span().equals(node.span())) {
      // A mean, which has the period of its terms.
      return visit(sum.as(Reduction.MAX), frame);
    }
    Measure result = arithmetic.apply(node, operands(node.operands(), frame));
    boolean atEnd =
        node.operator() == Operator.AT_LEAST && analysis.isLastStep(node.operands().get(1));
    return atEnd ? result.withTiming(Timing.RARE) : result;
  }

  @Override
  public Measure visit(Node.If node, Frame frame) {
    Measure condition = measure(node.condition(), frame);
    if (condition.isFixed()) {
      return measure(condition.size() != 0 ? node.yes() : node.no(), frame);
    }
    Operand yes = operand(node.yes(), frame);
    Operand no = operand(node.no(), frame);
    if (node.type() == Type.Simple.BOOLEAN) {
      return BranchMeasures.condition(condition, yes.measure(), no.measure());
    }
    Measure chosen = BranchMeasures.branch(condition, yes.measure(), no.measure());
    if (condition.isSteady() && chosen.hasPeriod()) {
      conflicts.compare(yes, no);
    }
    return chosen;
  }

  @Override
  public Measure visit(Node.Declared node, Frame frame) {
    return measure(node.value(), frame).typed(node.type().withoutPeriod(), node.span());
  }

  @Override
  public Measure visit(Node.Bound node, Frame frame) {
    return analysis.step(node.timeline());
  }

  @Override
  public Measure visit(Node.Loop node, Frame frame) {
    Measure low = measure(node.low(), frame);
    Measure high = measure(node.high(), frame);
    Measure step = InferredTimeUnits.ofRange("", node.span(), Type.NUMBER, low, high);
    double parts = InferredTimeUnits.multiple(node.high());
    if (!step.is(Kind.TIME) && !Double.isNaN(parts)) {
      step = Measure.time(parts, node.span());
    }
    frame.slots[node.slot()] = step;
    Timing filter = node.filter() == null ? Timing.STEADY : measure(node.filter(), frame).timing();
    Operand body = operand(node.body(), frame);
    Measure each = body.measure();
    boolean everyStep =
        step.is(Kind.TIME)
            && each.isSteady()
            && (filter == Timing.STEADY || filter == Timing.USUAL);
    if (node.reduction() == Reduction.PROD) {
      if (everyStep && each.is(Kind.FACTOR)) {
        conflicts.checkStep(List.of(body), step, false);
      }
      return Measure.LEVEL;
    } else if (node.reduction() == Reduction.SUM) {
      boolean conflict = everyStep && each.is(Kind.RATE) && Conflicts.misfits(each, step);
      Measure total =
          Measure.UNKNOWN.withPending(
              conflict
                  ? List.of(
                      conflicts.raise(
                          new PendingConflict(PendingConflict.Form.SUM, node.span(), body, step)))
                  : List.of());
      return (body.isMoney() ? Measure.LEVEL : Measure.OPAQUE)
          .withPending(BranchMeasures.pending(total, each));
    } else if (node.reduction() == Reduction.INTEGRAL || !(node.type() instanceof Type.Quantity)) {
      return Measure.UNKNOWN.withPending(each.pending());
    }
    return each.withSize(each.size(), false).withCarry(null);
  }

  /** A total over policies keeps the period of its terms, but not their size. */
  @Override
  public Measure visit(Node.Aggregate node, Frame frame) {
    frame.slots[node.variable().slot()] =
        Measure.UNKNOWN.typed(node.variable().type(), node.variable().span());
    List<Operand> parts = operands(node.children(), frame);
    Operand body = parts.get(parts.size() - 1);
    Measure each = body.measure();
    return switch (node.aggregation()) {
      case MIN, MAX, FIRST, MEAN -> each.withSize(each.size(), false).withCarry(null);
      case SUM ->
          body.isMoney() && node.book() != null
              ? each.withSize(Double.NaN, false).withCarry(null)
              : (body.isMoney() ? Measure.LEVEL : Measure.OPAQUE).withPending(each.pending());
      case PROD, COUNT, ALL, ANY, DISTINCT -> Measure.UNKNOWN.withPending(each.pending());
    };
  }

  @Override
  public Measure visit(Node.Solve node, Frame frame) {
    Measure unknown = Measure.UNKNOWN.typed(node.type(), node.span());
    frame.slots[node.slot()] = unknown;
    operands(node.children(), frame);
    return unknown;
  }

  @Override
  public Measure visit(Node.Otherwise node, Frame frame) {
    return BranchMeasures.either(measure(node.call(), frame), measure(node.fallback(), frame));
  }

  @Override
  public Measure visit(Node.Dispatch node, Frame frame) {
    operand(node.policy(), frame);
    return node.cases().stream()
        .map(one -> measure(one.body(), frame))
        .reduce(BranchMeasures::either)
        .orElse(Measure.UNKNOWN);
  }

  @Override
  public Measure visit(Node.NewPolicy node, Frame frame) {
    if (node.original() != null) {
      operand(node.original(), frame);
    }
    for (Map.Entry<Formula, Node> input : node.inputs().entrySet()) {
      Formula declared = input.getKey();
      Operand value = operand(input.getValue(), frame);
      conflicts.checkDeclared(value, declared.statedType(), declared.name());
      conflicts.checkYears(
          value, PeriodConversions.of(declared.type()), "`" + declared.name() + "`");
    }
    return Measure.UNKNOWN;
  }

  @Override
  public Measure visit(Node.Schedule node, Frame frame) {
    Operand all = null;
    for (Node.Row row : node.rows()) {
      Operand value = operand(row.value(), frame);
      if (all != null) {
        conflicts.compare(all, value);
        value =
            (all.measure().hasPeriod() ? all : value)
                .with(BranchMeasures.either(all.measure(), value.measure()));
      }
      all = value;
    }
    Measure rows = all == null ? Measure.UNKNOWN : all.measure();
    boolean steady =
        operands(node.keys(), frame).stream().allMatch(key -> key.measure().isSteady());
    return steady ? rows : rows.withTiming(Timing.UNEVEN);
  }

  @Override
  public Measure visit(Node.Lookup node, Frame frame) {
    return unknown(node, frame);
  }

  @Override
  public Measure visit(Node.MortalityFile node, Frame frame) {
    return Measure.UNKNOWN;
  }

  @Override
  public Measure visit(Node.Make node, Frame frame) {
    Construction<Operand> made = node.construction().map((label, part) -> operand(part, frame));
    if (made instanceof Construction.Life<Operand> life) {
      conflicts.checkYears(life.age(), 1, "an age");
    } else if (made instanceof Construction.Older<Operand> older) {
      conflicts.checkYears(older.years(), 1, "a life's duration");
    } else if (made instanceof Construction.Term<Operand> term) {
      conflicts.checkYears(term.term(), 1, "a term");
    } else if (made instanceof Construction.Basis<Operand> basis) {
      yearly(basis.interest(), INTEREST);
    } else if (made instanceof Construction.UltimateMortality<Operand> mortality
        && mortality.kind() != Construction.RateKind.L) {
      yearly(mortality.rates(), MORTALITY);
    } else if (made instanceof Construction.SelectMortality<Operand> mortality) {
      yearly(mortality.rates(), MORTALITY);
    } else if (made instanceof Construction.FlatExtra<Operand> extra) {
      yearly(extra.extra(), MORTALITY);
    } else if (made instanceof Construction.DecrementTable<Operand> table
        && (table.given() == null || table.given().value() != Decrements.Given.COUNTS)) {
      table.causes().values().forEach(cause -> yearly(cause, DECREMENTS));
    } else if (made instanceof Construction.StateModel<Operand> model) {
      model.forces().values().forEach(force -> yearly(force, STATES));
    } else if (made instanceof Construction.DecrementValue<Operand> value
        && value.measure() != Construction.DecrementMeasure.EXITS) {
      return notation(node, value.function(), value.arguments());
    } else if (made instanceof Construction.StateValue<Operand> value) {
      return ofStates(node, value);
    }
    return Measure.UNKNOWN;
  }

  /** Checks what must be yearly: a value, or the result of a function. */
  private void yearly(@Nullable Operand part, String owner) {
    if (part != null) {
      Node value = part.node() instanceof Node.Lambda function ? function.body() : part.node();
      Measure measure =
          part.node().type() instanceof Type.Function
              ? part.measure().apply(List.of())
              : part.measure();
      boolean exit = owner.equals(MORTALITY) || owner.equals(DECREMENTS);
      conflicts.checkYearly(new Operand(value, measure.asDecrement(exit), part.caller()), owner);
    }
  }

  private Measure ofStates(Node node, Construction.StateValue<Operand> value) {
    yearly(value.arguments().get(Argument.INTEREST), INTEREST);
    value.income().forEach(income -> yearly(income, STATES));
    value.premium().forEach(premium -> yearly(premium, STATES));
    StateFunction function = value.function();
    boolean annuity =
        function == StateFunction.ANNUITY_DUE
            || function == StateFunction.ANNUITY_IMMEDIATE
            || function == StateFunction.CONTINUOUS_ANNUITY;
    return annuity ? annuity(node) : Measure.LEVEL;
  }

  @Override
  public Measure visit(Node.Actuarial node, Frame frame) {
    operand(node.basis(), frame);
    return notation(
        node, node.function(), node.arguments().map((label, part) -> operand(part, frame)));
  }

  private Measure notation(Node node, LifeFunction function, Arguments<Operand> arguments) {
    yearly(arguments.get(Argument.INTEREST), INTEREST);
    yearly(arguments.get(Argument.GROWTH), "`growth`");
    for (Argument argument : List.of(Argument.T, Argument.DEFER, Argument.CERTAIN)) {
      Operand term = arguments.get(argument);
      if (term != null) {
        conflicts.checkYears(term, 1, "a term");
      }
    }
    Operand period = arguments.get(Argument.T);
    Operand life = arguments.get(Argument.LIFE);
    Measure yearly = Measure.UNKNOWN.per(1, new Evidence(Evidence.Basis.NOTATION, node.span()));
    if (function.isAnnuity() || function.underlying().isAnnuity()) {
      return annuity(node);
    } else if (function.isInterest() || function == LifeFunction.MU) {
      return yearly.as(function == LifeFunction.V ? Kind.FACTOR : Kind.RATE);
    } else if (!function.isProbability()
        || (life != null && life.node().type() == Type.Simple.LIFE_WITH_TERM)) {
      return Measure.LEVEL;
    }
    Measure chance =
        yearly.as(function == LifeFunction.P ? Kind.FACTOR : Kind.RATE).asDecrement(true);
    if (period == null) {
      return chance;
    }
    Measure years = period.measure();
    return years.isFixed() && years.size() > 0 && years.size() <= 1
        ? chance.read(1 / years.size(), Double.NaN)
        : Measure.LEVEL;
  }

  private static Measure annuity(Node node) {
    return Measure.UNKNOWN
        .as(Kind.ANNUITY)
        .per(1, new Evidence(Evidence.Basis.ANNUITY, node.span()));
  }
}
