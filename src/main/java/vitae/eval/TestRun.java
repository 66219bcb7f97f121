package vitae.eval;

import static vitae.source.Numbers.exact;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Reduction;
import vitae.model.TestCase;
import vitae.model.Type;
import vitae.source.Diagnostic;

/** Tries every expectation of a test. */
final class TestRun {
  private static final int KEYS_SHOWN = 5;

  private final Interpreter interpreter;
  private final Policy scope;
  private final List<Diagnostic> failures = new ArrayList<>();
  private int figures;

  private TestRun(Interpreter interpreter, TestCase test) {
    this.interpreter = interpreter;
    this.scope = new Policy(interpreter.stack, test.scope(), Map.of());
  }

  static TestResult of(Interpreter interpreter, TestCase test) {
    TestRun run = new TestRun(interpreter, test);
    for (TestCase.Expectation expectation : test.expectations()) {
      try {
        run.check(expectation);
      } catch (EvaluationException e) {
        run.failures.add(e.diagnostic());
      }
    }
    return new TestResult(test, run.figures, run.failures);
  }

  private void check(TestCase.Expectation expectation) {
    List<String> mismatches = new ArrayList<>();
    if (expectation instanceof TestCase.Holds holds) {
      figures++;
      if (scope.number(holds.condition()) == 0) {
        Formula condition = holds.condition();
        String reason =
            reason(
                condition.definition().clauses().get(0).body(),
                new Frame(condition, scope, condition.span()));
        mismatches.add("expected true, but it is false" + (reason.isEmpty() ? "" : ": " + reason));
      }
    } else if (expectation instanceof TestCase.Near near) {
      compare(
          "",
          scope.number(near.actual()),
          scope.number(near.expected()),
          scope.number(near.tolerance()),
          mismatches);
    } else if (expectation instanceof TestCase.Matches matches) {
      for (TestCase.Figure figure : matches.figures()) {
        compare(
            "at " + exact(figure.key()) + ", ",
            (Double) scope.value(matches.actual(), figure.key()),
            figure.value(),
            matches.tolerance() == null ? figure.halfUnit() : scope.number(matches.tolerance()),
            mismatches);
      }
    }
    if (!mismatches.isEmpty()) {
      String more =
          mismatches.size() > KEYS_SHOWN
              ? "\n  and " + (mismatches.size() - KEYS_SHOWN) + " more"
              : "";
      failures.add(
          Diagnostic.error(
              expectation.span(),
              String.join("\n  ", mismatches.subList(0, Math.min(KEYS_SHOWN, mismatches.size())))
                  + more,
              "correct the product or the expected figure"));
    }
  }

  /** An exact tie, such as 67.5 printed as 68, passes despite rounding in its last bits. */
  private void compare(
      String place, double actual, double expected, double tolerance, List<String> mismatches) {
    figures++;
    if (Math.abs(actual - expected)
        > tolerance + Math.min(8 * Math.ulp(expected), 1e-6 * tolerance)) {
      mismatches.add(
          place
              + "expected "
              + exact(expected)
              + " within "
              + exact(tolerance)
              + ", but got "
              + exact(actual)
              + difference(actual, expected));
    }
  }

  /** To six digits, which leaves out the noise of subtraction. */
  private static String difference(double actual, double expected) {
    BigDecimal gap =
        BigDecimal.valueOf(actual).subtract(BigDecimal.valueOf(expected), new MathContext(6));
    return " (a difference of " + exact(gap.doubleValue()) + ")";
  }

  /** The comparison that makes a condition false, with its values; empty if there is none. */
  private String reason(Node condition, Frame frame) {
    if (condition instanceof Node.If choice) {
      Node taken = value(choice.condition(), frame).equals(0.0) ? choice.no() : choice.yes();
      // The left side of `a and b` is the condition of a choice that ends in a constant.
      boolean leftFails = taken instanceof Node.Constant && taken.equals(choice.no());
      return reason(leftFails ? choice.condition() : taken, frame);
    }
    if (condition instanceof Node.Loop loop && loop.reduction() == Reduction.ALL) {
      // The loop stops at the first failure, and leaves its variable there.
      value(loop, frame);
      String place =
          variable(loop.body(), loop.slot())
              .findFirst()
              .map(
                  local ->
                      "at " + local.name() + " = " + Values.text(local.type(), value(local, frame)))
              .orElse("");
      String inner = reason(loop.body(), frame);
      return place + (place.isEmpty() || inner.isEmpty() ? "" : ", ") + inner;
    }
    if (!(condition instanceof Node.Operation comparison) || comparison.operands().size() != 2) {
      return "";
    }
    Node left = comparison.operands().get(0);
    Node right = comparison.operands().get(1);
    Object actual = value(left, frame);
    Object expected = value(right, frame);
    return String.join(
            " ",
            Values.text(left.type(), actual),
            comparison.operator().symbol(),
            Values.text(right.type(), expected))
        + (left.type() instanceof Type.Quantity
            ? difference((Double) actual, (Double) expected)
            : "");
  }

  private static Stream<Node.Local> variable(Node node, int slot) {
    return node.descendants()
        .filter(Node.Local.class::isInstance)
        .map(Node.Local.class::cast)
        .filter(local -> local.slot() == slot);
  }

  private Object value(Node node, Frame frame) {
    return interpreter.stack.trampoline(() -> interpreter.value(node, frame));
  }
}
