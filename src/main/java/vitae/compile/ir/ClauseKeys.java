package vitae.compile.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import vitae.data.NearKeys;
import vitae.eval.NearKeyWarnings;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Type;

/**
 * Passes the interpreter each text argument that may nearly match one of a formula's clauses, so
 * that it gives the same warning as it would without compiled code.
 */
record ClauseKeys(PartialEvaluator evaluator, Formula formula) {
  private static final int MAX_NEAR_MISSES = 16;

  /** A condition that is always true, and makes those calls when it is computed. */
  IrNode shown(List<SymbolicValue> arguments) {
    IrBuilder ir = evaluator.ir;
    IrNode shown = ir.yes;
    for (Map.Entry<Integer, NearKeys> known : NearKeyWarnings.keysOf(formula).entrySet()) {
      IrNode key = (IrNode) arguments.get(known.getKey());
      StringPool strings = evaluator.strings;
      IrNode near =
          ir.both(
              compare(Operator.AT_LEAST, key, strings.firstSpare()),
              compare(Operator.LESS, key, strings.size()));
      for (int code : strings.nearMisses(known.getValue()).limit(MAX_NEAR_MISSES).toArray()) {
        near = ir.choice(compare(Operator.EQUAL, key, code), ir.yes, near);
      }
      if (!near.equals(ir.no)) {
        SymbolicValue asked =
            evaluator.calls.call(probe(known.getKey()), evaluator.files, List.of(key));
        shown = ir.both(shown, ir.finite(ir.choice(near, (IrNode) asked, ir.no)));
      }
    }
    return shown;
  }

  private IrNode compare(Operator operator, IrNode key, int code) {
    return evaluator.simplifier.holds(operator, key, evaluator.ir.constant(code));
  }

  /** The formula with just one parameter, the same texts in its clauses, and always 0. */
  private Formula probe(int slot) {
    Node zero = new Node.Constant(formula.span(), Type.NUMBER, 0);
    List<Formula.Clause> clauses = new ArrayList<>();
    for (Formula.Clause clause : formula.definition().clauses()) {
      for (Formula.Point point : clause.points()) {
        if (point.slot() == slot && point.value() instanceof Node.Text text) {
          clauses.add(new Formula.Clause(clause.span(), List.of(new Formula.Point(0, text)), zero));
        }
      }
    }
    clauses.add(new Formula.Clause(formula.span(), List.of(), zero));
    Formula probe =
        new Product(formula.span(), "", "", true).add(formula.span(), formula.name(), "");
    List<Formula.Parameter> parameter = List.of(formula.definition().parameters().get(slot));
    probe.define(new Formula.Definition(parameter, Type.NUMBER, clauses, 1, null));
    return probe;
  }
}
