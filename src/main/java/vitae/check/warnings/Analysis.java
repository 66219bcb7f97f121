package vitae.check.warnings;

import java.util.List;
import vitae.check.periods.PeriodAnalysis;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.source.Diagnostic;

/** A search of a checked program for likely slips. */
@FunctionalInterface
public interface Analysis {
  /**
   * The warnings, in any order. The checker sorts them, and drops repeats and those that a comment
   * allows.
   *
   * @param program has no errors
   * @param formulas all of its formulas with their dependencies linked: those of every product,
   *     import and test, the settings and the extra expressions
   */
  List<Diagnostic> warnings(Program program, List<Formula> formulas);

  /** Every analysis that the checker runs. */
  static List<Analysis> all() {
    return List.of(
        // One to a line.
        PeriodAnalysis::diagnostics,
        (program, formulas) -> DateAsArithmetic.warnings(formulas),
        (program, formulas) -> MissingBrackets.warnings(formulas),
        (program, formulas) -> SwappedArguments.warnings(formulas),
        (program, formulas) -> SlowTotals.warnings(program),
        (program, formulas) -> UnchangedBooks.ofSettings(program),
        FundCalls::warnings,
        ValuationSlips::warnings,
        (program, formulas) -> RateScale.warnings(formulas, program.scope(), program.settings()));
  }
}
