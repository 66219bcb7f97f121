package vitae.fuzz;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.book.IdentifiedBatch;
import vitae.book.PolicyFile;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.compile.ir.ValuationTask;
import vitae.data.DataSource;
import vitae.model.Program;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Reads a fuzzed file as a book of policies, for a product with an input of each type. */
final class PolicyTrials {
  private static final String PRODUCT =
      """
      enum sex { M, F }
      product p {
        input age: age = 40
        input sex: sex = M
        input smoker: boolean = false
        input issued: date = 2026-01-01
        input plan: text = "A"
        input sum_insured: money = 1
        cover = sum_insured
      }
      """;

  private static final Program PROGRAM =
      Checker.check(
          new CheckRequest(
              Syntax.parse(new Source("p.vitae", Path.of("."), PRODUCT)),
              null,
              Map.of(),
              List.of(),
              List.of(),
              null,
              Storage.disk()));

  private PolicyTrials() {}

  static void read(String name, byte[] bytes) {
    if (PROGRAM.hasErrors()) {
      throw new AssertionError(PROGRAM.diagnostics());
    }
    Trials.attempt(() -> readAll(new DataSource(Path.of(name), bytes)));
  }

  private static void readAll(DataSource source) {
    try (PolicyFile file =
        new PolicyFile(source, Trials.PLAIN, PROGRAM.scope(), Set.of(), List.of())) {
      ValuationTask task = new ValuationTask(PROGRAM, file.given(), List.of(), List.of());
      IdentifiedBatch rows;
      do {
        rows = new IdentifiedBatch(task, 64);
        file.fill(rows);
      } while (rows.batch().isFull());
    }
  }
}
