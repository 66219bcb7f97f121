package vitae.compile;

import java.util.List;
import vitae.compile.ir.TermPlanner;
import vitae.compile.ir.TermPlanner.Term;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/** Compiles what each policy of one product adds to some reductions over a book. Thread-safe. */
public final class TermCompiler {
  final Program program;
  final List<Term> terms;
  final SpecialisedCode code;

  /** Each policy gives the inputs {@code given}, and the terms refer to so many parameters. */
  public TermCompiler(
      Program program, Product product, List<Formula> given, List<Term> terms, int parameters) {
    TermPlanner planner = new TermPlanner(program, product, given, terms);
    this.program = program;
    this.terms = terms;
    this.code = new SpecialisedCode(planner.strings(), given, parameters, planner::plan);
  }

  /** Whether there is code for a batch, with these values of the parameters. */
  public boolean compiles(Batch batch, double[] parameters) {
    code.admit(batch.widened(parameters));
    return code.compiled() != null;
  }

  /** What is left to the interpreter, and why: a line for each formula. */
  public List<String> interpretedFormulas() {
    return code.interpretedFormulas(terms.get(0).node().span().text().replaceAll("\\s+", " "));
  }
}
