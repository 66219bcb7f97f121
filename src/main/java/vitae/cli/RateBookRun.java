package vitae.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.book.BookRunner;
import vitae.book.BookSource;
import vitae.book.BookValuation;
import vitae.book.Grid;
import vitae.book.GridKey;
import vitae.book.IdentifiedBatch;
import vitae.book.PolicySource;
import vitae.book.SeriesValues;
import vitae.book.Totals;
import vitae.check.CheckRequest;
import vitae.compile.KernelCompiler;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Destination;
import vitae.output.Format;
import vitae.output.RateBookFacts;
import vitae.output.RateBookWriter;
import vitae.output.RateColumn;
import vitae.output.RateLayout;
import vitae.output.RateRow;
import vitae.output.SharedOutputs;
import vitae.output.provenance.Provenance;
import vitae.source.WarningKind;

/** One run of {@code --over}, or of {@code --policies} with {@code --series}. */
final class RateBookRun {
  private static final int MOST_ACROSS = 2000;

  /** The policies to value, the columns that tell them apart, and how to fill those columns. */
  private record Rows(
      PolicySource source,
      List<RateColumn> columns,
      BiFunction<IdentifiedBatch, Integer, List<Object>> keys) {}

  private final Console console;
  private final Program program;
  private final RateBookOptions options;
  private final ValuationOptions valuation;
  private final Destination out;
  private final Supplier<Provenance> provenance;

  /** How many combinations each requirement or input refuses. */
  private final Map<Formula, Long> refusals = new LinkedHashMap<>();

  RateBookRun(
      Console console,
      Program program,
      RateBookOptions options,
      ValuationOptions valuation,
      Destination out,
      Supplier<Provenance> provenance) {
    this.console = console;
    this.program = program;
    this.options = options;
    this.valuation = valuation;
    this.out = out;
    this.provenance = provenance;
  }

  /** Writes the series of each policy of a file, and gives the count of policies and failures. */
  Totals ofPolicies(PolicyOptions policies) {
    SharedOutputs shared =
        SharedOutputs.of(program.perProduct(), own -> options.grid.shown(console, own, List.of()));
    List<Product.Output> outputs = shared.selection().series();
    if (outputs.isEmpty()) {
      throw options.grid.noOutputs(program);
    }
    BookRun.notePartial(console, shared);
    try (BookSource file = policies.open(console, program, Set.of(), List.of())) {
      Rows rows =
          new Rows(
              file,
              List.of(RateColumn.key(file.file().idName(), Type.Simple.TEXT)),
              (batch, policy) -> List.of(batch.id(policy)));
      Map<String, String> asked = new LinkedHashMap<>();
      asked.put("policies", String.valueOf(policies.file));
      BookValuation work = shared.valuation(file.given(), valuation::compiler);
      Totals totals = write(rows, work, outputs, null, List.of(), asked);
      BookRun.warnOfUnjoinedRows(console, program);
      if (totals.policies() == 0) {
        console.warn(
            WarningKind.NO_POLICIES, "there are no policies below the header", "check the file");
      }
      return totals;
    }
  }

  /** Writes a rate book, and gives the count of the policies offered and of failures. */
  Totals ofGrid(CheckRequest request) {
    String across = options.acrossName();
    if (across != null && out.format() == Format.JSON) {
      console.warn(
          WarningKind.IGNORED_OPTION,
          "--across does not change JSON, where each row names all its keys",
          "leave it out, or choose another format");
    }
    Timeline timeline = options.acrossTimeline(program);
    List<GridKey> keys =
        new ArrayList<>(options.grid.keys(console, request, program, options.requests(program)));
    boolean lies = across != null && out.format() != Format.JSON;
    if (lies && timeline == null) {
      keys.sort((a, b) -> Boolean.compare(a.name().equals(across), b.name().equals(across)));
    }
    Grid grid = new Grid(program, keys);
    List<Product.Output> outputs = options.grid.outputs(console, program, grid.given());
    KernelCompiler compiler = compiler(outputs, grid.given());
    RateLayout.Across columns = null;
    if (lies) {
      columns =
          timeline == null
              ? across(keys.get(keys.size() - 1))
              : across(timeline, compiler, new Grid(program, keys));
    }
    Rows rows =
        new Rows(
            grid,
            keys.stream().map(key -> RateColumn.key(key.name(), key.input().type())).toList(),
            grid::values);
    Totals totals =
        write(rows, BookValuation.of(compiler), outputs, columns, keys, options.given());
    reportRefusals(grid.size());
    return totals;
  }

  private KernelCompiler compiler(List<Product.Output> outputs, List<Formula> given) {
    return valuation.compiler(options.grid.selection(outputs).task(program, given));
  }

  private static RateLayout.Across across(GridKey key) {
    requireRoom(key.name(), key.values().size());
    return new RateLayout.AcrossKey(key.values().stream().map(key::setting).toList());
  }

  /** The header needs the steps of the longest policy, so the grid is valued once beforehand. */
  private RateLayout.Across across(Timeline timeline, KernelCompiler compiler, Grid grid) {
    List<Formula> series = compiler.task().series();
    int output =
        IntStream.range(0, series.size())
            .filter(k -> timeline.equals(series.get(k).definition().timeline()))
            .findFirst()
            .orElseThrow(
                () ->
                    new DataException(
                        "no output is a series of `" + timeline.name() + "`",
                        "add one to the product's `output`"));
    BookRunner runner = new BookRunner(compiler, valuation.threads(), warning -> {});
    SeriesValues all =
        Totals.of(compiler.task(), runner.run(grid, batch -> () -> {}).values()).series(output);
    List<Integer> steps = IntStream.rangeClosed(all.first(), all.last()).boxed().toList();
    requireRoom(timeline.name(), steps.size());
    return new RateLayout.AcrossSteps(timeline, steps);
  }

  private static void requireRoom(String name, int columns) {
    if (columns > MOST_ACROSS) {
      throw new DataException(
          String.format(
              Locale.ROOT,
              "--across %s makes %,d columns; the most is %,d",
              name,
              columns,
              MOST_ACROSS),
          "lay a key with fewer values across");
    }
  }

  private Totals write(
      Rows rows,
      BookValuation work,
      List<Product.Output> outputs,
      RateLayout.@Nullable Across across,
      List<GridKey> keys,
      Map<String, String> asked) {
    RateLayout layout = new RateLayout(program, rows.columns(), outputs, across, out.format());
    Totals totals;
    try (RateBookWriter writer = RateBookWriter.of(out, program.productName(), layout)) {
      try (ProgressReporter progress =
          new ProgressReporter(
              console,
              rows.source(),
              batch -> () -> deliver(rows, batch, writer),
              !out.text().equals(console.out()))) {
        BookRunner runner = new BookRunner(work, valuation.threads(), progress::warn);
        totals =
            Totals.of(work.results(), runner.keepingSeries().run(rows.source(), progress).values());
      }
      RateBookFacts facts = new RateBookFacts(program);
      if (out.format() == Format.XLSX) {
        facts.addOutputs(outputs);
        if (work.products().size() == 1) {
          facts.addInputs(keys, work.compilers().get(0).task().given());
        }
        facts.addCounts(totals, reasons());
        facts.addProvenance(provenance.get(), asked);
      }
      writer.finish(totals, notOffered(), facts.list());
    }
    valuation.reportPlan(console, work.compilers(), totals.policies());
    if (totals.failed() > 0) {
      console.status(totals.failed() + " of " + totals.policies() + " policies failed");
    }
    return totals;
  }

  private void deliver(Rows rows, IdentifiedBatch batch, RateBookWriter writer) {
    for (int policy = 0; policy < batch.batch().size(); policy++) {
      PolicyFailure failure = batch.batch().failure(policy);
      Formula limit =
          failure != null && rows.source().isNotOffered(failure) ? failure.refusedBy() : null;
      if (limit != null) {
        refusals.merge(limit, 1L, Long::sum);
      }
      writer.add(new RateRow(rows.keys().apply(batch, policy), batch, policy, limit == null));
    }
  }

  private long notOffered() {
    return refusals.values().stream().mapToLong(Long::longValue).sum();
  }

  private Map<String, Long> reasons() {
    Map<String, Long> reasons = new LinkedHashMap<>();
    refusals.forEach((limit, count) -> reasons.merge(Grid.reason(limit), count, Long::sum));
    return reasons;
  }

  private void reportRefusals(int combinations) {
    String why = String.join("; ", reasons().keySet());
    if (notOffered() == combinations) {
      console.warn(
          WarningKind.NO_POLICIES,
          "no combination is offered: " + why,
          "change the values of --over or --set");
    } else if (notOffered() > 0) {
      console.note(
          String.format(
              Locale.ROOT,
              "not offered, and left blank: %,d of %,d combinations (%s)",
              notOffered(),
              combinations,
              why));
    }
  }
}
