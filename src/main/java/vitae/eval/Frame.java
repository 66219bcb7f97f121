package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Lexeme;

/** One use of a formula: its policy, the slots of its arguments and variables, and its caller. */
final class Frame {
  private static final int CALLERS_SHOWN = 4;
  private static final int FURTHER_SHOWN = 20;

  final Formula formula;
  final Policy policy;
  final double[] numbers;
  private @Nullable Object @Nullable [] objects;

  @Nullable Frame caller;
  Span calledAt;

  /** The cache of the result, if it is memoised. */
  @Nullable ValueCache cache;

  int index;

  /** The code of its formula, if the caller has that at hand. */
  @Nullable FormulaCode code;

  /** The count of steps when it was called, and whether it is on the Java stack. */
  long startedAt;

  boolean running;

  /** How many of its reductions over computed sets are under way. */
  int setReductions;

  /** The result, according to the formula's type. */
  double number;

  @Nullable Object object;

  /** Whether a {@code solve} in this frame is only trying a value. */
  boolean trial;

  @Nullable EvaluationListener listener;

  Frame(Formula formula, Policy policy, Span calledAt) {
    this(formula, policy, calledAt, formula.definition().slots());
  }

  Frame(Formula formula, Policy policy, Span calledAt, int slots) {
    this.formula = formula;
    this.policy = policy;
    this.calledAt = calledAt;
    this.numbers = new double[slots];
  }

  Frame copy() {
    Frame copy = new Frame(formula, policy, calledAt, numbers.length);
    System.arraycopy(numbers, 0, copy.numbers, 0, numbers.length);
    copy.objects = objects == null ? null : objects.clone();
    copy.caller = caller;
    copy.trial = trial;
    return copy;
  }

  /** A copy for another policy, with each value that is not a number replaced. */
  Frame copy(Policy other, UnaryOperator<Object> replacement) {
    Frame copy = new Frame(formula, other, calledAt, numbers.length);
    System.arraycopy(numbers, 0, copy.numbers, 0, numbers.length);
    for (int slot = 0; objects != null && slot < objects.length; slot++) {
      Object value = objects[slot];
      if (value != null) {
        copy.set(slot, replacement.apply(value));
      }
    }
    copy.caller = caller;
    copy.trial = trial;
    return copy;
  }

  Object get(int slot, Type type) {
    return type.unboxed()
        ? Double.valueOf(numbers[slot])
        : requireNonNull(requireNonNull(objects)[slot]);
  }

  void set(int slot, Object value) {
    if (value instanceof Double x) {
      numbers[slot] = x;
      return;
    }
    if (objects == null) {
      objects = new Object[numbers.length];
    }
    objects[slot] = value;
  }

  Object result() {
    return formula.isUnboxed() ? Double.valueOf(number) : requireNonNull(object);
  }

  /** An error at a place in this formula, with its arguments and the nearest callers. */
  EvaluationException fail(Span span, String message, String help) {
    // A formula with no name of its own is called by its text, which the error shows anyway.
    boolean bare =
        formula.origin() == Formula.Origin.EXPRESSION
            && formula.name().equals(formula.span().text())
            && !Lexeme.isPath(formula.span());
    Diagnostic error =
        Diagnostic.error(span, bare ? message : message + ", in `" + this + "`", help);
    Frame callee = this;
    for (int k = 0; k < CALLERS_SHOWN && callee.caller != null; k++) {
      // An output is a formula of the same name as the one it shows.
      if (!callee.toString().equals(callee.caller.toString())) {
        error =
            error.withNote(
                callee.calledAt, "`" + callee + "` is needed by `" + callee.caller + "`");
      }
      callee = callee.caller;
    }
    Set<String> further = new LinkedHashSet<>();
    Span outermost = callee.calledAt;
    for (; callee.caller != null; callee = callee.caller) {
      further.add("`" + callee.caller.formula.name() + "`");
      outermost = callee.calledAt;
    }
    if (!further.isEmpty()) {
      error =
          error.withNote(
              outermost,
              "and that, in turn, by "
                  + String.join(", ", further.stream().limit(FURTHER_SHOWN).toList()));
    }
    return new EvaluationException(error, false);
  }

  /** As in {@code reserve(t = 3)}. */
  @Override
  public String toString() {
    List<String> arguments = new ArrayList<>();
    for (Formula.Parameter parameter : formula.definition().parameters()) {
      arguments.add(
          parameter.name()
              + " = "
              + Values.text(parameter.type(), get(arguments.size(), parameter.type())));
    }
    return formula.name() + (arguments.isEmpty() ? "" : "(" + String.join(", ", arguments) + ")");
  }
}
