package vitae.eval;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import vitae.check.model.Formula;
import vitae.check.model.Program;
import vitae.check.model.TestCase;
import vitae.check.model.Type;
import vitae.source.Diagnostic;

/** Runs a program that has no errors. Its policies share the bases of the files. For one thread. */
public final class Session {
  private final Program program;
  private final Evaluator evaluator;

  /** Each distinct warning is passed on once. */
  public Session(Program program, Consumer<Diagnostic> warnings) {
    Set<Diagnostic> seen = new HashSet<>();
    this.program = program;
    this.evaluator =
        new Evaluator(
            program.files(),
            warning -> {
              if (seen.add(warning)) {
                warnings.accept(warning);
              }
            });
  }

  /** A policy of the program's scope, with its settings. */
  public Policy start() {
    if (program.scope().isFiles()) {
      return evaluator.files;
    }
    Map<Formula, Object> inputs = new HashMap<>();
    program.settings().forEach((input, value) -> inputs.put(input, evaluator.files.value(value)));
    return new Policy(evaluator.recursion, program.scope(), inputs).check(null);
  }

  /** Builds each mortality and basis declared outside a product, so that a bad one is refused. */
  public void verify() {
    for (Formula formula : program.files().formulas()) {
      if (formula.definition().parameters().isEmpty()
          && (formula.type() == Type.Simple.BASIS || formula.type() == Type.Simple.MORTALITY)) {
        evaluator.files.value(formula);
      }
    }
  }

  public TestResult run(TestCase test) {
    return TestRun.of(evaluator, test);
  }
}
