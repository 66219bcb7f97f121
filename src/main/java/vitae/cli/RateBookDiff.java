package vitae.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import vitae.book.BookRunner;
import vitae.book.Grid;
import vitae.book.GridKey;
import vitae.check.CheckRequest;
import vitae.compile.KernelCompiler;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.WarningKind;
import vitae.tools.diff.Attribution;
import vitae.tools.diff.Changes;
import vitae.tools.diff.OutputValue;
import vitae.tools.diff.ProductVersion;
import vitae.tools.diff.RateDiffReport;
import vitae.tools.diff.RateFigures;

/** {@code diff --over}: values the rate book of each version, and of each change between them. */
final class RateBookDiff {
  private final Console console;
  private final GridOptions options;
  private final List<GridKey.Request> wanted;
  private long failed;

  RateBookDiff(Console console, GridOptions options) {
    this.console = console;
    this.options = options;
    this.wanted = options.requests();
  }

  RateDiffReport compare(ProductVersion old, ProductVersion now, boolean everything)
      throws IOException {
    RateFigures before = rates(old);
    RateFigures after = rates(now);
    failed = Math.max(before.failed(), after.failed());
    Attribution attribution =
        Attribution.of(
            new Changes(old, now),
            before.values(),
            after.values(),
            DiffCommand.mixture(program -> ofMixture(now.request(), program)));
    RateDiffReport report = new RateDiffReport(attribution, before, after, everything);
    if (!report.hasRates() && failed == 0) {
      console.warn(
          WarningKind.NO_POLICIES,
          "neither version offers any of these rates",
          "change the values of --over");
    }
    return report;
  }

  /** The most policies that failed in either version. */
  long failed() {
    return failed;
  }

  private RateFigures rates(ProductVersion version) {
    try {
      return rates(console, version.request(), version.program());
    } catch (EvaluationException | DataException e) {
      console.status(version.side().name() + " cannot be run:");
      throw e;
    }
  }

  private Optional<Map<String, OutputValue>> ofMixture(CheckRequest request, Program program) {
    return Optional.of(rates(Console.silent(), request, program))
        .filter(rates -> rates.failed() <= failed)
        .map(RateFigures::values);
  }

  /** A range that differs between the versions adds or withdraws rates, and fails none. */
  private RateFigures rates(Console reports, CheckRequest request, Program program) {
    List<GridKey> keys = options.keys(reports, request, program, wanted);
    Grid.count(keys, RateFigures.MOST);
    Grid grid = new Grid(program, keys).offeringOnlyWithinRanges();
    List<Product.Output> outputs = options.outputs(reports, program, grid.given());
    RateFigures rates = new RateFigures(program, grid, outputs);
    KernelCompiler compiler =
        new KernelCompiler(options.selection(outputs).task(program, grid.given()), false);
    try (ProgressReporter progress =
        new ProgressReporter(reports, grid, batch -> () -> rates.add(batch), true)) {
      new BookRunner(compiler, Runtime.getRuntime().availableProcessors(), progress::warn)
          .keepingSeries()
          .run(grid, progress);
    }
    return rates;
  }
}
