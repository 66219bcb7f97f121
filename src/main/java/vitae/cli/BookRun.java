package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import vitae.book.BookRunner;
import vitae.book.BookSource;
import vitae.book.BookValuation;
import vitae.book.PolicySource;
import vitae.book.ScenarioCrossProduct;
import vitae.book.Scenarios;
import vitae.book.SinglePolicy;
import vitae.book.Totals;
import vitae.data.DataException;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.output.BookSummary;
import vitae.output.Destination;
import vitae.output.OutputSelection;
import vitae.output.PolicyRows;
import vitae.output.ScenarioStatistics;
import vitae.output.ScenarioSummary;
import vitae.output.SharedOutputs;
import vitae.output.SharedOutputs.Item;
import vitae.source.WarningKind;

/** The part of {@code run} that values many policies, with its options. */
final class BookRun {
  private static final List<Double> USUAL_PERCENTILES = List.of(5.0, 25.0, 50.0, 75.0, 95.0);
  private static final double USUAL_TAIL = 95;

  @Option(names = "--totals", description = "Adds the outputs up, series by their time step.")
  private boolean totals;

  @Option(
      names = "--group-by",
      paramLabel = "NAME",
      description = "Gives totals for each value of a column or formula; may be repeated.")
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

  @Mixin private CalendarOptions calendar = new CalendarOptions();

  private final NamedValues named = new NamedValues();

  /** Whether totals are asked for, of the book or of scenarios. */
  boolean summarises() {
    return adds() || scenarios != null;
  }

  private boolean adds() {
    return totals || cashFlows || !groupBy.isEmpty() || calendar.period != null;
  }

  /** Under scenarios the series are shown only if they are asked for, and then alone. */
  private boolean showsSeriesAlone() {
    return cashFlows || (scenarios != null && calendar.period != null);
  }

  /** Whether many policies are to be valued; refuses options that do not go together. */
  boolean applies(PolicyOptions policies) {
    calendar.check();
    boolean many =
        scenarios != null
            || calendar.period != null
            || (policies.file != null && policies.id == null);
    if (!many && adds()) {
      throw new UsageException(
          "--totals, --group-by and --cash-flows are for many policies",
          policies.id == null ? "add `--policies FILE`" : "leave out --policy");
    }
    if (many && policies.file == null && (policies.id != null || !groupBy.isEmpty())) {
      throw new UsageException(
          (policies.id != null ? "--policy" : "--group-by") + " needs a file of policies",
          "add `--policies FILE`");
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
    if (scenarios != null && showsSeriesAlone()) {
      options.put("series", "cash flows");
    }
    options.putAll(calendar.given());
    return options;
  }

  /** What --group-by and --dated-by name that must be checked as expressions. */
  List<String> expressions(Program program, NamedValues.Check check) throws IOException {
    return named.expressions(program, namedValues(), check);
  }

  private List<String> namedValues() {
    return Stream.concat(groupBy.stream(), calendar.datedBy.stream()).toList();
  }

  /** The formulas of a program's scope that bear on what a run under scenarios shows. */
  List<Formula> results(Program program) {
    return Stream.concat(
            program.scope().outputs().stream()
                .map(Product.Output::formula)
                .filter(output -> (output.definition().timeline() != null) == showsSeriesAlone()),
            namedValues().stream().flatMap(n -> Stream.ofNullable(NamedValues.find(program, n))))
        .toList();
  }

  /** Writes the results, and gives the totals of the whole book. */
  Totals run(
      Console console,
      Program program,
      @Nullable Scenarios cases,
      PolicyOptions options,
      ValuationOptions valuation,
      Destination out) {
    List<Program> programs = program.perProduct();
    try (BookSource policies =
        options.file == null
            ? null
            : options.open(
                console, program, cases == null ? Set.of() : cases.alwaysGiven(), groupBy)) {
      boolean several = policies != null && options.id == null;
      List<List<@Nullable Formula>> keys =
          policies == null ? List.of(List.of()) : named.groups(programs, policies.file(), groupBy);
      SharedOutputs outputs = select(console, programs, keys, several);
      List<List<Formula>> given = policies == null ? List.of(List.of()) : policies.given();
      PolicySource source =
          policies == null
              ? new SinglePolicy()
              : options.id == null ? policies : new SinglePolicy(policies.file(), options.id);
      if (cases != null) {
        ScenarioCrossProduct crossProduct = new ScenarioCrossProduct(cases, source, given);
        source = crossProduct;
        given = crossProduct.given();
      }
      BookValuation work = outputs.valuation(given, keys, valuation::compiler);
      OutputSelection selection = outputs.selection();
      PolicyRows each =
          summarises()
              ? null
              : new PolicyRows(
                  out, program.productName(), requireNonNull(policies).file().idName(), selection);
      Map<List<String>, Totals> groups;
      try (ProgressReporter progress =
          new ProgressReporter(
              console,
              source,
              each != null ? each : batch -> () -> {},
              each == null || !out.text().equals(console.out()))) {
        groups =
            new BookRunner(work, valuation.threads(), progress::warn)
                .reusingBatches()
                .run(source, progress);
      }
      Totals whole = Totals.of(work.results(), groups.values());
      if (each != null) {
        each.finish(whole);
      } else if (cases == null) {
        new BookSummary(selection, groupBy, BookSummary.sorted(groups), whole).write(out);
      } else {
        List<String> names = Stream.concat(Stream.of(cases.idName()), groupBy.stream()).toList();
        writeScenarios(console, new BookSummary(selection, names, groups, whole), out);
        if (whole.policies() > whole.failed()) {
          cases.warnOfGaps();
        }
      }
      valuation.reportPlan(console, work.compilers(), whole.policies());
      if (several && cases == null) {
        warnOfUnjoinedRows(console, program);
      }
      conclude(console, whole);
      return whole;
    }
  }

  /** The outputs to show; notes those that were asked for but cannot be added. */
  private SharedOutputs select(
      Console console,
      List<Program> programs,
      List<List<@Nullable Formula>> keys,
      boolean several) {
    boolean singles = !showsSeriesAlone();
    boolean series = summarises() && (scenarios == null || showsSeriesAlone());
    List<List<Item>> scalarItems = new ArrayList<>();
    List<List<Item>> seriesItems = new ArrayList<>();
    List<Product.Output> left = new ArrayList<>();
    boolean any = false;
    for (int k = 0; k < programs.size(); k++) {
      Product product = programs.get(k).scope();
      OutputSelection numbers =
          summarises()
              ? OutputSelection.ofTotals(product, singles, series)
              : OutputSelection.ofRows(product);
      any |= calendar.period == null ? !numbers.isEmpty() : !numbers.series().isEmpty();
      OutputSelection own = several && summarises() ? numbers.withoutAges() : numbers;
      List<Formula> labels = keys.get(k).stream().filter(Objects::nonNull).toList();
      scalarItems.add(
          Item.of(own.singles().stream().filter(o -> !labels.contains(o.formula())).toList()));
      seriesItems.add(Item.of(own.series()));
      product.outputs().stream()
          .filter(output -> !own.has(output) && !labels.contains(output.formula()))
          .filter(output -> output.formula().definition().timeline() == null ? singles : series)
          .forEach(left::add);
    }
    if (!left.isEmpty()) {
      console.note(OutputSelection.notAdded(left));
    }
    if (!any) {
      boolean flows = cashFlows || calendar.period != null;
      throw new DataException(
          "`%s` outputs no %s"
              .formatted(
                  programs.get(0).scope().name(), flows ? "series of numbers" : "scalar number"),
          flows
              ? "add a series to its `output`"
              : "add one to its `output`, or add its series up with "
                  + (scenarios == null ? "--totals" : "--cash-flows"));
    }
    List<List<Item>> flows =
        calendar.period == null
            ? seriesItems
            : calendar.convert(console, programs, seriesItems, named);
    SharedOutputs outputs =
        new SharedOutputs(
            programs,
            IntStream.range(0, programs.size())
                .mapToObj(
                    k -> Stream.concat(scalarItems.get(k).stream(), flows.get(k).stream()).toList())
                .toList());
    notePartial(console, outputs);
    List<String> rates = several && summarises() ? outputs.selection().rates() : List.of();
    if (!rates.isEmpty()) {
      console.note(
          "a total of rates is their sum, not an average: `" + String.join("`, `", rates) + "`");
    }
    return outputs;
  }

  private void writeScenarios(Console console, BookSummary totals, Destination out) {
    ScenarioSummary summary =
        new ScenarioSummary(totals, new ScenarioStatistics(percentiles, tail));
    summary.write(out);
    if (summary.leftOut() > 0) {
      console.warn(
          WarningKind.FAILED_SCENARIOS,
          "the statistics leave out "
              + summary.leftOut()
              + " of "
              + summary.scenarios()
              + " scenarios, for the policies that failed in them",
          "correct the failures, and run again");
    }
  }

  static void notePartial(Console console, SharedOutputs outputs) {
    if (!outputs.partial().isEmpty()) {
      console.note("only some products of the book give " + outputs.partial());
    }
  }

  /** Once every policy has been valued: warns of the rows of other books that none has joined. */
  static void warnOfUnjoinedRows(Console console, Program program) {
    new Session(program, console::show)
        .valuedAll(program.perProduct().stream().map(Program::scope).toList());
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
