package vitae.eval;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;

/** The {@link NumberCode} of a formula's last clause, made once it has been used a few times. */
final class FormulaCode {
  private static final int USES_WITHOUT_CODE = 3;

  private final Interpreter interpreter;
  private final @Nullable Node last;

  /** Whether the last clause applies to all arguments. */
  private final boolean alwaysApplies;

  private @Nullable NumberCode code;
  private int uses;

  FormulaCode(Formula formula, Interpreter interpreter) {
    List<Formula.Clause> clauses = formula.definition().clauses();
    this.interpreter = interpreter;
    this.last = clauses.isEmpty() ? null : clauses.get(clauses.size() - 1).body();
    this.alwaysApplies =
        clauses.size() == 1
            && clauses.get(0).points().isEmpty()
            && formula.definition().timeline() == null;
  }

  /** The result of a call that has no listener and whose conditions are not recorded. */
  @SuppressWarnings("ReferenceEquality") // One place in the program, not a like expression.
  double value(Frame frame) {
    if (code != null && alwaysApplies) {
      return code.value(frame);
    }
    Node body = interpreter.stack.clause(frame).body();
    if (body != last || (code == null && uses++ < USES_WITHOUT_CODE)) {
      return interpreter.number(body, frame);
    }
    if (code == null) {
      code = NumberCode.of(body, interpreter);
    }
    return code.value(frame);
  }
}
