package vitae.check.warnings;

import java.util.ArrayList;
import java.util.List;
import vitae.model.Formula;
import vitae.source.Diagnostic;

/** The checks on how lives, terms and bases are used, which share one abstract evaluation. */
final class ValuationSlips {
  private ValuationSlips() {}

  static List<Diagnostic> warnings(List<Formula> formulas) {
    MixedBases bases = new MixedBases();
    OwnInterest interest = new OwnInterest();
    RepeatedLife lives = new RepeatedLife();
    RepricedStress stresses = new RepricedStress();
    FixedAge ages = new FixedAge();
    AbstractEvaluator evaluator =
        new AbstractEvaluator(List.of(bases, interest, lives, stresses, ages));
    List<Valuation> valuations = evaluator.evaluate(formulas);

    List<Diagnostic> warnings = new ArrayList<>(ElapsedTime.warnings(valuations));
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
}
