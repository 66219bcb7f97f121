package vitae.eval;

import static vitae.source.Numbers.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import vitae.check.model.Formula;
import vitae.check.model.Node;
import vitae.check.model.TestCase;
import vitae.source.Diagnostic;

/** Tries every expectation of a test. */
final class TestRun {
  private static final int KEYS_SHOWN = 5;

  private final Evaluator evaluator;
  private final Policy scope;
  private final List<Diagnostic> failures = new ArrayList<>();
  private int figures;

  private TestRun(Evaluator evaluator, TestCase test) {
    this.evaluator = evaluator;
    this.scope = new Policy(evaluator.recursion, test.scope(), Map.of());
  }

  static TestResult of(Evaluator evaluator, TestCase test) {
    TestRun run = new TestRun(evaluator, test);
    for (TestCase.Expectation expectation : test.expectations()) {
      try {
        run.check(expectation);
      } catch (EvaluationException e) {
        run.failures.add(e.diagnostic());
      }
    }
    return new TestResult(test, run.figures, run.failures);
  }

  private double number(Formula formula) {
    return (Double) scope.value(formula);
  }

  private void check(TestCase.Expectation expectation) {
    List<String> faults = new ArrayList<>();
    if (expectation instanceof TestCase.Holds holds) {
      figures++;
      if (number(holds.condition()) == 0) {
        faults.add("expected true, but it is false" + sides(holds.condition()));
      }
    } else if (expectation instanceof TestCase.Near near) {
      compare("", number(near.actual()), number(near.expected()), number(near.tolerance()), faults);
    } else if (expectation instanceof TestCase.Matches matches) {
      for (TestCase.Figure figure : matches.figures()) {
        compare(
            "at " + exact(figure.key()) + ", ",
            (Double) scope.value(matches.actual(), figure.key()),
            figure.value(),
            matches.tolerance() == null ? figure.halfUnit() : number(matches.tolerance()),
            faults);
      }
    }
    if (!faults.isEmpty()) {
      String more =
          faults.size() > KEYS_SHOWN ? "\n  and " + (faults.size() - KEYS_SHOWN) + " more" : "";
      failures.add(
          Diagnostic.error(
                  expectation.span(),
                  String.join("\n  ", faults.subList(0, Math.min(KEYS_SHOWN, faults.size())))
                      + more)
              .withHelp("correct the product or the expected figure"));
    }
  }

  /** An exact tie, such as 67.5 printed as 68, passes despite rounding in its last bits. */
  private void compare(
      String place, double actual, double expected, double tolerance, List<String> faults) {
    figures++;
    if (Math.abs(actual - expected)
        > tolerance + Math.min(8 * Math.ulp(expected), 1e-6 * tolerance)) {
      faults.add(
          place
              + "expected "
              + exact(expected)
              + " within "
              + exact(tolerance)
              + ", but got "
              + exact(actual)
              + " (a difference of "
              + exact(actual - expected)
              + ")");
    }
  }

  private String sides(Formula condition) {
    if (!(condition.definition().clauses().get(0).body() instanceof Node.Operation comparison)
        || comparison.operands().size() != 2) {
      return "";
    }
    Frame frame = new Frame(condition, scope, condition.span());
    List<String> sides =
        comparison.operands().stream()
            .map(
                side ->
                    Values.text(
                        side.type(), evaluator.recursion.drive(() -> evaluator.value(side, frame))))
            .toList();
    return ": " + String.join(" " + comparison.operator().symbol() + " ", sides);
  }
}
