package vitae.book.passes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.check.dependencies.Reachable;
import vitae.eval.BookQuery;
import vitae.eval.Detached;
import vitae.eval.Detached.FormulaUse;
import vitae.eval.Detached.GivenInputs;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.TestCase;

/** The formulas that a session is working out, and those that it is likely to be asked for next. */
final class LikelyUses {
  private LikelyUses() {}

  static List<FormulaUse> of(BookQuery query) {
    Program program = query.program();
    List<FormulaUse> uses = new ArrayList<>(query.callers());
    if (uses.isEmpty()) {
      return uses;
    }
    FormulaUse outermost = uses.get(uses.size() - 1);
    GivenInputs asked = outermost.policy();
    if (outermost.formula().definition().timeline() != null) {
      uses.add(atEveryStep(outermost.formula(), asked));
    }
    List<Formula> likely = new ArrayList<>(Reachable.checks(asked.product()));
    likely.addAll(query.expected().isEmpty() ? usual(asked.product(), program) : query.expected());
    GivenInputs checked = new GivenInputs(asked.product(), asked.given(), true, asked.original());
    for (Formula formula : likely) {
      boolean isOwn = formula.owner().equals(asked.product());
      uses.add(atEveryStep(formula, isOwn ? checked : GivenInputs.none(formula.owner())));
      if (isOwn && query.valuesMany()) {
        uses.add(atEveryStep(formula, anyLike(asked, program)));
      }
    }
    return uses;
  }

  /** What a command asks of a product, or of a test and the others with it. */
  private static List<Formula> usual(Product asked, Program program) {
    if (asked.equals(program.scope())) {
      return program.expressions().isEmpty()
          ? asked.outputs().stream().map(Product.Output::formula).toList()
          : program.expressions();
    }
    List<Product> tests = program.tests().stream().map(TestCase::scope).toList();
    return tests.contains(asked)
        ? tests.stream().flatMap(test -> test.formulas().stream()).toList()
        : List.of();
  }

  /** Any policy of the same file: only the inputs that were set are known. */
  private static GivenInputs anyLike(GivenInputs policy, Program program) {
    Map<Formula, Object> given = new HashMap<>(policy.given());
    given.replaceAll(
        (input, value) -> program.settings().containsKey(input) ? value : Detached.UNKNOWN);
    return new GivenInputs(policy.product(), given, true, null);
  }

  private static FormulaUse atEveryStep(Formula formula, GivenInputs policy) {
    int count = formula.definition().parameters().size();
    return new FormulaUse(formula, policy, Collections.nCopies(count, Detached.UNKNOWN));
  }
}
