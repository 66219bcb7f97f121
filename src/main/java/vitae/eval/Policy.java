package vitae.eval;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.life.Jumps;
import vitae.life.Quadrature;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Decimals;
import vitae.source.Diagnostic;
import vitae.source.Numbers;
import vitae.source.Span;
import vitae.source.WarningKind;

/** A product with its inputs given, and the values worked out so far. For one thread at a time. */
public final class Policy {
  /** The most steps in a timeline. */
  public static final int LONGEST_TIMELINE = 1_000_000;

  private static final int MOST_VALUES = 12_000_000;

  /** What a policy takes besides its values, for each formula, counted in values. */
  private static final int VALUES_FOR_A_FORMULA = 12;

  /** A timeline's bounds. Steps up to {@code reached} are known to be in it. */
  private static final class Steps {
    int first;
    int high;
    int reached;
    boolean ended;
  }

  private final CallStack stack;
  private final Product product;
  private final Map<Formula, Object> given;
  private final @Nullable ValueCache[] caches;
  private final @Nullable Steps[] timelines;

  /** While false, policies made by {@code this} go unchecked too, or checking might never end. */
  private boolean checked;

  private int cachedValues;

  /** By formula; made when the first costly call is met. */
  private @Nullable RememberedCalls @Nullable [] remembered;

  /** Whether it is used only for the trial values of {@code solve}, and so gives no warnings. */
  private final boolean quiet;

  /** How many of its calls are on the Java stack. */
  int running;

  /** The formulas that will be asked for, and the session's count of steps when that was said. */
  List<Formula> expected = List.of();

  long expectedAt;

  /** The values that compiled code has given for formulas that have no cache yet. */
  private @Nullable Map<Formula, double[]> compiled;

  private @Nullable Policy quietCopy;

  /** Whether it is of a book that feeds back, and so is kept whatever its size. */
  boolean isPinned;

  /** For a policy made by {@code with}, the one that gives the inputs that were not given. */
  private @Nullable Policy original;

  Policy(CallStack stack, Product product, Map<Formula, Object> given) {
    this(stack, product, given, false);
  }

  Policy(CallStack stack, Product product, Map<Formula, Object> given, boolean quiet) {
    this.quiet = quiet;
    this.stack = stack;
    this.product = product;
    this.given = given;
    this.caches = new ValueCache[product.formulas().size()];
    this.timelines = new Steps[product.timelines().size()];
    given.forEach(
        (input, value) ->
            cache(input, 1)
                .keep(
                    0, value instanceof Double x ? x : 0, value instanceof Double ? null : value));
  }

  /** A Double if the formula's type is unboxed, a String for text, or else something internal. */
  public Object value(Formula formula) {
    return stack.trampoline(() -> stack.call(new Frame(formula, this, formula.span())).result());
  }

  /** The value of a series, or any formula of one number. */
  public Object value(Formula series, double t) {
    return stack.trampoline(() -> at(series, t).result());
  }

  /** The value of a formula of this policy for these arguments. */
  public Object value(Formula formula, List<Object> arguments) {
    return stack.trampoline(() -> stack.call(frame(formula, arguments)).result());
  }

  /** The value of a node that stands in {@code owner}, given the leading slots of its frame. */
  public Object value(Formula owner, Node node, List<Object> slots) {
    return stack.trampoline(() -> stack.interpreter.value(node, frame(owner, slots)));
  }

  /** What finds the jumps of an integral's body, given the variables round it. */
  public Quadrature.JumpSearch jumps(Formula owner, Node.Loop integral, List<Object> slots) {
    DoubleUnaryOperator body =
        ReductionEvaluator.integrand(stack.interpreter, integral, frame(owner, slots));
    return (from, to) -> stack.trampoline(() -> Jumps.between(body, from, to));
  }

  /** Says which scalars and series will be asked for, so that heavy ones are compiled together. */
  public void expect(List<Formula> formulas) {
    expected = formulas;
    expectedAt = stack.allSteps();
  }

  /** Whether a scalar is known, or a series at every step. */
  boolean isFinished(Formula formula) {
    Timeline timeline = formula.definition().timeline();
    Steps steps = timeline == null ? null : timelines[timeline.slot()];
    if (steps == null) {
      return isKnown(formula);
    }
    for (int t = steps.first; t <= Math.min(steps.reached, steps.high); t++) {
      if (Double.isNaN(known(formula, t))) {
        return false;
      }
    }
    return steps.ended;
  }

  /** Takes from compiled code the value of a scalar, or those of a series from its first step. */
  void keep(Formula formula, double[] values) {
    ValueCache cache = caches[formula.slot()];
    if (cache == null) {
      compiled = compiled == null ? new HashMap<>() : compiled;
      compiled.put(formula, values);
      return;
    }
    for (int at = 0; at < values.length; at++) {
      cache.keep(at, values[at], null);
    }
  }

  Frame frame(Formula formula, List<Object> slots) {
    Frame frame =
        new Frame(
            formula, this, formula.span(), Math.max(slots.size(), formula.definition().slots()));
    for (int slot = 0; slot < slots.size(); slot++) {
      frame.set(slot, slots.get(slot));
    }
    return frame;
  }

  /** The value that an input was given, if it was. */
  @Nullable Object given(Formula input) {
    return given.get(input);
  }

  /** The inputs that it was given. */
  public Map<Formula, Object> inputs() {
    return given;
  }

  /** Whether another policy gives the inputs that this one was not given. */
  boolean holdsInputs() {
    return original != null;
  }

  @Nullable Policy original() {
    return original;
  }

  /** Sets the policy that gives its other inputs, and whether another session has checked it. */
  void restore(boolean wasChecked, @Nullable Policy madeFrom) {
    checked = wasChecked;
    original = madeFrom;
  }

  boolean isChecked() {
    return checked;
  }

  boolean isQuiet() {
    return quiet;
  }

  /** The same policy with values of its own, for the trials of {@code solve}. */
  Policy quietCopy() {
    if (quiet) {
      return this;
    }
    Policy copy = quietCopy;
    if (copy == null) {
      Map<Formula, Object> inputs = new HashMap<>(given);
      inputs.replaceAll((input, value) -> TrialCopies.of(value, stack.interpreter.files));
      copy = new Policy(stack, product, inputs, true);
      copy.original = original == null ? null : original.quietCopy();
      quietCopy = copy;
    }
    copy.checked = checked;
    return copy;
  }

  /** The formula with no parameters that has already given this very mortality, basis or life. */
  @Nullable Formula formulaWithValue(Object value) {
    for (Formula formula : product.formulas()) {
      ValueCache cache = isKnown(formula) ? caches[formula.slot()] : null;
      if (cache != null && cache.objects.length > 0 && value.equals(cache.objects[0])) {
        return formula;
      }
    }
    return null;
  }

  CallStack stack() {
    return stack;
  }

  private Frame at(Formula series, double t) {
    Frame frame = new Frame(series, this, series.span());
    frame.numbers[0] = t;
    return stack.call(frame);
  }

  public int first(Timeline timeline) {
    return steps(timeline).first;
  }

  /** Below {@link #first} when the timeline is empty. */
  public int last(Timeline timeline) {
    Steps steps = steps(timeline);
    if (!steps.ended) {
      stack.trampoline(() -> holds(timeline, steps.high));
    }
    return Math.min(steps.reached, steps.high);
  }

  public Product product() {
    return product;
  }

  /** The memory that it takes, counted in values. */
  long size() {
    return cachedValues + (long) VALUES_FOR_A_FORMULA * caches.length;
  }

  /** The policy whose value of this formula is held, if it is an input that {@code with} left. */
  @Nullable Policy holder(Formula formula) {
    return original != null && formula.isInput() ? original : null;
  }

  /**
   * What makes this policy with some inputs changed. With {@code hold}, the others keep their
   * values.
   */
  RepeatedPolicies.Terms with(Map<Formula, Object> changes, boolean hold, boolean check) {
    Map<Formula, Object> inputs = new HashMap<>(given);
    inputs.putAll(changes);
    return new RepeatedPolicies.Terms(
        product, inputs, hold && original == null ? this : original, quiet, check && checked);
  }

  /** Refuses inputs outside their ranges, and unmet requirements. */
  Policy check(@Nullable Span madeAt) {
    return check(madeAt, false);
  }

  /**
   * As {@link #check(Span)}.
   *
   * @param isPart whether this is a part of another product's policy, as a rider is, so that its
   *     requirements refuse that policy too
   */
  Policy check(@Nullable Span madeAt, boolean isPart) {
    for (Product.Input input : product.inputs()) {
      String allowed = allowedIfOutside(input);
      if (allowed != null) {
        Formula formula = input.formula();
        String value = Values.element(formula.type(), value(formula));
        throw failure(
                formula.span(),
                "the input `" + formula.name() + "` is " + value + ", outside its " + allowed,
                input.set() == null ? "give a value in that range" : "give one of those values",
                madeAt)
            .refusedBy(madeAt == null ? formula : null);
      }
    }
    for (Product.Requirement requirement : product.requirements()) {
      Formula condition = requirement.condition();
      if (fails(() -> number(condition) != 0)) {
        List<String> facts =
            condition.dependencies().stream()
                .map(use -> use.target())
                .distinct()
                .filter(this::isKnown)
                .map(f -> f.name() + " = " + Values.written(f.type(), value(f)))
                .toList();
        throw failure(
                condition.span(),
                requirement.message(),
                "change the inputs" + (facts.isEmpty() ? "" : "; here " + String.join(", ", facts)),
                madeAt)
            .refusedBy(madeAt == null || isPart ? condition : null);
      }
    }
    checked = true;
    // Those results may have come from policies that went unchecked.
    remembered = null;
    return this;
  }

  /** The set or range of an input, as a message names it, if the input is outside it; else null. */
  private @Nullable String allowedIfOutside(Product.Input input) {
    Formula formula = input.formula();
    Formula low = input.low();
    Formula high = input.high();
    Product.InputSet set = input.set();
    if (set != null && fails(() -> number(set.condition()) != 0)) {
      return set.elements().stream()
          .flatMap(element -> Values.members(value(element)).stream())
          .map(member -> Values.element(formula.type(), member))
          .distinct()
          .collect(Collectors.joining(", ", "set {", "}"));
    }
    if (low != null
        && high != null
        && fails(() -> number(formula) >= number(low) && number(formula) <= number(high))) {
      Type type = formula.type();
      return "range " + Values.written(type, value(low)) + ".." + Values.written(type, value(high));
    }
    return null;
  }

  /** The value of a formula that has no parameters, and whose type is unboxed. */
  double number(Formula formula) {
    return (Double) value(formula);
  }

  private boolean isKnown(Formula formula) {
    ValueCache cache =
        formula.owner().equals(product) && formula.definition().parameters().isEmpty()
            ? caches[formula.slot()]
            : null;
    return cache != null && cache.states[0] == ValueCache.KNOWN;
  }

  /** A condition on an input that was not given is passed over: using that input fails anyway. */
  private static boolean fails(BooleanSupplier condition) {
    try {
      return !condition.getAsBoolean();
    } catch (EvaluationException e) {
      if (e.missingInput) {
        return false;
      }
      throw e;
    }
  }

  private static EvaluationException failure(
      Span span, String message, String help, @Nullable Span madeAt) {
    Diagnostic error = Diagnostic.error(span, message, help);
    return new EvaluationException(
        madeAt == null ? error : error.withNote(madeAt, "for this policy"), false);
  }

  /** The number that a series has already given at a step, or a scalar at 0; else NaN. */
  double known(Formula formula, double step) {
    ValueCache cache = caches[formula.slot()];
    if (cache == null || step != (int) step) {
      return Double.NaN;
    }
    long index = (long) step - cache.firstStep;
    return index >= 0
            && index < cache.states.length
            && cache.states[(int) index] == ValueCache.KNOWN
        ? cache.numbers[(int) index]
        : Double.NaN;
  }

  /** Gives a frame the cache and index of its result, if that is memoised. */
  void assignCache(Frame frame) {
    Formula formula = frame.formula;
    Formula.Definition definition = formula.definition();
    if (definition.timeline() != null) {
      Steps steps = steps(definition.timeline());
      double t = frame.numbers[0];
      if (t != (int) t) {
        t = Decimals.snap(t);
        frame.numbers[0] = t;
      }
      if (t == (int) t && t >= steps.first && t <= steps.high) {
        frame.cache = cache(formula, steps.high - steps.first + 1);
        frame.cache.firstStep = steps.first;
        frame.index = (int) t - steps.first;
      }
    } else if (definition.parameters().isEmpty()) {
      frame.cache = cache(formula, 1);
    } else if (formula.isRecursive() && formula.takesScalars()) {
      frame.cache = cache(formula, 1);
      frame.index = frame.cache.position(frame);
    }
  }

  /** The result of an earlier call like this one, which has no cache; NaN if none is remembered. */
  double recall(Frame frame) {
    RememberedCalls calls = remembered == null ? null : remembered[frame.formula.slot()];
    return calls == null ? Double.NaN : calls.result(frame);
  }

  /**
   * Remembers the result of a call that has no cache, if calls of its formula have proved costly.
   */
  void remember(Frame frame, long steps) {
    int slot = frame.formula.slot();
    RememberedCalls calls = remembered == null ? null : remembered[slot];
    if (calls == null && steps >= RememberedCalls.COSTLY && RememberedCalls.suits(frame.formula)) {
      calls = new RememberedCalls(frame.formula);
      remembered = remembered == null ? new RememberedCalls[caches.length] : remembered;
      remembered[slot] = calls;
    }
    if (calls != null) {
      calls.keep(frame, steps);
    }
  }

  private ValueCache cache(Formula formula, int size) {
    ValueCache cache = caches[formula.slot()];
    if (cache == null) {
      reserve(formula, size);
      cache = new ValueCache(size, formula.isUnboxed());
      caches[formula.slot()] = cache;
      double[] values = compiled == null ? null : compiled.remove(formula);
      if (values != null) {
        keep(formula, values);
      }
    }
    return cache;
  }

  /** Counts more cached values of a formula, each the size of a number, towards the limit. */
  void reserve(Formula formula, int values) {
    if (cachedValues + values > MOST_VALUES) {
      throw failure(
              formula.span(),
              "with `" + formula.name() + "`, this policy would hold more than 12,000,000 values",
              formula.definition().timeline() != null
                  ? "shorten the timeline"
                  : "give its recursion a boundary clause that it is sure to reach",
              null)
          .pastLimit();
    }
    cachedValues += values;
  }

  private Steps steps(Timeline timeline) {
    Steps steps = timelines[timeline.slot()];
    if (steps == null) {
      double low = end(timeline.low());
      double high = end(timeline.high());
      boolean whole = low == (int) low && high == (int) high;
      if (!whole || high - low >= LONGEST_TIMELINE) {
        throw failure(
            timeline.span(),
            "the timeline `%s` would run from %s to %s"
                .formatted(timeline.name(), Numbers.exact(low), Numbers.exact(high)),
            "it takes whole steps, and at most 1,000,000 of them",
            null);
      }
      steps = new Steps();
      steps.first = (int) low;
      steps.high = (int) high;
      steps.ended = timeline.until() == null;
      steps.reached = steps.ended ? steps.high : steps.first;
      timelines[timeline.slot()] = steps;
    }
    return steps;
  }

  /** An end of a timeline, rounded to 15 significant digits. */
  private double end(Formula bound) {
    double given = number(bound);
    double end = Decimals.snap(given);
    if (end != given && !quiet) {
      stack.interpreter.warn(
          Diagnostic.warning(
              WarningKind.INEXACT_TERM,
              bound.span(),
              "this end of the timeline is whole to 15 digits but not exactly, so a comparison"
                  + " of a step with it, such as `t == n`, can fail",
              "apply `round` where it is worked out, or declare it `integer`"));
    }
    return end;
  }

  /** Whether t is a step of the timeline, asking {@code until} only of the steps before it. */
  boolean holds(Timeline timeline, double t) {
    Steps steps = steps(timeline);
    if (t != (int) t || t < steps.first || t > steps.high) {
      return false;
    }
    while (timeline.until() != null && !steps.ended && steps.reached < t) {
      int step = steps.reached;
      if (at(timeline.until(), step).number != 0) {
        steps.ended = true;
      } else {
        steps.reached = Math.max(steps.reached, step + 1);
      }
    }
    return t <= steps.reached;
  }

  /** Whether t lies before the first step of the timeline or after its last. */
  boolean isBeyond(Timeline timeline, double t) {
    return t < first(timeline) || !holds(timeline, Math.ceil(t));
  }

  String describe(Timeline timeline) {
    Steps steps = steps(timeline);
    return timeline.name()
        + " in "
        + steps.first
        + ".."
        + (steps.ended ? steps.reached : steps.high);
  }
}
