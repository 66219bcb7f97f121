package vitae.spark;

import java.io.Serializable;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import vitae.book.passes.PassEngine;
import vitae.check.dependencies.Reachable;
import vitae.compile.JavaValues;
import vitae.data.DataException;
import vitae.data.ReadOptions;
import vitae.data.SheetReader;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStack;
import vitae.eval.LargeStackPool;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product.Output;
import vitae.model.Program;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.output.Results;

/**
 * Applies a product to a Dataset with a row for each policy, or works out one whose formulas run
 * over books. The product, its imports and its tables are read on the driver and sent to the
 * executors. For one thread.
 */
public final class SparkProduct {
  final ProductBundle bundle;
  char separator = ',';

  /** Above 0, the partitions that each book is shared out into. */
  int partitions;

  private final Map<String, Function<SparkSession, SparkBook>> books = new LinkedHashMap<>();

  /** The scalar outputs of the latest {@link #value}, in the order of their columns. */
  List<Output> shown = List.of();

  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<CollectionAccumulator<RaisedWarning>> accumulators = new ArrayList<>();

  /** Each place in the product gives each kind of warning once. */
  private record RaisedWarning(String kind, String text) implements Serializable {}

  /** The last product of a file on the driver's disk. */
  public SparkProduct(Path file) {
    bundle = new ProductBundle(file);
  }

  /** Picks a product by name, as {@code --product} does. */
  public SparkProduct product(String name) {
    bundle.product = name;
    return this;
  }

  /** Gives an input one value for every policy, written as for {@code --set}. */
  public SparkProduct set(String input, String value) {
    bundle.settings.put(input, value);
    return this;
  }

  /** Searches a folder first for table files, as {@code --data} does. */
  public SparkProduct data(Path folder) {
    bundle.data = folder.toString();
    return this;
  }

  /** Values each policy under each scenario of a file, which is read as by {@code --scenarios}. */
  public SparkProduct scenarios(Path file) {
    bundle.scenarios = file.toAbsolutePath().toString();
    return this;
  }

  /** Reads an input of {@link #value} from a column of another name, as {@code --column} does. */
  public SparkProduct column(String input, String header) {
    bundle.columns.put(input, header);
    return this;
  }

  /** Names the column of the ids for {@link #value}, if it is not the first. */
  public SparkProduct id(String column) {
    bundle.id = column;
    return this;
  }

  /** Gives the rows of a book that the product declares, in place of its file. */
  public SparkProduct book(String name, Dataset<Row> rows) {
    books.put(name, spark -> new SparkBook(name, rows, ',', partitions));
    return this;
  }

  /** Likewise from a file or folder that Spark can read, whose name ends in .parquet or .csv. */
  public SparkProduct book(String name, String path) {
    books.put(
        name,
        spark -> {
          char mark = BookFiles.separator(spark, path);
          return new SparkBook(name, BookFiles.read(spark, path, mark), mark, partitions);
        });
    return this;
  }

  /**
   * Works out the product once, with the totals of its books in passes on the executors. Gives a
   * row for each step of its series, with the scalar outputs beside them; or one row of those.
   *
   * @throws Refusal if the product has errors, a policy fails, or a fund feeds back into a book
   */
  public Dataset<Row> outputs(SparkSession spark) {
    try {
      if (bundle.scenarios != null) {
        throw new DataException(
            "on Spark, scenarios are for a product that is given policies",
            "leave them out, and set the inputs of each scenario in a run of its own");
      }
      DriverFiles files = files(spark);
      Program program = pack(files).program();
      if (program.scope().outputs().isEmpty()) {
        throw new DataException("`" + program.scope().name() + "` has no output", "add a formula");
      }
      JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
      PassEngine engine =
          new PassEngine(new SparkPassRunner(context, bundle.copy(), program, files.books), null);
      return OutputRows.of(spark, LargeStack.call(() -> engine.during(() -> results(program))));
    } catch (DataException e) {
      throw new Refusal(e);
    } catch (EvaluationException e) {
      throw new Refusal(e.diagnostic().render());
    }
  }

  private Results results(Program program) {
    Session session = new Session(program, warning -> warnings.add(warning.render()));
    return Results.of(program.scope(), session.start());
  }

  private DriverFiles files(SparkSession spark) {
    Map<String, SparkBook> opened = new LinkedHashMap<>();
    books.forEach((name, book) -> opened.put(name, book.apply(spark)));
    bundle.sparkBooks.addAll(opened.keySet());
    return new DriverFiles(opened);
  }

  private ProductBundle.Unpacked pack(DriverFiles files) {
    ProductBundle.Unpacked product = LargeStackPool.call(() -> bundle.pack(files, warnings::add));
    files.program = product.program();
    return product;
  }

  /** Whether the file declares any book. */
  boolean hasBooks(SparkSession spark) {
    return !books.isEmpty() || !pack(files(spark)).program().books().isEmpty();
  }

  /** Sends the executors the whole of each book that the outputs of a policy can need. */
  private void sendBooks(Program program, List<Output> outputs) {
    List<Formula> roots = new ArrayList<>(outputs.stream().map(Output::formula).toList());
    roots.addAll(Reachable.checks(program.scope()));
    roots.addAll(program.settings().values());
    Set<Formula> needed = Reachable.from(roots);
    program.books().stream()
        .filter(book -> book.uses().stream().anyMatch(use -> needed.contains(use.formula())))
        .forEach(bundle::send);
  }

  /**
   * A row for each policy: its id, the columns to keep, {@code scenario} if there are scenarios,
   * each scalar output, and last {@code error}. A policy that fails has null outputs, and the cause
   * in {@code error}.
   *
   * @throws Refusal if the product has errors, or the columns do not suit it
   */
  public Dataset<Row> value(Dataset<Row> policies, String... keep) {
    try {
      return plan(policies, List.of(keep));
    } catch (DataException e) {
      throw new Refusal(e);
    }
  }

  private Dataset<Row> plan(Dataset<Row> policies, List<String> keep) {
    ProductBundle.Unpacked product = pack(files(policies.sparkSession()));
    bundle.requireProduct(product.program());
    HeaderOnlySheet header = new HeaderOnlySheet(policies.columns(), separator);
    ReadOptions reading = bundle.reading(warnings::add);
    int id = header.columns(bundle, product, reading).idColumn();
    List<Output> outputs = OutputSelection.ofRows(product.program().scope()).singles();
    if (outputs.isEmpty()) {
      throw new DataException(
          "`" + product.program().scope().name() + "` outputs no scalar number",
          "add one to its `output`");
    }
    shown = outputs;
    sendBooks(product.program(), outputs);
    int[] kept;
    try (SheetReader sheet = header.sheet(product.program().scope(), reading)) {
      kept =
          IntStream.concat(IntStream.of(Math.max(0, id)), keep.stream().mapToInt(sheet::column))
              .toArray();
    }
    StructType schema = schema(policies.schema(), kept, outputs);

    String zone = policies.sparkSession().conf().get("spark.sql.session.timeZone");
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(policies.sparkSession().sparkContext());
    Broadcast<BroadcastValuation> valuation =
        context.broadcast(new BroadcastValuation(bundle.copy(), header, kept, zone));
    CollectionAccumulator<RaisedWarning> met = context.sc().collectionAccumulator();
    accumulators.add(met);
    MapPartitionsFunction<Row, Row> partition =
        rows ->
            valuation
                .value()
                .of(rows, w -> met.add(new RaisedWarning(w.span() + w.help(), w.render())));
    return withDates(
        policies.mapPartitions(partition, Encoders.row(schema)),
        schema.size() - 1 - outputs.size(),
        outputs.stream().map(output -> output.formula().type()).toList());
  }

  /** A result as a column of {@link #typeOf} its type holds it. */
  static Object cell(Type type, Object result) {
    Object value = JavaValues.out(type, result);
    return value instanceof LocalDate date ? Integer.valueOf((int) date.toEpochDay()) : value;
  }

  /** Dates travel as numbers, since the class that Spark takes for one depends on its settings. */
  static Dataset<Row> withDates(Dataset<Row> results, int first, List<Type> types) {
    String[] names = results.columns();
    // By position, since Spark may take the outputs `P` and `p` for one.
    String[] places =
        IntStream.range(0, names.length).mapToObj(k -> "c" + k).toArray(String[]::new);
    Column[] columns = Stream.of(places).map(functions::col).toArray(Column[]::new);
    for (int k = 0; k < types.size(); k++) {
      if (types.get(k) == Type.Simple.DATE) {
        columns[first + k] = functions.date_from_unix_date(columns[first + k]);
      }
    }
    return results.toDF(places).select(columns).toDF(names);
  }

  private StructType schema(StructType book, int[] kept, List<Output> outputs) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    outputs.forEach(output -> taken.add(output.name()));
    StructType schema = new StructType();
    for (int column : kept) {
      schema = schema.add(unique(book.apply(column).name(), taken), book.apply(column).dataType());
    }
    if (bundle.scenarios != null) {
      schema = schema.add(unique("scenario", taken), DataTypes.StringType);
    }
    for (Output output : outputs) {
      schema = schema.add(output.name(), typeOf(output.formula().type()));
    }
    return schema.add(unique("error", taken), DataTypes.StringType);
  }

  static String unique(String name, Set<String> taken) {
    return taken.add(name) ? name : unique(name + "_", taken);
  }

  static DataType typeOf(Type type) {
    return switch (type.kind()) {
      case NUMBER -> DataTypes.DoubleType;
      case BOOLEAN -> DataTypes.BooleanType;
      case DATE -> DataTypes.IntegerType;
      case ENUM, TEXT, OBJECT -> DataTypes.StringType;
    };
  }

  /** The column with exactly this name, even if it has a dot in it. */
  static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** The warnings so far, as the command shows them. Those of policies come once Spark has run. */
  public List<String> warnings() {
    Map<String, String> met = new TreeMap<>();
    accumulators.forEach(
        all -> all.value().forEach(warning -> met.putIfAbsent(warning.kind(), warning.text())));
    return Stream.concat(warnings.stream(), met.values().stream()).toList();
  }
}
