package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.MortalityRates;
import vitae.data.Table;
import vitae.eval.TraceStep.Working;
import vitae.model.Book;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.source.Span;

/** Evaluates one clause again, and makes a {@link TraceStep} of each value that it uses. */
final class Tracer implements EvaluationListener {
  private static final int MOST_PARTS = 20_000;
  private static final MathContext SHOWN = new MathContext(10);

  /** The row of a book whose policy is being traced. */
  record OpenedRow(Book book, BookRow row) {
    /** Where an input's value came from; a copy made by {@code with} shares the row's values. */
    @SuppressWarnings("ReferenceEquality") // An equal value may have come from a formula.
    @Nullable String cell(Formula input, Object value) {
      String column = book.file().columns().getOrDefault(input.name(), input.name());
      return row.inputs().get(input) != value
          ? null
          : "input, from %s, row %s, column `%s`"
              .formatted(BookRows.fileName(book), row.line(), column);
    }
  }

  private final Interpreter interpreter;
  private final @Nullable OpenedRow opened;
  private final Map<Object, TraceStep> parts = new LinkedHashMap<>();
  private final IdentityHashMap<Node, Set<Object>> values = new IdentityHashMap<>();

  /** These are shown under their actuarial function. */
  private final Set<Node> bases = Collections.newSetFromMap(new IdentityHashMap<>());

  Tracer(Interpreter interpreter) {
    this(interpreter, null);
  }

  Tracer(Interpreter interpreter, @Nullable OpenedRow opened) {
    this.interpreter = interpreter;
    this.opened = opened;
  }

  /** What a node uses, in a frame. */
  static List<TraceStep> partsOf(Interpreter interpreter, Node node, Frame frame) {
    return new Tracer(interpreter).watch(node, frame);
  }

  private List<TraceStep> watch(Node node, Frame frame) {
    node.descendants()
        .filter(Node.Actuarial.class::isInstance)
        .forEach(use -> bases.add(((Node.Actuarial) use).basis()));
    Frame watched = frame.copy();
    watched.listener = this;
    interpreter.stack.trampoline(() -> interpreter.value(node, watched));
    return List.copyOf(parts.values());
  }

  private void add(TraceStep step) {
    if (parts.size() < MOST_PARTS) {
      parts.putIfAbsent(step.identity(), step);
    }
  }

  /** The policy that a call names, as it is written, and its dot. */
  private String prefix(Node.Call call, Policy owner) {
    Node policy = call.policy();
    if (policy == null) {
      return "";
    } else if (policy instanceof Node.NewPolicy made
        && made.original() == null
        && !made.likeThis()
        && interpreter.isShared(made.product())
        && made.inputs().keySet().stream().allMatch(input -> input.type().isScalar())) {
      // The groups of a book are told apart by their inputs.
      return made.product().inputs().stream()
          .map(Product.Input::formula)
          .filter(made.inputs()::containsKey)
          .map(i -> i.name() + " = " + Values.element(i.type(), requireNonNull(owner.given(i))))
          .collect(Collectors.joining(", ", made.product().name() + "(", ")."));
    }
    String text = oneLine(policy.span().text());
    return (text.endsWith("}") || text.startsWith("if ") ? "(" + text + ")" : text) + ".";
  }

  private void note(Node node, Object value) {
    Set<Object> seen = values.computeIfAbsent(node, n -> new HashSet<>());
    if (seen.size() < 2) {
      seen.add(value);
    }
  }

  @Override
  public void called(Node.Call call, Frame callee) {
    note(call, callee.result());
    if (!bases.contains(call)) {
      TraceStep step = step(callee, prefix(call, callee.policy));
      (callee.formula.origin() == Formula.Origin.USING
              ? step.working().get().parts()
              : List.of(step))
          .forEach(this::add);
    }
  }

  @Override
  public void found(Node node, Frame frame, Object value) {
    note(node, value);
    if (node instanceof Node.Actuarial function) {
      add(new LifeFunctionTracer(interpreter).function(function, frame.copy(), value));
    } else if (node instanceof Node.Lookup lookup) {
      Table table = lookup.table();
      List<Object> keys = interpreter.values(lookup.keys(), frame);
      if (table.sources(keys).isEmpty()) {
        addCell(lookup, keys, value, keys, "no row, so the value of `otherwise`");
      }
      for (Table.Cell cell : table.sources(keys)) {
        Object held = table.decode(requireNonNull(cell.value()));
        addCell(lookup, cell.keys(), held, cell, "row " + cell.line());
      }
    } else if (node instanceof Node.Otherwise otherwise) {
      String label = oneLine(filled(otherwise.call(), frame));
      Span span = node.span();
      Working how = Working.noting("outside its timeline, so the value of `otherwise`");
      add(new TraceStep(label, node.type(), value, List.of(span, label), span, span, () -> how));
    } else if (node instanceof Node.Aggregate total && total.book() != null) {
      add(new BookTracer(interpreter, total, frame, value).step());
    } else if (node instanceof Node.Solve solve) {
      addFound(solve.unknown(), node, value, () -> method(solve));
    }
  }

  /** Adds a value whose working is only a note of how it was found. */
  private void addFound(String label, Node node, Object value, Supplier<String> note) {
    Span span = node.span();
    Supplier<Working> how = () -> Working.noting(note.get());
    add(new TraceStep(label, node.type(), value, List.of(span, value), span, null, how));
  }

  /** {@code identity} tells this value from the others of its table. */
  private void addCell(
      Node.Lookup lookup, List<Object> keys, Object value, Object identity, String note) {
    Table table = lookup.table();
    String label = table.name() + " at " + table.show(keys);
    Supplier<Working> how = () -> Working.noting(note);
    add(new TraceStep(label, lookup.type(), value, List.of(table, identity), table, null, how));
  }

  private static String method(Node.Solve solve) {
    if (solve.least()) {
      return "the least value that meets the condition, by bisection";
    }
    return Roots.of(solve).linear()
        ? "found directly, since the equation is linear"
        : "found by a root finder";
  }

  /** The step of a frame that holds its result. */
  TraceStep step(Frame frame, String prefix) {
    Formula formula = frame.formula;
    Policy holder = frame.policy.holder(formula);
    Object family = formula;
    Span source = formula.span();
    Supplier<Working> how;
    TraceStep.Deferred deferred = null;
    Object given = frame.policy.given(formula);
    if (given != null) {
      String cell = opened == null ? null : opened.cell(formula, given);
      how = () -> Working.noting(cell == null ? "input, given" : cell);
    } else if (holder != null) {
      family = List.of(formula, "held");
      String note = "input, held at its value before `with`";
      how = () -> new Working("", "", note, List.of(TraceStep.of(holder, formula, List.of())));
    } else {
      Formula.Clause clause = interpreter.stack.trampoline(() -> interpreter.stack.clause(frame));
      source = clause.span();
      Node core = clause.body() instanceof Node.Declared typed ? typed.value() : clause.body();
      if (core instanceof Node.Aggregate total && total.book() != null && !isBalance(formula)) {
        BookTracer tracer = new BookTracer(interpreter, total, frame, frame.result());
        how = () -> tracer.working(tracer.text());
        deferred = tracer.deferred();
      } else {
        how = () -> new Tracer(interpreter, opened).working(frame, clause);
      }
    }
    List<Object> identity = List.of(frame.policy, formula, frame.toString());
    return new TraceStep(
        prefix + frame, formula.type(), frame.result(), identity, family, source, how, deferred);
  }

  /** The working of an expression within a reduction, for the policy that the frame holds. */
  Working term(Node expression, Frame frame) {
    List<TraceStep> used = watch(expression, frame);
    if (expression instanceof Node.Constant) {
      return Working.noting("");
    }
    String formula = oneLine(expression.span().text());
    String filled = oneLine(filled(expression, frame));
    boolean isOneValue = values.containsKey(expression) || filled.matches("\\(?[-\\w.]+\\)?");
    return new Working(formula, isOneValue || filled.equals(formula) ? "" : filled, "", used);
  }

  private Working working(Frame frame, Formula.Clause clause) {
    Node body = clause.body();
    List<TraceStep> used = watch(body, frame);
    if (isBalance(frame.formula) && clause.points().isEmpty()) {
      return rollForward(body, used);
    }
    String note = frame.formula.isInput() ? "input, by default" : "";
    Node core = body instanceof Node.Declared declared ? declared.value() : body;
    if (core instanceof Node.Schedule schedule) {
      List<String> rows =
          ScheduleRows.used(interpreter, schedule, frame).stream()
              .map(row -> "`" + oneLine(row.span().text()) + "` on line " + row.span().line())
              .toList();
      return new Working(
          "",
          "",
          (rows.size() == 1 ? "the row " : "between the rows ") + String.join(" and ", rows),
          used);
    }
    if (core instanceof Node.MortalityFile file) {
      MortalityRates rates = file.rates();
      return Working.noting(
          "from " + rates.name() + ", ages " + rates.firstAge() + ".." + rates.lastAge());
    }
    if (core instanceof Node.Make make && make.span().equals(frame.formula.span())) {
      return new Working(fields(make), "", note, used);
    }
    boolean bare =
        core instanceof Node.Constant || core instanceof Node.Text || core instanceof Node.Lookup;
    String formula = bare ? "" : oneLine(body.span().text());
    String filled = bare ? "" : oneLine(filled(body, frame));
    return new Working(
        formula, filled.equals(formula) || values.containsKey(core) ? "" : filled, note, used);
  }

  /**
   * The parts as they are written, each with its name unless it is a function, which shows its own.
   */
  private static String fields(Node.Make make) {
    Construction<Node> made = make.construction();
    Map<Span, String> names = new LinkedHashMap<>();
    made.map(
        (name, part) ->
            names.computeIfAbsent(
                part.span(), span -> part instanceof Node.Lambda ? "" : name + " = "));
    if (made instanceof Construction.DecrementTable<Node> table) {
      Stream.ofNullable(table.given()).forEach(word -> names.put(word.span(), "given = "));
      Stream.ofNullable(table.assume()).forEach(word -> names.put(word.span(), "assume = "));
      table
          .timings()
          .forEach((cause, word) -> names.putIfAbsent(word.span(), "timing " + cause + " = "));
    } else if ((made instanceof Construction.UltimateMortality<Node> ultimate && ultimate.closed())
        || (made instanceof Construction.SelectMortality<Node> select && select.closed())) {
      names.put(make.span(), "closed = ");
    }
    return names.keySet().stream()
        .sorted(Comparator.comparingInt(Span::start).thenComparingInt(Span::end))
        .map(span -> names.get(span) + oneLine(span.text()))
        .collect(Collectors.joining("; "));
  }

  /** Without its comments and line breaks. */
  static String oneLine(String text) {
    return text.replaceAll("(\"(?:\\\\.|[^\"\\\\])*+\")|#[^\n]*", "$1").replaceAll("\\s+", " ");
  }

  /** The text of a node, with each part that had just one value replaced by that value. */
  private String filled(Node node, Frame frame) {
    Span span = node.span();
    Set<Object> seen = values.getOrDefault(node, Set.of());
    Object value =
        seen.size() == 1
            ? seen.iterator().next()
            : node instanceof Node.Local local
                    && local.slot() < frame.formula.definition().parameters().size()
                ? frame.get(local.slot(), local.type())
                : null;
    if (value instanceof Double x) {
      String text = Values.text(node.type(), new BigDecimal(x, SHOWN).doubleValue());
      return text.startsWith("-") ? "(" + text + ")" : text;
    }
    StringBuilder text = new StringBuilder();
    int at = span.start();
    for (Node child :
        node.children().stream().sorted(Comparator.comparingInt(c -> c.span().start())).toList()) {
      Span inner = child.span();
      boolean made =
          child instanceof Node.Constant
              || node instanceof Node.Lambda
              || (inner.equals(span) && node instanceof Node.Call);
      if (!made
          && inner.source().equals(span.source())
          && inner.start() >= at
          && inner.end() <= span.end()) {
        text.append(span.source().text(), at, inner.start()).append(filled(child, frame));
        at = inner.end();
      }
    }
    return text.append(span.source().text(), at, span.end()).toString();
  }

  /** Whether a formula is an account, or its balance before or after a step. */
  private static boolean isBalance(Formula formula) {
    // An account has an opening clause too; the wrapper that shows it as money has not.
    return formula.origin() == Formula.Origin.BALANCE
        || (formula.origin() == Formula.Origin.ACCOUNT
            && formula.definition().clauses().size() == 2);
  }

  /**
   * A balance as the one brought forward and each step since, with no line for the balances
   * between.
   */
  private static Working rollForward(Node body, List<TraceStep> used) {
    if (used.isEmpty()) {
      return Working.noting("");
    }
    TraceStep first = used.get(0);
    Working before =
        first.family() instanceof Formula part && part.origin() != Formula.Origin.ACCOUNT
            ? first.working().get()
            : new Working(
                first.label(), Values.text(first.type(), first.value()), "", List.of(first));
    if (!(body instanceof Node.Operation sum)) {
      return before;
    }
    TraceStep amount = used.get(1);
    String sign = " " + sum.operator().symbol() + " ";
    return new Working(
        before.formula() + sign + ((Formula) amount.family()).name().replaceFirst(".*\\.", ""),
        before.filled() + sign + Values.text(amount.type(), amount.value()),
        "",
        Stream.concat(before.parts().stream(), Stream.of(amount)).toList());
  }
}
