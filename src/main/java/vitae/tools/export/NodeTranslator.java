package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Span;

/** Turns nodes into terms, and what it cannot turn into marked values. */
final class NodeTranslator {
  final WorkbookModel book = new WorkbookModel();
  final LimitsSheet limits = new LimitsSheet(book);
  final TableSheets tables = new TableSheets(book);
  final InputDependencies uses;
  final FrozenValues marks;
  final InputCells inputs;
  final CallTranslator calls;
  final ScheduleSheets schedules;
  private final ReductionTranslator loops;
  private final SolveTranslator equations;
  private final AssumptionTranslator makers;
  private final LifeFunctionTranslator actuary;

  NodeTranslator(Program program, Policy policy) {
    this.uses = new InputDependencies(program.settings().keySet());
    this.marks = new FrozenValues(this, policy);
    this.inputs = new InputCells(this, program);
    this.calls = new CallTranslator(this, program);
    this.schedules = new ScheduleSheets(this);
    this.loops = new ReductionTranslator(this);
    this.equations = new SolveTranslator(this);
    this.makers = new AssumptionTranslator(this);
    this.actuary = new LifeFunctionTranslator(this);
  }

  /** For a node whose type fits a cell. */
  CellFormula term(Node node, TranslationFrame frame) {
    return (CellFormula) value(node, frame);
  }

  /** Likewise, short enough to be repeated. */
  CellFormula shared(Node node, TranslationFrame frame) {
    return book.shared(frame::label, term(node, frame));
  }

  TranslatedValue value(Node node, TranslationFrame frame) {
    try {
      TranslatedValue value = translate(node, frame);
      if (!(value instanceof CellFormula term)) {
        return value;
      }
      boolean numerical = node instanceof Node.Actuarial || node instanceof Node.Solve;
      return book.bounded(frame::label, numerical ? marks.verified(node, frame, term) : term);
    } catch (UntranslatableException reason) {
      return marks.mark(node, frame, reason);
    }
  }

  private TranslatedValue translate(Node node, TranslationFrame frame) {
    if (node instanceof Node.Constant constant) {
      return CellEncoding.encode(node.type(), constant.value());
    } else if (node instanceof Node.Text text) {
      return CellFormulas.text(text.value());
    } else if (node instanceof Node.Local local) {
      return requireNonNull(frame.slots().get(local.slot()));
    } else if (node instanceof Node.Operation operation) {
      List<CellFormula> operands = operation.operands().stream().map(n -> term(n, frame)).toList();
      return OperatorTranslator.apply(operation, operands, term -> book.shared(frame::label, term));
    } else if (node instanceof Node.If choice) {
      return choose(
          term(choice.condition(), frame),
          node.span(),
          () -> value(choice.yes(), frame),
          () -> value(choice.no(), frame));
    } else if (node instanceof Node.Declared declared) {
      return declared(declared, frame);
    } else if (node instanceof Node.Call call) {
      return call(call, frame);
    } else if (node instanceof Node.Lambda lambda) {
      return new TranslatedValue.Closure(lambda, frame);
    } else if (node instanceof Node.Apply apply) {
      List<TranslatedValue> arguments = arguments(apply.arguments(), frame);
      return each(
          value(apply.function(), frame),
          node.span(),
          f -> apply((TranslatedValue.Closure) f, arguments));
    } else if (node instanceof Node.Bound bound) {
      TimelineSheet steps = calls.steps(frame.instance(), bound.timeline());
      return bound.last() ? steps.last() : steps.first;
    } else if (node instanceof Node.NewPolicy policy) {
      return calls.policy(policy, frame);
    }
    return compound(node, frame);
  }

  private TranslatedValue compound(Node node, TranslationFrame frame) {
    if (node instanceof Node.Loop loop) {
      return loops.reduce(loop, frame);
    } else if (node instanceof Node.Solve solve) {
      return equations.solve(solve, frame);
    } else if (node instanceof Node.Schedule schedule) {
      return schedules.lookup(schedule, frame);
    } else if (node instanceof Node.Lookup lookup) {
      List<CellFormula> keys = lookup.keys().stream().map(key -> shared(key, frame)).toList();
      KeyedSheet grid = tables.grid(frame.formula().name(), lookup.table());
      var otherwise = lookup.table().otherwise();
      return otherwise.isPresent() ? grid.lookup(keys, otherwise.getAsDouble()) : grid.lookup(keys);
    } else if (node instanceof Node.MortalityFile file) {
      return makers.file(file);
    } else if (node instanceof Node.Make make && AssumptionTranslator.FORMS.contains(make.form())) {
      return withParts(make.parts(), frame, node.span(), parts -> makers.make(make, parts));
    } else if (node instanceof Node.Actuarial function) {
      return each(
          value(function.basis(), frame),
          node.span(),
          basis ->
              withParts(
                  function.arguments(),
                  frame,
                  node.span(),
                  parts -> actuary.value(function, basis, parts)));
    }
    Enum<?> form = node instanceof Node.Make make ? make.form() : null;
    String what = form == null ? node.getClass().getSimpleName() : form.name();
    throw new UntranslatableException(
        "`" + what.toLowerCase(Locale.ROOT).replace('_', ' ') + "` has no translation");
  }

  private TranslatedValue declared(Node.Declared node, TranslationFrame frame) {
    TranslatedValue value = value(node.value(), frame);
    if (!(value instanceof CellFormula term) || node.value().type().equals(node.type())) {
      return value;
    }
    boolean whole = node.type().is(Type.Unit.INTEGER);
    if (OperatorTranslator.fits(node.type(), term).is(1)) {
      return whole ? CellFormulas.exactlyWhole(term) : term;
    }
    CellFormula shared = book.shared(frame::label, term);
    return CellFormulas.provided(
        OperatorTranslator.fits(node.type(), shared), whole ? CellFormulas.floor(shared) : shared);
  }

  private TranslatedValue call(Node.Call call, TranslationFrame frame) {
    Formula formula = call.formula();
    Node other = call.policy();
    TranslatedValue owner =
        other != null
            ? value(other, frame)
            : formula.owner().isFiles() ? calls.files : frame.instance();
    List<TranslatedValue> arguments = arguments(call.arguments(), frame);
    return each(
        owner, call.span(), policy -> calls.call((PolicyInstance) policy, formula, arguments));
  }

  private List<TranslatedValue> arguments(List<Node> nodes, TranslationFrame frame) {
    return nodes.stream().map(node -> argument(node, frame)).toList();
  }

  TranslatedValue argument(Node node, TranslationFrame frame) {
    TranslatedValue value = value(node, frame);
    return value instanceof CellFormula term ? book.shared(frame::label, term) : value;
  }

  TranslatedValue apply(
      TranslatedValue.Closure function, List<? extends TranslatedValue> arguments) {
    TranslationFrame frame = function.frame();
    for (int k = 0; k < arguments.size(); k++) {
      frame = frame.with(function.lambda().slots().get(k), arguments.get(k));
    }
    return value(function.lambda().body(), frame);
  }

  /** For a function of numbers. */
  CellFormula at(TranslatedValue function, CellFormula... arguments) {
    return (CellFormula) apply((TranslatedValue.Closure) function, List.of(arguments));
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
    TranslatedValue a =
        condition.isTrue() ? yes.get() : untaken(yes, place, CellFormulas.not(condition));
    TranslatedValue b = condition.isFalse() ? no.get() : untaken(no, place, condition);
    return a instanceof CellFormula x && b instanceof CellFormula y
        ? book.bounded(place::text, CellFormulas.choose(condition, x, y))
        : new TranslatedValue.Choice(condition, a, b);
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

  /** Applies work to the named parts of a node, once none of them is a choice. */
  private TranslatedValue withParts(
      Map<String, Node> nodes,
      TranslationFrame frame,
      Span place,
      Function<Parts, TranslatedValue> work) {
    Map<String, TranslatedValue> values = new HashMap<>();
    List<String> open = new ArrayList<>();
    new TreeMap<>(nodes)
        .forEach(
            (name, node) -> {
              values.put(name, argument(node, frame));
              if (!node.type().isScalar()) {
                open.add(name);
              }
            });
    return settle(new Parts(values), open, place, work);
  }

  private TranslatedValue settle(
      Parts parts, List<String> open, Span place, Function<Parts, TranslatedValue> work) {
    if (open.isEmpty()) {
      return work.apply(parts);
    }
    String name = open.get(0);
    return each(
        parts.get(name, TranslatedValue.class),
        place,
        value -> settle(parts.with(name, value), open.subList(1, open.size()), place, work));
  }
}
