package vitae.check.warnings;

import java.util.ArrayList;
import java.util.List;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Source;

/** The checks on how lives, terms and bases are used, which share one abstract evaluation. */
final class ValuationSlips {
  private ValuationSlips() {}

  static List<Diagnostic> warnings(Program program, List<Formula> formulas) {
    MixedBases bases = new MixedBases();
    OwnInterest interest = new OwnInterest();
    RepeatedLife lives = new RepeatedLife();
    RepricedStress stresses = new RepricedStress();
    FixedAge ages = new FixedAge();
    AbstractEvaluator evaluator =
        new AbstractEvaluator(List.of(bases, interest, lives, stresses, ages));
    List<Valuation> valuations = evaluator.evaluate(formulas);

    List<Diagnostic> warnings = elapsedTime(program.expressions(), valuations);
    warnings.addAll(RemainingTerm.warnings(valuations));
    warnings.addAll(new NumberAsAge().warnings(valuations));
    warnings.addAll(bases.warnings());
    warnings.addAll(interest.warnings(evaluator));
    warnings.addAll(lives.warnings());
    warnings.addAll(stresses.warnings());
    warnings.addAll(ages.warnings(formulas));
    warnings.removeIf(warning -> warning.span().source().isStandard());
    return warnings;
  }

  /** An expression typed at a prompt is judged by the files, but is no evidence against them. */
  private static List<Diagnostic> elapsedTime(List<Formula> typed, List<Valuation> valuations) {
    List<Valuation> inFiles =
        valuations.stream().filter(valuation -> !typed.contains(valuation.site.formula())).toList();
    List<Diagnostic> warnings = new ArrayList<>(ElapsedTime.warnings(inFiles));
    if (inFiles.size() < valuations.size()) {
      List<Source> prompts = typed.stream().map(formula -> formula.span().source()).toList();
      ElapsedTime.warnings(valuations).stream()
          .filter(warning -> prompts.contains(warning.span().source()))
          .forEach(warnings::add);
    }
    return warnings;
  }
}
