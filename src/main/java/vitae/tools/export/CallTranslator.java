package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;

/**
 * Translates calls of formulas, memoised by their arguments. A scalar and a step of a series get a
 * cell; any other formula is inlined.
 */
final class CallTranslator {
  /** How far a recursion is followed beyond where the exported inputs stop it. */
  private static final int MAX_SPECULATIVE_DEPTH = 12;

  private static final int MAX_POLICIES = 60;

  /** Its methods are written out because those that a record is given are slow until optimised. */
  private record CallKey(PolicyInstance instance, Formula formula, List<?> arguments) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof CallKey key
          && instance.equals(key.instance)
          && formula.equals(key.formula)
          && arguments.equals(key.arguments);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * instance.hashCode() + formula.hashCode()) + arguments.hashCode();
    }
  }

  final PolicyInstance files;
  final PolicyInstance exported;

  private final NodeTranslator translator;
  private final Map<CallKey, TranslatedValue> memo = new HashMap<>();
  private final Set<CallKey> inProgress = new HashSet<>();
  private final Map<List<?>, PolicyInstance> policies = new HashMap<>();
  private boolean checking;

  /** How many calls of {@link #speculatively} are in progress. */
  private int speculations;

  /** The depth of recursion within a branch that is not taken, or -1 outside such a branch. */
  private int speculativeDepth = -1;

  CallTranslator(NodeTranslator translator, Program program) {
    this.translator = translator;
    this.files = new PolicyInstance(program.files(), Map.of(), null, 0);
    this.exported =
        program.scope().isFiles() ? files : new PolicyInstance(program.scope(), Map.of(), null, 0);
  }

  /** Whether the user named it, as opposed to a bound or a condition that is known by its text. */
  static boolean isNamed(Formula formula) {
    return formula.origin() != Formula.Origin.EXPRESSION
        && formula.origin() != Formula.Origin.USING;
  }

  private static boolean isSeries(Formula formula) {
    return formula.definition().timeline() != null;
  }

  /** The source text of a formula's clauses, on one line. */
  static String source(Formula formula) {
    if (formula.origin() == Formula.Origin.BALANCE) {
      return formula.name().endsWith(".after")
          ? "the balance after that step"
          : "the balance before that step";
    } else if (formula.origin() == Formula.Origin.ACCOUNT) {
      String opening = formula.definition().clauses().get(0).body().span().text();
      return "the closing balance; opening = " + (opening.equals(formula.name()) ? "0" : opening);
    }
    return formula.definition().clauses().stream()
        .map(clause -> clause.points().isEmpty() ? clause.body().span() : clause.span())
        .map(span -> span.text().replaceAll("\\s+", " "))
        .filter(text -> !(isSeries(formula) && text.equals(formula.name())))
        .collect(Collectors.joining("; "));
  }

  TranslatedValue call(PolicyInstance asked, Formula formula, List<TranslatedValue> arguments) {
    TranslatedValue given = asked.given.get(formula);
    if (given != null) {
      return given;
    }
    PolicyInstance instance = owner(asked, formula);
    Timeline timeline = formula.definition().timeline();
    if (timeline != null) {
      return steps(instance, timeline).at(formula, (CellFormula) arguments.get(0));
    }
    if (arguments.isEmpty()) {
      CallKey key = new CallKey(instance, formula, List.of());
      TranslatedValue known = memo.get(key);
      return known != null
          ? known
          : memoise(key, () -> single(TranslationFrame.of(instance, formula, arguments)));
    }
    List<TranslatedValue> byPeriod = new ArrayList<>(arguments);
    byPeriod.replaceAll(PeriodArguments::byPeriod);
    if (byPeriod.equals(arguments)) {
      return inline(TranslationFrame.of(instance, formula, arguments), null);
    }
    // The steps of one period, such as the months of a year, refer to one cell.
    TranslationFrame period = TranslationFrame.of(instance, formula, byPeriod);
    TranslatedValue value = inline(period, null);
    return value instanceof CellFormula expr && expr.size() > 1
        ? translator.workbook.keep(period, expr)
        : value;
  }

  /** The exported policy, where the changes made to it cannot affect a formula. */
  private PolicyInstance owner(PolicyInstance asked, Formula formula) {
    if (asked.base == null) {
      return asked;
    }
    Boolean unaffected = asked.unaffected.get(formula);
    if (unaffected == null) {
      unaffected = Collections.disjoint(translator.dependencies.of(formula), asked.given.keySet());
      asked.unaffected.put(formula, unaffected);
    }
    return unaffected ? asked.base : asked;
  }

  /** A series at a time, or a fallback outside its timeline and its boundary clauses. */
  TranslatedValue stepOr(
      PolicyInstance asked, Node.Call call, CellFormula time, Supplier<TranslatedValue> fallback) {
    Formula series = call.formula();
    TranslationFrame frame = TranslationFrame.of(owner(asked, series), series, List.of(time));
    TimelineSheet steps = steps(frame.instance(), requireNonNull(series.definition().timeline()));
    return translator.choose(
        steps.spans(time),
        call.span(),
        () -> steps.at(series, time),
        () -> boundary(frame, 0, fallback));
  }

  /** The value of a formula without parameters whose type fits a cell. */
  CellFormula scalar(PolicyInstance instance, Formula formula) {
    return (CellFormula) call(instance, formula, List.of());
  }

  TimelineSheet steps(PolicyInstance instance, Timeline timeline) {
    TimelineSheet steps = instance.timelines.get(timeline.low());
    if (steps == null) {
      steps = new TimelineSheet(translator, instance, timeline);
      instance.timelines.put(timeline.low(), steps);
    }
    return steps;
  }

  private TranslatedValue single(TranslationFrame frame) {
    Formula formula = frame.formula();
    PolicyInstance instance = frame.instance();
    Supplier<TranslatedValue> translation = () -> content(frame, CellFormulas.TRUE);
    if (instance.equals(exported) && translator.inputs.has(formula)) {
      return translator.inputs.exported(frame, translation);
    }
    TranslatedValue value =
        instance.base != null && translator.inputs.has(formula)
            ? translator.inputs.carriedOver(
                call(exported, formula, List.of()), formula, translation)
            : translation.get();
    if (!(value instanceof CellFormula expr) || !formula.type().isScalar()) {
      return value;
    } else if (!isNamed(formula)) {
      return translator.workbook.shared(frame, expr);
    } else if (!instance.isExported()) {
      return translator.workbook.cell(frame, expr).typed(formula.type());
    }
    Cell cell = translator.workbook.value(formula.name(), source(formula), expr);
    cell.name = formula.name();
    return cell.typed(formula.type());
  }

  /**
   * Translates the content of a cell, and verifies it against the interpreter's value. Its general
   * clause holds only while {@code inTimeline}.
   */
  TranslatedValue content(TranslationFrame frame, CellFormula inTimeline) {
    int outer = speculativeDepth;
    speculativeDepth = -1;
    try {
      TranslatedValue value =
          hasBoundary(frame.formula(), 0)
              ? boundary(frame, 0, () -> general(frame, inTimeline))
              : general(frame, inTimeline);
      return value instanceof CellFormula expr && frame.formula().type().isScalar()
          ? translator.frozen.verified(frame, expr)
          : value;
    } catch (CircularReferenceException e) {
      if (speculations > 0 || !frame.formula().type().isScalar()) {
        throw e;
      }
      return translator.frozen.mark(frame, CircularReferenceException.REASON);
    } catch (UntranslatableException e) {
      if (!e.takesCell || !frame.formula().type().isScalar()) {
        throw e;
      }
      return translator.frozen.mark(frame, e.reason());
    } finally {
      speculativeDepth = outer;
    }
  }

  /**
   * Inlines a call, which gets a cell only if it is long or recursive. Where no boundary clause
   * applies it is {@code otherwise}, or the general clause if that is null.
   */
  TranslatedValue inline(TranslationFrame frame, @Nullable Supplier<TranslatedValue> otherwise) {
    boolean recursive = frame.formula().isRecursive();
    List<Object> key = new ArrayList<>(frame.slots().size());
    for (int slot = 0; slot < frame.slots().size(); slot++) {
      TranslatedValue argument = requireNonNull(frame.slots().get(slot));
      key.add(
          recursive && argument instanceof CellFormula expr && expr.text() == null
              ? Affine.of(expr)
              : argument);
    }
    int outer = speculativeDepth;
    try {
      if (recursive && speculativeDepth >= 0 && ++speculativeDepth > MAX_SPECULATIVE_DEPTH) {
        throw new CircularReferenceException();
      }
      CallKey call = new CallKey(frame.instance(), frame.formula(), key);
      TranslatedValue known = memo.get(call);
      return known != null
          ? known
          : memoise(
              call,
              () -> {
                translator.workbook.requireRoomForCall();
                TranslatedValue value =
                    boundary(frame, 0, otherwise == null ? general(frame) : otherwise);
                return recursive && value instanceof CellFormula expr
                    ? translator.workbook.shared(frame, expr)
                    : value;
              });
    } finally {
      speculativeDepth = outer;
    }
  }

  /** Does the work of a call and remembers it, unless that same call is waiting for it. */
  private TranslatedValue memoise(CallKey key, Supplier<TranslatedValue> work) {
    if (!inProgress.add(key)) {
      throw new CircularReferenceException();
    }
    try {
      TranslatedValue value = work.get();
      memo.put(key, value);
      return value;
    } finally {
      inProgress.remove(key);
    }
  }

  /**
   * Translates what the exported inputs do not need; the caller handles {@link
   * CircularReferenceException}.
   */
  <T> T speculatively(Supplier<T> work) {
    int outer = speculativeDepth;
    speculativeDepth = Math.max(0, speculativeDepth);
    speculations++;
    try {
      return work.get();
    } finally {
      speculativeDepth = outer;
      speculations--;
    }
  }

  /**
   * Whether its k-th clause is a boundary clause. An input with no default has no clause at all.
   */
  private static boolean hasBoundary(Formula formula, int k) {
    List<Formula.Clause> clauses = formula.definition().clauses();
    return k < clauses.size() && !clauses.get(k).points().isEmpty();
  }

  /** The first boundary clause from the k-th on that applies, or else {@code otherwise}. */
  TranslatedValue boundary(TranslationFrame frame, int k, Supplier<TranslatedValue> otherwise) {
    if (!hasBoundary(frame.formula(), k)) {
      return otherwise.get();
    }
    Formula.Clause clause = frame.formula().definition().clauses().get(k);
    List<CellFormula> tests = new ArrayList<>();
    for (Formula.Point point : clause.points()) {
      CellFormula argument = (CellFormula) requireNonNull(frame.slots().get(point.slot()));
      CellFormula wanted = translator.scalar(point.value(), frame);
      double distance = Affine.difference(argument, wanted);
      tests.add(
          Double.isNaN(distance)
              ? CellFormulas.equal(point.value().type(), argument, wanted)
              : CellFormulas.truth(distance == 0));
    }
    CellFormula applies = CellFormulas.all(tests);
    return applies.is(0)
        ? boundary(frame, k + 1, otherwise)
        : translator.choose(
            applies,
            clause.span(),
            translator.branch(clause.body(), frame),
            () -> boundary(frame, k + 1, otherwise));
  }

  private TranslatedValue general(TranslationFrame frame, CellFormula inTimeline) {
    return translator.choose(
        inTimeline, frame.formula().span(), general(frame), () -> CellFormulas.MISSING);
  }

  /** The general clause, as a branch to be translated. */
  Supplier<TranslatedValue> general(TranslationFrame frame) {
    for (Formula.Clause clause : frame.formula().definition().clauses()) {
      if (clause.points().isEmpty()) {
        return translator.branch(clause.body(), frame);
      }
    }
    return () -> CellFormulas.MISSING;
  }

  /** Another policy; an error where Vitae would refuse its inputs. */
  TranslatedValue policy(Node.NewPolicy node, PolicyInstance from, TranslationFrame frame) {
    boolean carriesOver = node.likeThis() || node.original() != null;
    Map<Formula, TranslatedValue> given = new HashMap<>(carriesOver ? from.given : Map.of());
    node.heldDefaults().forEach(input -> given.put(input, call(from, input, List.of())));
    node.inputs().entrySet().stream()
        .sorted(Comparator.comparing(input -> input.getKey().slot()))
        .forEach(input -> given.put(input.getKey(), translator.argument(input.getValue(), frame)));
    PolicyInstance base = !carriesOver ? null : from.equals(exported) ? exported : from.base;
    Product product = carriesOver ? from.product : node.product();
    List<?> key = List.of(product, given, base == null);
    if (!policies.containsKey(key) && policies.size() == MAX_POLICIES) {
      throw new UntranslatableException("it would need too many other policies");
    }
    int number = policies.size() + 1;
    PolicyInstance policy =
        policies.computeIfAbsent(key, k -> new PolicyInstance(product, given, base, number));
    if (frame.trial() || checking) {
      return policy;
    }
    checking = true;
    try {
      CellFormula accepted =
          CellFormulas.all(List.copyOf(InputChecks.requirements(translator, policy).values()));
      return translator.choose(
          translator.workbook.shared(() -> "requirements" + policy.suffix(), accepted),
          node.span(),
          () -> policy,
          () -> CellFormulas.MISSING);
    } catch (CircularReferenceException e) {
      throw new UntranslatableException("the requirements of its policy would refer to it");
    } finally {
      checking = false;
    }
  }
}
