package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import vitae.book.BookSource;
import vitae.check.Checker;
import vitae.compile.KernelCompiler;
import vitae.data.AtomicFile;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.data.SheetReader;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.output.Destination;
import vitae.output.Format;
import vitae.output.SharedOutputs;
import vitae.output.SharedOutputs.Item;
import vitae.source.Warning;
import vitae.source.WarningKind;
import vitae.tools.reconcile.ColumnMatching;
import vitae.tools.reconcile.ComparedOutput;
import vitae.tools.reconcile.OldResults;
import vitae.tools.reconcile.Reconciliation;
import vitae.tools.reconcile.ReconciliationReport;

/** {@code vitae reconcile}. */
@Command(
    name = "reconcile",
    description = "Compares a book's results with another system's, policy by policy.",
    footer =
        "Example: vitae reconcile term.vitae --policies book.csv --against old.csv --within 0.01")
final class ReconcileCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A product file.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();
  @Mixin private PolicyOptions policies = new PolicyOptions();
  @Mixin private ComparisonOptions comparison = new ComparisonOptions();
  @Mixin private ThreadOptions threads = new ThreadOptions();

  @Option(
      names = "--against",
      paramLabel = "OLD",
      required = true,
      description = "The other system's results: a CSV, Excel or Parquet file, with the id first.")
  private Path against = Path.of("");

  @Option(names = "--against-sheet", paramLabel = "NAME", description = "The sheet of OLD.")
  private @Nullable String oldSheet;

  @Option(
      names = "--against-decimal",
      paramLabel = "MARK",
      description = "As --decimal, for OLD alone.")
  private ReadOptions.@Nullable Mark oldDecimal;

  @Option(
      names = "--against-dates",
      paramLabel = "ORDER",
      description = "As --dates, for OLD alone.")
  private ReadOptions.@Nullable Order oldDates;

  @Option(
      names = "--group-by",
      paramLabel = "NAME",
      description = "Counts the differences by a column or formula; may be repeated.")
  private List<String> groupBy = new ArrayList<>();

  @Option(names = "--format", paramLabel = "FORMAT", description = "text or json, for the report.")
  private TextOrJson format = TextOrJson.TEXT;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "Also writes all that does not agree to a .csv, .xlsx, .parquet, .json or .txt file.")
  private @Nullable Path out;

  @Spec private CommandSpec spec = CommandSpec.create();

  private final NamedValues named = new NamedValues();

  /** Whether --sheet was taken to mean the sheet of the old results. */
  private boolean sheetIsOfOld;

  @Override
  public Integer call() throws IOException {
    if (policies.file == null || policies.id != null) {
      throw new UsageException(
          "reconcile compares a whole file of policies",
          policies.file == null ? "add `--policies FILE`" : "leave out --policy");
    }
    Format outFormat = out == null ? Format.CSV : formatOf(out);
    Program program = check();
    if (!console.accepts(program)) {
      return 1;
    }
    options.warnOfUnusedData(console);
    if (out != null) {
      options.protect(out, policies.file);
      options.protect(out, against);
    }
    try (AtomicFile outFile = out == null ? null : new AtomicFile(out)) {
      ReconciliationReport report;
      try {
        report =
            reconcile(
                program, outFile == null ? null : Destination.of(outFormat, outFile.stream()));
      } catch (UncheckedIOException e) {
        throw outFile == null ? e : outFile.unwritable();
      }
      String shown = format == TextOrJson.JSON ? report.json() : report.text();
      if (outFile != null) {
        outFile.commit();
      }
      (format == TextOrJson.JSON ? console.data() : console.out()).print(shown);
      return report.allAgree() ? 0 : 1;
    }
  }

  /**
   * Checks the product, and again with the expressions of --match and --group-by if there are any.
   */
  private Program check() throws IOException {
    Program product = Checker.check(policies.within(options.request(file, List.of())));
    if (product.hasErrors()) {
      return product;
    }
    List<String> expressions = new ArrayList<>(comparison.expressions(product));
    expressions.addAll(
        named.expressions(
            product,
            groupBy,
            texts -> Checker.check(policies.within(options.request(file, texts)))));
    return expressions.isEmpty()
        ? product
        : Checker.check(policies.within(options.request(file, expressions)));
  }

  private static Format formatOf(Path out) {
    return Format.of(out)
        .orElseThrow(
            () ->
                new UsageException(
                    "the format of " + out + " cannot be told from its name",
                    "end it in .csv, .xlsx, .parquet, .json or .txt"));
  }

  private ReconciliationReport reconcile(Program program, @Nullable Destination findings)
      throws IOException {
    Path policiesFile = policies.path(program);
    ReadOptions reading = oldReading(policiesFile);
    try (BookSource book = policies.open(console, program, Set.of(), groupBy);
        OldResults old = openOld(program, reading);
        Reconciliation reconciliation =
            new Reconciliation(
                subjects(program.productName(), policiesFile), old.matching(), groupBy)) {
      List<Program> programs = program.perProduct();
      List<List<@Nullable Formula>> keys = named.groups(programs, book.file(), groupBy);
      List<ComparedOutput> compared = old.matching().compared();
      comparison.checkTolerances(compared, console);
      warnOfMisplacedId(book.file().idName(), old.matching());
      try {
        reconciliation.read(old);
      } catch (DataException e) {
        throw aboutOld(e);
      }
      List<String> order = compared.stream().map(ComparedOutput::name).toList();
      threads.value(
          console,
          new SharedOutputs(
                  programs,
                  programs.stream().map(own -> Item.of(outputsOf(own, compared))).toList(),
                  order)
              .valuation(book.given(), keys, task -> new KernelCompiler(task, false)),
          book,
          reconciliation);
      return reconciliation.finish(findings, this::explainCommand);
    }
  }

  /** Those of the compared values that a product has. */
  private static List<Product.Output> outputsOf(Program program, List<ComparedOutput> compared) {
    List<Product.Output> outputs = new ArrayList<>();
    for (ComparedOutput output : compared) {
      Formula formula = NamedValues.find(program, output.name());
      if (formula != null && formula.definition().timeline() == null) {
        outputs.add(new Product.Output(output.name(), formula));
      }
    }
    return outputs;
  }

  private void warnOfMisplacedId(String idName, ColumnMatching matching) {
    if (SheetReader.position(List.copyOf(matching.otherColumns().keySet()), idName) >= 0) {
      console.warn(
          WarningKind.UNUSED_COLUMN,
          "the ids of " + against + " are read from its first column, not from `" + idName + "`",
          "if `" + idName + "` holds the ids, move it to the front");
    }
  }

  /** The files go by their bare names, unless those are the same. */
  private Reconciliation.Subjects subjects(String product, Path policiesFile) {
    String book = String.valueOf(policiesFile.getFileName());
    String old = String.valueOf(against.getFileName());
    return book.equals(old)
        ? new Reconciliation.Subjects(product, policiesFile.toString(), against.toString())
        : new Reconciliation.Subjects(product, book, old);
  }

  /** --decimal and --dates serve both files, and --sheet the first of them that is a workbook. */
  private ReadOptions oldReading(Path policiesFile) {
    ReadOptions shared = policies.reading.reading(console);
    sheetIsOfOld = oldSheet == null && isWorkbook(against) && !isWorkbook(policiesFile);
    if (sheetIsOfOld) {
      policies.reading.forgetSheet();
    }
    return new ReadOptions(
        sheetIsOfOld ? shared.sheet() : oldSheet,
        oldDecimal == null ? shared.decimal() : oldDecimal,
        oldDates == null ? shared.dates() : oldDates,
        true,
        warning ->
            shared
                .warnings()
                .accept(new Warning(warning.kind(), warning.message(), aboutOld(warning.help()))));
  }

  private static boolean isWorkbook(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.xls[xm]");
  }

  private OldResults openOld(Program program, ReadOptions reading) {
    Map<Product.Output, String> matches = comparison.matches(program);
    try {
      return new OldResults(
          DataSource.streamed(against),
          reading,
          ComparisonOptions.comparedProduct(program),
          matches,
          comparison.tolerances());
    } catch (DataException e) {
      throw aboutOld(e);
    }
  }

  private static DataException aboutOld(DataException fault) {
    return new DataException(String.valueOf(fault.getMessage()), aboutOld(fault.remedy()));
  }

  /** A reader's remedy, reworded to name the options for the old results alone. */
  private static String aboutOld(String remedy) {
    return remedy.replaceAll("`--(sheet|decimal|dates) ", "`--against-$1 ");
  }

  /** Repeats every option that bears on the product or on how the policies are read. */
  private List<String> explainCommand(String id, String expression) {
    String path = file.toString();
    List<String> words =
        new ArrayList<>(List.of("vitae", "explain", path.startsWith("-") ? "./" + path : path));
    for (String mixin : List.of("options", "policies")) {
      for (OptionSpec option : requireNonNull(spec.mixins().get(mixin)).options()) {
        if (!(sheetIsOfOld && option.longestName().equals("--sheet"))) {
          option.originalStringValues().forEach(value -> add(words, option.longestName(), value));
        }
      }
    }
    add(words, "--policy", id);
    words.addAll(List.of("-e", expression));
    return words;
  }

  private static void add(List<String> words, String option, String value) {
    words.addAll(value.startsWith("-") ? List.of(option + "=" + value) : List.of(option, value));
  }
}
