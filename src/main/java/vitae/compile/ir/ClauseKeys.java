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
record ClauseKeys(PartialEvaluator translator, Formula formula) {
  private static final int MOST_OWN_TEXTS = 16;

  /** A condition that is always true, and makes those calls when it is computed. */
  IrNode shown(List<SymbolicValue> arguments) {
    IrBuilder terms = translator.terms;
    IrNode shown = terms.yes;
    for (Map.Entry<Integer, NearKeys> known : NearKeyWarnings.keysOf(formula).entrySet()) {
      IrNode key = (IrNode) arguments.get(known.getKey());
      StringPool vocabulary = translator.vocabulary;
      IrNode near =
          terms.both(
              compare(Operator.AT_LEAST, key, vocabulary.firstSpare()),
              compare(Operator.LESS, key, vocabulary.size()));
      for (int code : vocabulary.nearMisses(known.getValue()).limit(MOST_OWN_TEXTS).toArray()) {
        near = terms.choice(compare(Operator.EQUAL, key, code), terms.yes, near);
      }
      if (!near.equals(terms.no)) {
        SymbolicValue asked =
            translator.sites.call(probe(known.getKey()), translator.files, List.of(key));
        shown = terms.both(shown, terms.finite(terms.choice(near, (IrNode) asked, terms.no)));
      }
    }
    return shown;
  }

  private IrNode compare(Operator operator, IrNode key, int code) {
    return translator.algebra.holds(operator, key, translator.terms.constant(code));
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
