package vitae.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import vitae.book.Totals;
import vitae.data.DataException;
import vitae.data.ReadOptions;
import vitae.model.Product.Output;
import vitae.output.OutputSelection;
import vitae.source.Printable;

/**
 * What {@code spark-submit} runs. Exit status: 0 done, 1 a fault or a failed policy, 2 wrong usage.
 */
@Command(
    name = "vitae-spark.jar",
    description = "Values a book of policies on Spark.",
    footer =
        "Example: spark-submit vitae-spark.jar term.vitae --policies book.parquet --out"
            + " results.parquet")
public final class Job implements Callable<Integer> {
  private static final int MOST_NAMED = 1000;

  @Parameters(paramLabel = "FILE", description = "A product file, on the driver.")
  private Path file = Path.of("");

  @Option(
      names = "--policies",
      paramLabel = "PATH",
      description = "The policies, each of which gets a row: .parquet or .csv.")
  private @Nullable String policies;

  @Option(
      names = "--book",
      paramLabel = "NAME=PATH",
      description = "Has Spark read a book of the product: .parquet or .csv.")
  private Map<String, String> books = new LinkedHashMap<>();

  @Option(
      names = "--column",
      paramLabel = "INPUT=HEADER",
      description = "Reads an input of the policies from a column of another name.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(names = "--id", paramLabel = "COLUMN", description = "The ids, if not the first column.")
  private @Nullable String id;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "PATH",
      description = "A new folder: .parquet or .csv.")
  private String out = "";

  @Option(names = "--product", paramLabel = "NAME", description = "Picks a product of the file.")
  private @Nullable String name;

  @Option(names = "--set", paramLabel = "name=value", description = "Sets an input throughout.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--data", paramLabel = "DIR", description = "Tables, on the driver.")
  private @Nullable Path data;

  @Option(names = "--scenarios", paramLabel = "FILE", description = "Scenarios, on the driver.")
  private @Nullable Path scenarios;

  @Option(names = "--totals", description = "Adds the scalar outputs up, for each scenario.")
  private boolean totals;

  @Option(names = "--group-by", paramLabel = "COLUMN", description = "Gives totals by a column.")
  private List<String> groupBy = new ArrayList<>();

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  private ReadOptions.@Nullable Mark decimal;

  @Option(names = "--dates", paramLabel = "ORDER", description = "day_first or month_first.")
  private ReadOptions.@Nullable Order dates;

  @Option(names = "--partitions", paramLabel = "N", description = "Shares the book out afresh.")
  private int partitions;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  @Spec private CommandSpec spec = CommandSpec.create();

  private final Supplier<SparkSession> session;
  private final PrintWriter err;

  private Job(Supplier<SparkSession> session, PrintWriter err) {
    this.session = session;
    this.err = err;
  }

  public static void main(String[] arguments) {
    PrintWriter err = Printable.writer(new PrintWriter(System.err, true, UTF_8));
    System.exit(run(() -> SparkSession.builder().getOrCreate(), err, arguments));
  }

  static int run(Supplier<SparkSession> session, PrintWriter err, String... arguments) {
    int status =
        new CommandLine(new Job(session, err))
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  err.print(explained(failure));
                  return 1;
                })
            .execute(arguments);
    err.flush();
    return status;
  }

  /** Spark wraps what a task has thrown. */
  private static String explained(Exception failure) {
    String last = failure.toString();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Refusal) {
        return String.valueOf(cause.getMessage());
      }
      if (cause instanceof DataException fault) {
        return Refusal.render(fault);
      }
      last = cause instanceof SparkThrowable ? String.valueOf(cause.getMessage()) : last;
    }
    return "vitae: error: " + last.strip() + "\n";
  }

  @Override
  public Integer call() {
    BookFiles.isParquet(out);
    if (policies == null && (totals || !groupBy.isEmpty() || id != null || !columns.isEmpty())) {
      throw usage("--totals, --group-by, --column and --id are for --policies");
    }
    SparkSession spark = session.get();
    spark.conf().set("spark.sql.caseSensitive", true);
    SparkProduct product = product();
    if (policies != null) {
      return valueEach(spark, product, policies);
    } else if (!product.hasBooks(spark)) {
      throw usage("the product has no book; add `--policies PATH`");
    }
    try {
      BookFiles.write(product.outputs(spark), out);
      return 0;
    } finally {
      product.warnings().forEach(err::print);
    }
  }

  private ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  private int valueEach(SparkSession spark, SparkProduct product, String path) {
    product.separator = BookFiles.separator(spark, path);
    Dataset<Row> book = BookFiles.read(spark, path, product.separator);
    Dataset<Row> results =
        product.value(
            partitions > 0 ? book.repartition(partitions) : book, groupBy.toArray(String[]::new));
    List<String> early = product.warnings();
    early.forEach(err::print);
    err.flush();
    // Failures are counted from the results, and so once, however often a task is run.
    results.persist(StorageLevel.DISK_ONLY());
    try {
      BookFiles.write(totals || !groupBy.isEmpty() ? added(results, product.shown) : results, out);
      product.warnings().stream().skip(early.size()).forEach(err::print);
      return report(results);
    } finally {
      results.unpersist();
    }
  }

  private SparkProduct product() {
    SparkProduct product = new SparkProduct(file);
    settings.forEach(product::set);
    books.forEach(product::book);
    columns.forEach((input, header) -> product.column(input.strip(), header.strip()));
    Optional.ofNullable(id).ifPresent(product::id);
    product.partitions = partitions;
    Optional.ofNullable(name).ifPresent(product::product);
    Optional.ofNullable(data).ifPresent(product::data);
    Optional.ofNullable(scenarios).ifPresent(product::scenarios);
    product.bundle.decimal = decimal;
    product.bundle.dates = dates;
    return product;
  }

  /** How many columns come before the outputs. */
  private int leading() {
    return 1 + groupBy.size() + (scenarios == null ? 0 : 1);
  }

  private static Column column(Dataset<Row> results, int position) {
    return SparkProduct.named(results.columns()[position]);
  }

  private Dataset<Row> added(Dataset<Row> results, List<Output> outputs) {
    StructField[] fields = results.schema().fields();
    Column[] groups =
        IntStream.range(1, leading()).mapToObj(k -> column(results, k)).toArray(Column[]::new);
    List<Column> sums = new ArrayList<>();
    sums.add(functions.count(column(results, fields.length - 1)).as("failed"));
    List<Output> left = new ArrayList<>();
    for (int k = leading(); k < fields.length - 1; k++) {
      Output output = outputs.get(k - leading());
      if (Totals.adds(output.formula().type()) && !OutputSelection.isAge(output)) {
        sums.add(functions.sum(column(results, k).cast(DataTypes.DoubleType)).as(fields[k].name()));
      } else {
        left.add(output);
      }
    }
    if (!left.isEmpty()) {
      err.println("vitae: note: " + OutputSelection.notAdded(left));
    }
    return results
        .groupBy(groups)
        .agg(functions.count(functions.lit(1)).as("policies"), sums.toArray(Column[]::new))
        .coalesce(1)
        .sortWithinPartitions(groups);
  }

  private int report(Dataset<Row> results) {
    int last = results.columns().length - 1;
    Dataset<Row> failures = results.filter(column(results, last).isNotNull());
    List<Row> named = failures.takeAsList(MOST_NAMED);
    if (named.isEmpty()) {
      return 0;
    }
    for (Row row : named) {
      err.println(
          "vitae: error: policy "
              + String.valueOf(row.get(0)).replaceAll("\\p{Cntrl}", " ")
              + (scenarios == null ? "" : " under scenario " + row.get(leading() - 1))
              + " failed: "
              + row.get(last));
    }
    long failed = failures.count();
    if (failed > MOST_NAMED) {
      err.println(
          "and "
              + (failed - MOST_NAMED)
              + " more, which the column `error` gives in a run without totals");
    }
    err.println(failed + " of " + results.count() + " policies failed, and are in no total");
    return 1;
  }
}
