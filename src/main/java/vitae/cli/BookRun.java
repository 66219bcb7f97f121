package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import vitae.book.BookRunner;
import vitae.book.PolicyFile;
import vitae.book.PolicySource;
import vitae.book.ScenarioCrossProduct;
import vitae.book.Scenarios;
import vitae.book.Totals;
import vitae.compile.KernelCompiler;
import vitae.data.DataException;
import vitae.model.Product;
import vitae.model.Program;
import vitae.output.BookSummary;
import vitae.output.Destination;
import vitae.output.OutputSelection;
import vitae.output.PolicyRows;
import vitae.output.ScenarioStatistics;
import vitae.source.WarningKind;

/** The part of {@code run} that values many policies, with its options. */
final class BookRun {
  private static final List<Double> USUAL_PERCENTILES = List.of(5.0, 25.0, 50.0, 75.0, 95.0);
  private static final double USUAL_TAIL = 95;

  @Option(names = "--totals", description = "Adds the outputs up, series by their time step.")
  private boolean totals;

  @Option(
      names = "--group-by",
      paramLabel = "COLUMN",
      description = "Gives totals for each value of a column; may be repeated.")
  private List<String> groupBy = new ArrayList<>();

  @Option(names = "--cash-flows", description = "Gives only the totals of the series.")
  private boolean cashFlows;

  @Option(
      names = "--scenarios",
      paramLabel = "FILE",
      description = "Gives totals under each row of inputs, or each path, in a file.")
  @Nullable Path scenarios;

  @Option(
      names = "--percentiles",
      paramLabel = "P",
      split = ",",
      description = "Those shown across scenarios (default: 5,25,50,75,95).")
  private List<Double> percentiles = USUAL_PERCENTILES;

  @Option(
      names = "--tail",
      paramLabel = "LEVEL",
      description = "The level of the tail expectations (default: 95).")
  private double tail = USUAL_TAIL;

  /** Whether totals are asked for, of the book or of scenarios. */
  boolean summarises() {
    return adds() || scenarios != null;
  }

  private boolean adds() {
    return totals || cashFlows || !groupBy.isEmpty();
  }

  /** Whether many policies are to be valued; refuses options that do not go together. */
  boolean applies(PolicyOptions policies, ValuationOptions valuation) {
    boolean many = scenarios != null || (policies.file != null && policies.id == null);
    if (!many && (adds() || valuation.plan)) {
      throw new UsageException(
          "--totals, --group-by, --cash-flows and --plan are for many policies",
          policies.id == null ? "add `--policies FILE`" : "leave out --policy");
    }
    if (scenarios != null && (cashFlows || !groupBy.isEmpty() || policies.id != null)) {
      throw new UsageException(
          "--scenarios gives the totals of the scalars for each scenario",
          "leave out --group-by, --cash-flows and --policy");
    }
    if (!(tail >= 0 && tail < 100) || !percentiles.stream().allMatch(p -> p > 0 && p <= 100)) {
      throw new UsageException(
          "--tail and --percentiles take percentages", "give numbers between 0 and 100");
    }
    return many;
  }

  /** The options that bear on the results, for the manifest. */
  Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>();
    options.put(
        "results",
        scenarios != null
            ? "scenarios"
            : cashFlows ? "cash flows" : adds() ? "totals" : "policies");
    if (!groupBy.isEmpty()) {
      options.put("group_by", String.join(", ", groupBy));
    }
    return options;
  }

  /** Writes the results, and gives the totals of the whole book. */
  Totals run(
      Console console,
      Program program,
      @Nullable Scenarios cases,
      PolicyOptions options,
      ValuationOptions valuation,
      Destination out) {
    Product product = program.scope();
    boolean rows = cases == null && !adds();
    OutputSelection selection = select(console, product, rows, options.file != null);
    try (PolicyFile policies =
        options.file == null
            ? null
            : options.open(
                console, program, cases == null ? Set.of() : cases.alwaysGiven(), groupBy)) {
      ScenarioCrossProduct crossProduct =
          cases == null ? null : new ScenarioCrossProduct(cases, policies);
      PolicySource source = crossProduct != null ? crossProduct : requireNonNull(policies);
      KernelCompiler compiler =
          valuation.compiler(
              selection.task(
                  program,
                  crossProduct != null ? crossProduct.given() : requireNonNull(policies).given()));
      PolicyRows each =
          rows
              ? new PolicyRows(out, product.name(), requireNonNull(policies).idName(), selection)
              : null;
      Map<List<String>, Totals> groups;
      try (ProgressReporter progress =
          new ProgressReporter(
              console,
              source,
              each != null ? each : batch -> () -> {},
              !rows || !out.text().equals(console.out()))) {
        groups =
            new BookRunner(compiler, valuation.threads(), progress::warn).run(source, progress);
      }
      Totals whole = new Totals(compiler.task());
      groups.values().forEach(whole::add);
      if (each != null) {
        each.finish(whole);
      } else if (cases == null) {
        new BookSummary(selection, groupBy, BookSummary.sorted(groups), whole).write(out);
      } else {
        writeStatistics(
            console, new BookSummary(selection, List.of(cases.idName()), groups, whole), out);
        if (whole.policies() > whole.failed()) {
          cases.warnOfGaps();
        }
      }
      valuation.reportPlan(console, compiler, whole.policies());
      conclude(console, whole);
      return whole;
    }
  }

  /** The outputs to show; notes those that were asked for but cannot be added. */
  private OutputSelection select(Console console, Product product, boolean rows, boolean several) {
    OutputSelection numbers =
        rows
            ? OutputSelection.ofRows(product)
            : OutputSelection.ofTotals(product, !cashFlows, scenarios == null);
    OutputSelection selection = several && !rows ? numbers.withoutAges() : numbers;
    List<Product.Output> left =
        product.outputs().stream()
            .filter(output -> !rows && !selection.has(output))
            .filter(
                output ->
                    output.formula().definition().timeline() == null
                        ? !cashFlows
                        : scenarios == null)
            .toList();
    if (!left.isEmpty()) {
      console.note(OutputSelection.notAdded(left));
    }
    List<String> rates = several && !rows ? selection.rates() : List.of();
    if (!rates.isEmpty()) {
      console.note(
          "a total of rates is their sum, not an average: `" + String.join("`, `", rates) + "`");
    }
    if (numbers.isEmpty()) {
      throw new DataException(
          "`"
              + product.name()
              + "` outputs no "
              + (cashFlows ? "series of numbers" : "scalar number"),
          cashFlows
              ? "add a series to its `output`"
              : "add one to its `output`, or add its series up with --totals");
    }
    return selection;
  }

  private void writeStatistics(Console console, BookSummary summary, Destination out) {
    ScenarioStatistics statistics = new ScenarioStatistics(summary, percentiles, tail);
    statistics.write(out);
    int left = summary.groups().size() - statistics.comparable().size();
    if (left > 0) {
      console.warn(
          WarningKind.FAILED_SCENARIOS,
          "the statistics leave out "
              + left
              + " of "
              + summary.groups().size()
              + " scenarios, for the policies that failed in them",
          "correct the failures, and run again");
    }
  }

  private static void conclude(Console console, Totals whole) {
    if (whole.policies() == 0) {
      console.warn(
          WarningKind.NO_POLICIES, "there are no policies below the header", "check the file");
    }
    if (whole.failed() > 0) {
      console.status(
          whole.failed() + " of " + whole.policies() + " policies failed, and are in no total");
    }
  }
}
