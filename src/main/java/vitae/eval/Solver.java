package vitae.eval;

import static vitae.source.Numbers.exact;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Evaluates {@code solve}. Input ranges, requirements and warnings apply to the answer, but not to
 * the trials.
 */
final class Solver {
  private static final MathContext SHOWN = new MathContext(8);

  private final Interpreter interpreter;
  private final Consumer<Diagnostic> warnings;
  private final IdentityHashMap<Node.Solve, Roots> methods = new IdentityHashMap<>();

  /** For each {@code solve}, the places where a second answer has been warned of. */
  private final Map<Span, Set<Span>> reported = new HashMap<>();

  /** How many times a second answer has been seen, outside trials. */
  int rivals;

  Solver(Interpreter interpreter, Consumer<Diagnostic> warnings) {
    this.interpreter = interpreter;
    this.warnings = warnings;
  }

  /** The condition, or the left side less the right, at values of the unknown. */
  private final class Trials implements DoubleUnaryOperator {
    private final Node.Solve node;
    private final Frame frame;
    private final int cost;
    private @Nullable EvaluationException firstFailure;
    private @Nullable EvaluationException lastFailure;
    private boolean defined;
    private boolean reachesAbove;
    private boolean reachesBelow;

    Trials(Node.Solve node, Frame frame) {
      this.node = node;
      this.frame = frame;
      this.cost = CallStack.CALL + interpreter.stack.cost(node.condition());
      frame.trial = true;
    }

    @Override
    public double applyAsDouble(double x) {
      try {
        double y = interpreter.stack.trampoline(() -> evaluate(x));
        defined = true;
        reachesAbove |= y >= 0;
        reachesBelow |= y <= 0;
        return Double.isFinite(y) ? y : Double.NaN;
      } catch (EvaluationException e) {
        if (e.isPastLimit()) {
          throw e;
        }
        firstFailure = firstFailure == null ? e : firstFailure;
        lastFailure = e;
        return Double.NaN;
      }
    }

    private double evaluate(double x) {
      interpreter.stack.charge(cost, frame, node.span());
      frame.numbers[node.slot()] = x;
      List<Node> sides = node.condition().children();
      return node.least()
          ? interpreter.number(node.condition(), frame)
          : interpreter.number(sides.get(0), frame) - interpreter.number(sides.get(1), frame);
    }
  }

  double solve(Node.Solve node, Frame frame) {
    double low =
        node.low() == null ? Double.NEGATIVE_INFINITY : interpreter.number(node.low(), frame);
    double high =
        node.high() == null ? Double.POSITIVE_INFINITY : interpreter.number(node.high(), frame);
    if (low > high) {
      throw frame.fail(
          node.span(),
          "the range " + exact(low) + ".." + exact(high) + " is empty",
          "write the lower bound first");
    }
    Roots roots = methods.computeIfAbsent(node, Roots::of);
    // In a linear equation, nothing that can warn depends on the unknown.
    Trials trials = new Trials(node, roots.linear() ? frame.copy() : TrialCopies.of(frame));
    Roots.Answer answer = roots.find(trials, low, high);
    if (Double.isNaN(answer.value())) {
      EvaluationException failure =
          answer.skipped() ? trials.lastFailure : trials.defined ? null : trials.firstFailure;
      throw failure != null ? failure : unsolved(roots, trials, frame, low, high);
    }
    frame.numbers[node.slot()] = answer.value();
    interpreter.number(node.condition(), frame);
    if (answer.hasRival() && !frame.policy.isQuiet()) {
      rivals++;
      warnOfSecondAnswer(node, roots, frame, answer);
    }
    return answer.value() + 0.0;
  }

  /** Whether the {@code solve} at this place has warned of a rival answer. */
  boolean hasWarned(Span solve) {
    return reported.containsKey(solve);
  }

  private static EvaluationException unsolved(
      Roots roots, Trials trials, Frame frame, double low, double high) {
    Node.Solve node = trials.node;
    String range = Double.isFinite(low) ? " in " + exact(low) + ".." + exact(high) : "";
    String sought = "value of `" + node.unknown() + "`" + range;
    if (node.least()) {
      return frame.fail(
          node.span(),
          "`solve` finds no %s%s that meets the condition"
              .formatted(roots.whole() ? "whole " : "", sought),
          "raise the upper bound");
    }
    boolean rate = roots.staysAboveTotalLoss(low);
    boolean oneSided = trials.reachesAbove != trials.reachesBelow && !roots.linear();
    String cause =
        oneSided
            ? ": `%s` is %s `%s` at every %s tried"
                .formatted(
                    side(node, 0),
                    trials.reachesAbove ? "above" : "below",
                    side(node, 1),
                    rate ? "rate" : "value")
            : "";
    String help =
        isInLibrary(node.span())
            ? "no such "
                + (rate ? "rate" : "value")
                + " exists for these inputs; change them, or see the other results with `vitae eval"
                + " -e NAME`"
            : rate && roots.linear()
                ? "check the equation; a rate of -100% or less needs a range that starts below"
                    + " -100%"
                : oneSided
                    ? "check the equation and its inputs, or give another range with `in low..high`"
                    : "check the equation, or give a range with `in low..high`; for a side that"
                        + " jumps, use `solve least`";
    return frame.fail(
        node.span(),
        "`solve` finds no "
            + (rate ? "rate above -100%" + range : (roots.whole() ? "whole " : "single ") + sought)
            + " that is a root of the equation"
            + cause,
        help);
  }

  private static String side(Node.Solve node, int index) {
    String text = node.condition().children().get(index).span().text().replaceAll("\\s+", " ");
    return text.length() <= 60 ? text : text.substring(0, 57) + "...";
  }

  /** Warns once for each place. For a {@code solve} of the library, that is the user's call. */
  private void warnOfSecondAnswer(Node.Solve node, Roots roots, Frame frame, Roots.Answer answer) {
    Span place = node.span();
    for (Frame user = frame; user != null && isInLibrary(place); user = user.caller) {
      place = isInLibrary(user.calledAt) ? place : user.calledAt;
    }
    if (!reported.computeIfAbsent(node.span(), span -> new HashSet<>()).add(place)) {
      return;
    }
    String given = shown(answer.value(), roots);
    String rival = shown(answer.rival(), roots);
    String subject = isInLibrary(node.span()) ? "`" + frame.formula.name() + "`" : "`solve`";
    String message =
        node.least()
            ? "the condition of %s does not stay true: it holds at %s, which is given, but not at"
                + " %s"
            : "the equation has more than one root: %s gives %s, but %s is a root too";
    String help =
        node.least()
            ? "a lower value may have been missed; narrow the range, or use `first(... where ...)`"
                + " to try each value"
            : "to choose a root, use `solve` with a range `in low..high` that holds no other";
    Diagnostic warning =
        Diagnostic.warning(
            WarningKind.SEVERAL_ROOTS, place, message.formatted(subject, given, rival), help);
    warnings.accept(
        place.equals(node.span()) ? warning : warning.withNote(node.span(), "solved here"));
  }

  private static boolean isInLibrary(Span span) {
    return span.source().isStandard();
  }

  private static String shown(double x, Roots roots) {
    if (roots.whole()) {
      return exact(x);
    }
    BigDecimal rounded = new BigDecimal(x, SHOWN);
    return roots.rate()
        ? exact(rounded.movePointRight(2).doubleValue()) + "%"
        : exact(rounded.doubleValue());
  }
}
