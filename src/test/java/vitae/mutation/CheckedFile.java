package vitae.mutation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.warnings.UnusedNames;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** A file with all that {@code vitae check} says of it. */
record CheckedFile(Program program, List<Diagnostic> diagnostics) {
  /** The most steps for one policy. */
  private static final long STEPS = 20_000_000;

  static CheckedFile of(Source source) {
    CheckRequest request =
        new CheckRequest(
            Syntax.parse(source), null, Map.of(), List.of(), List.of(), null, Storage.disk());
    Program program = Checker.check(request);
    List<Diagnostic> diagnostics = new ArrayList<>(program.diagnostics());
    if (!program.hasErrors()) {
      diagnostics.addAll(UnusedNames.find(request, program, List::of));
      try {
        new Session(program, diagnostics::add).verify();
      } catch (EvaluationException e) {
        diagnostics.add(e.diagnostic());
      }
    }
    return new CheckedFile(program, diagnostics);
  }

  boolean isRefused() {
    return diagnostics.stream().anyMatch(Diagnostic::isError);
  }

  /** The names of the warnings that it draws more often than the original does. */
  List<String> newWarnings(CheckedFile original) {
    List<String> names = new ArrayList<>(warnings());
    original.warnings().forEach(names::remove);
    return names;
  }

  private List<String> warnings() {
    return diagnostics.stream().filter(d -> !d.isError()).map(d -> d.kind().id()).toList();
  }

  /**
   * The outputs of each product whose inputs all have defaults. Series are whole, unless the file
   * has a model of states, which is slow: then they stop after three steps.
   *
   * @throws EvaluationException if one cannot be worked out
   */
  Map<String, Object> results() {
    boolean slow =
        program.files().formulas().stream().anyMatch(f -> f.type() instanceof Type.States);
    Session session = new Session(program, warning -> {});
    Map<String, Object> results = new LinkedHashMap<>();
    for (Product product : program.products()) {
      if (product.inputs().stream().anyMatch(i -> i.formula().definition().clauses().isEmpty())) {
        continue;
      }
      session.allow(STEPS);
      Policy policy = session.policy(product, Map.of(), true);
      for (Product.Output output : product.outputs()) {
        String name = product.name() + "." + output.name();
        Formula formula = output.formula();
        Timeline timeline = formula.definition().timeline();
        if (timeline == null) {
          results.put(name, policy.value(formula));
        } else {
          int first = policy.first(timeline);
          int last = slow ? Math.min(first + 2, policy.last(timeline)) : policy.last(timeline);
          for (int t = first; t <= last; t++) {
            results.put(name + "(" + t + ")", policy.value(formula, t));
          }
        }
      }
    }
    return results;
  }
}
