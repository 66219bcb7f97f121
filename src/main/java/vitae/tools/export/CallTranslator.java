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
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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

  private record CallKey(PolicyInstance instance, Formula formula, List<?> arguments) {}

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
    TranslationFrame frame = TranslationFrame.of(instance, formula, arguments);
    Timeline timeline = formula.definition().timeline();
    if (timeline != null) {
      return steps(instance, timeline).at(frame);
    }
    if (arguments.isEmpty()) {
      return memoised(new CallKey(instance, formula, List.of()), () -> single(frame));
    }
    List<TranslatedValue> byPeriod = new ArrayList<>(arguments);
    byPeriod.replaceAll(PeriodArguments::byPeriod);
    if (byPeriod.equals(arguments)) {
      return inline(frame, () -> body(frame));
    }
    // The steps of one period, such as the months of a year, refer to one cell.
    TranslationFrame period = TranslationFrame.of(instance, formula, byPeriod);
    TranslatedValue value = inline(period, () -> body(period));
    return value instanceof CellFormula expr && expr.size() > 1
        ? translator.workbook.keep(period, expr)
        : value;
  }

  /** The exported policy, where the changes made to it cannot affect a formula. */
  private PolicyInstance owner(PolicyInstance asked, Formula formula) {
    return asked.base != null
            && asked.unaffected.computeIfAbsent(
                formula,
                f -> Collections.disjoint(translator.dependencies.of(f), asked.given.keySet()))
        ? asked.base
        : asked;
  }

  /** A series at a time, or a fallback outside its timeline and its boundary clauses. */
  TranslatedValue stepOr(
      PolicyInstance asked, Node.Call call, CellFormula time, Supplier<TranslatedValue> fallback) {
    Formula series = call.formula();
    TranslationFrame frame = TranslationFrame.of(owner(asked, series), series, List.of(time));
    TimelineSheet steps = steps(frame.instance(), requireNonNull(series.definition().timeline()));
    return translator.choose(
        steps.spans(time), call.span(), () -> steps.at(frame), () -> boundary(frame, 0, fallback));
  }

  /** The value of a formula without parameters whose type fits a cell. */
  CellFormula scalar(PolicyInstance instance, Formula formula) {
    return (CellFormula) call(instance, formula, List.of());
  }

  TimelineSheet steps(PolicyInstance instance, Timeline timeline) {
    TimelineSheet steps = instance.timelines.get(timeline);
    if (steps == null) {
      steps = new TimelineSheet(translator, instance, timeline);
      instance.timelines.put(timeline, steps);
    }
    return steps;
  }

  private TranslatedValue single(TranslationFrame frame) {
    Formula formula = frame.formula();
    PolicyInstance instance = frame.instance();
    Supplier<TranslatedValue> translation = () -> content(frame, () -> body(frame));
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

  /** Makes a step of a series, which its column then holds. */
  Cell step(
      TranslationFrame frame, int row, CellFormula inTimeline, Function<CellFormula, Cell> place) {
    Supplier<TranslatedValue> general =
        () ->
            translator.choose(
                inTimeline,
                frame.formula().span(),
                () -> general(frame),
                () -> CellFormulas.MISSING);
    return once(
        new CallKey(frame.instance(), frame.formula(), List.of(row)),
        () -> place.apply((CellFormula) content(frame, () -> boundary(frame, 0, general))));
  }

  /** Translates the content of a cell, and verifies it against the interpreter's value. */
  private TranslatedValue content(TranslationFrame frame, Supplier<TranslatedValue> translation) {
    int outer = speculativeDepth;
    speculativeDepth = -1;
    try {
      TranslatedValue value = translation.get();
      return value instanceof CellFormula expr && frame.formula().type().isScalar()
          ? translator.frozen.verified(frame, expr)
          : value;
    } catch (CircularReferenceException e) {
      if (speculations > 0 || !frame.formula().type().isScalar()) {
        throw e;
      }
      return translator.frozen.mark(frame, CircularReferenceException.REASON);
    } finally {
      speculativeDepth = outer;
    }
  }

  /** Inlines a call, which gets a cell only if it is long or recursive. */
  TranslatedValue inline(TranslationFrame frame, Supplier<TranslatedValue> translation) {
    boolean recursive = frame.formula().isRecursive();
    List<Object> key = new ArrayList<>(frame.slots().size());
    for (int slot = 0; slot < frame.slots().size(); slot++) {
      TranslatedValue argument = requireNonNull(frame.slots().get(slot));
      key.add(
          recursive && argument instanceof CellFormula expr && expr.value() instanceof Double
              ? Affine.of(expr)
              : argument);
    }
    int outer = speculativeDepth;
    try {
      if (recursive && speculativeDepth >= 0 && ++speculativeDepth > MAX_SPECULATIVE_DEPTH) {
        throw new CircularReferenceException();
      }
      return memoised(
          new CallKey(frame.instance(), frame.formula(), key),
          () -> {
            translator.workbook.requireRoomForCall();
            TranslatedValue value = translation.get();
            return recursive && value instanceof CellFormula expr
                ? translator.workbook.shared(frame, expr)
                : value;
          });
    } finally {
      speculativeDepth = outer;
    }
  }

  private TranslatedValue memoised(CallKey key, Supplier<TranslatedValue> work) {
    TranslatedValue value = memo.get(key);
    if (value == null) {
      value = once(key, work);
      memo.put(key, value);
    }
    return value;
  }

  /** Does the work of a call, unless that same call is waiting for it. */
  private <T> T once(CallKey key, Supplier<T> work) {
    if (!inProgress.add(key)) {
      throw new CircularReferenceException();
    }
    try {
      return work.get();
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

  private TranslatedValue body(TranslationFrame frame) {
    return boundary(frame, 0, () -> general(frame));
  }

  /** The first boundary clause from the k-th on that applies, or else {@code otherwise}. */
  TranslatedValue boundary(TranslationFrame frame, int k, Supplier<TranslatedValue> otherwise) {
    List<Formula.Clause> clauses = frame.formula().definition().clauses();
    if (k == clauses.size() || clauses.get(k).points().isEmpty()) {
      return otherwise.get();
    }
    Formula.Clause clause = clauses.get(k);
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
    return translator.choose(
        CellFormulas.all(tests),
        clause.span(),
        () -> translator.value(clause.body(), frame),
        () -> boundary(frame, k + 1, otherwise));
  }

  TranslatedValue general(TranslationFrame frame) {
    for (Formula.Clause clause : frame.formula().definition().clauses()) {
      if (clause.points().isEmpty()) {
        return translator.value(clause.body(), frame);
      }
    }
    return CellFormulas.MISSING;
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
