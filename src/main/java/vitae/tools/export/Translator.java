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
import vitae.check.model.Formula;
import vitae.check.model.Node;
import vitae.check.model.Program;
import vitae.check.model.Type;
import vitae.eval.Policy;
import vitae.source.Span;

/** Turns nodes into terms, and what it cannot turn into marked values. */
final class Translator {
  final Book book = new Book();
  final Limits limits = new Limits(book);
  final Tables tables = new Tables(book);
  final Uses uses;
  final Marks marks;
  final Inputs inputs;
  final Calls calls;
  final Schedules schedules;
  private final Loops loops;
  private final Equations equations;
  private final Makers makers;
  private final Actuary actuary;

  Translator(Program program, Policy policy) {
    this.uses = new Uses(program.settings().keySet());
    this.marks = new Marks(this, policy);
    this.inputs = new Inputs(this, program);
    this.calls = new Calls(this, program);
    this.schedules = new Schedules(this);
    this.loops = new Loops(this);
    this.equations = new Equations(this);
    this.makers = new Makers(this);
    this.actuary = new Actuary(this);
  }

  /** For a node whose type fits a cell. */
  Term term(Node node, Frame frame) {
    return (Term) value(node, frame);
  }

  /** Likewise, short enough to be repeated. */
  Term shared(Node node, Frame frame) {
    return book.shared(frame::label, term(node, frame));
  }

  Value value(Node node, Frame frame) {
    try {
      Value value = translate(node, frame);
      if (!(value instanceof Term term)) {
        return value;
      }
      boolean numerical = node instanceof Node.Actuarial || node instanceof Node.Solve;
      return book.bounded(frame::label, numerical ? marks.verified(node, frame, term) : term);
    } catch (Untranslatable reason) {
      return marks.mark(node, frame, reason);
    }
  }

  private Value translate(Node node, Frame frame) {
    if (node instanceof Node.Constant constant) {
      return Encoding.encode(node.type(), constant.value());
    } else if (node instanceof Node.Text text) {
      return Terms.text(text.value());
    } else if (node instanceof Node.Local local) {
      return requireNonNull(frame.slots().get(local.slot()));
    } else if (node instanceof Node.Operation operation) {
      List<Term> operands = operation.operands().stream().map(n -> term(n, frame)).toList();
      return Operators.apply(operation, operands, term -> book.shared(frame::label, term));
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
      return new Value.Closure(lambda, frame);
    } else if (node instanceof Node.Apply apply) {
      List<Value> arguments = arguments(apply.arguments(), frame);
      return each(
          value(apply.function(), frame), node.span(), f -> apply((Value.Closure) f, arguments));
    } else if (node instanceof Node.Bound bound) {
      Steps steps = calls.steps(frame.instance(), bound.timeline());
      return bound.last() ? steps.last() : steps.first;
    } else if (node instanceof Node.NewPolicy policy) {
      return calls.policy(policy, frame);
    }
    return compound(node, frame);
  }

  private Value compound(Node node, Frame frame) {
    if (node instanceof Node.Loop loop) {
      return loops.reduce(loop, frame);
    } else if (node instanceof Node.Solve solve) {
      return equations.solve(solve, frame);
    } else if (node instanceof Node.Schedule schedule) {
      return schedules.lookup(schedule, frame);
    } else if (node instanceof Node.Lookup lookup) {
      List<Term> keys = lookup.keys().stream().map(key -> shared(key, frame)).toList();
      Grid grid = tables.grid(frame.formula().name(), lookup.table());
      var otherwise = lookup.table().otherwise();
      return otherwise.isPresent() ? grid.lookup(keys, otherwise.getAsDouble()) : grid.lookup(keys);
    } else if (node instanceof Node.MortalityFile file) {
      return makers.file(file);
    } else if (node instanceof Node.Make make && Makers.FORMS.contains(make.form())) {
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
    throw new Untranslatable(
        "`" + what.toLowerCase(Locale.ROOT).replace('_', ' ') + "` has no translation");
  }

  private Value declared(Node.Declared node, Frame frame) {
    Value value = value(node.value(), frame);
    if (!(value instanceof Term term) || node.value().type().equals(node.type())) {
      return value;
    }
    boolean whole = node.type().equals(Type.INTEGER);
    if (Operators.fits(node.type(), term).is(1)) {
      return whole ? Terms.exactlyWhole(term) : term;
    }
    Term shared = book.shared(frame::label, term);
    return Terms.provided(
        Operators.fits(node.type(), shared), whole ? Terms.floor(shared) : shared);
  }

  private Value call(Node.Call call, Frame frame) {
    Formula formula = call.formula();
    Node other = call.policy();
    Value owner =
        other != null
            ? value(other, frame)
            : formula.owner().isFiles() ? calls.files : frame.instance();
    List<Value> arguments = arguments(call.arguments(), frame);
    return each(owner, call.span(), policy -> calls.call((Instance) policy, formula, arguments));
  }

  private List<Value> arguments(List<Node> nodes, Frame frame) {
    return nodes.stream().map(node -> argument(node, frame)).toList();
  }

  Value argument(Node node, Frame frame) {
    Value value = value(node, frame);
    return value instanceof Term term ? book.shared(frame::label, term) : value;
  }

  Value apply(Value.Closure function, List<? extends Value> arguments) {
    Frame frame = function.frame();
    for (int k = 0; k < arguments.size(); k++) {
      frame = frame.with(function.lambda().slots().get(k), arguments.get(k));
    }
    return value(function.lambda().body(), frame);
  }

  /** For a function of numbers. */
  Term at(Value function, Term... arguments) {
    return (Term) apply((Value.Closure) function, List.of(arguments));
  }

  /** Both branches are translated, but one that is not taken may be left out. */
  Value choose(Term condition, Span place, Supplier<Value> yes, Supplier<Value> no) {
    if (condition.isFixed()) {
      return condition.isTrue() ? yes.get() : condition.isFalse() ? no.get() : Terms.MISSING;
    }
    Value a = condition.isTrue() ? yes.get() : untaken(yes, place, Terms.not(condition));
    Value b = condition.isFalse() ? no.get() : untaken(no, place, condition);
    return a instanceof Term x && b instanceof Term y
        ? book.bounded(place::text, Terms.choose(condition, x, y))
        : new Value.Choice(condition, a, b);
  }

  private Value untaken(Supplier<Value> branch, Span place, Term avoided) {
    String why;
    try {
      return calls.speculatively(branch);
    } catch (Untranslatable e) {
      why = e.reason();
    } catch (Circular e) {
      why = Circular.REASON;
    }
    return limits.gap(
        new Limits.Limit("the case not taken in: " + place.text(), why, place), avoided);
  }

  /** Applies work to a life, basis, policy or function, in each case that the inputs may choose. */
  Value each(Value value, Span place, UnaryOperator<Value> work) {
    if (value instanceof Value.Choice choice) {
      return choose(
          choice.condition(),
          place,
          () -> each(choice.yes(), place, work),
          () -> each(choice.no(), place, work));
    }
    return value instanceof Term error ? error : work.apply(value);
  }

  /** Applies work to the named parts of a node, once none of them is a choice. */
  private Value withParts(
      Map<String, Node> nodes, Frame frame, Span place, Function<Parts, Value> work) {
    Map<String, Value> values = new HashMap<>();
    List<String> open = new ArrayList<>();
    new TreeMap<>(nodes)
        .forEach(
            (name, node) -> {
              values.put(name, argument(node, frame));
              if (!Encoding.fitsCell(node.type())) {
                open.add(name);
              }
            });
    return settle(new Parts(values), open, place, work);
  }

  private Value settle(Parts parts, List<String> open, Span place, Function<Parts, Value> work) {
    if (open.isEmpty()) {
      return work.apply(parts);
    }
    String name = open.get(0);
    return each(
        parts.get(name, Value.class),
        place,
        value -> settle(parts.with(name, value), open.subList(1, open.size()), place, work));
  }
}
