package vitae.spark;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import vitae.data.DataException;
import vitae.data.ReadOptions;
import vitae.data.SheetReader;
import vitae.eval.LargeStackPool;
import vitae.model.Product.Output;
import vitae.model.Type;
import vitae.output.OutputSelection;

/**
 * Applies a product to a Dataset with a row for each policy. The product, its imports and its
 * tables are read on the driver and sent to the executors. For one thread.
 */
public final class SparkProduct {
  final ProductBundle bundle;
  char separator = ',';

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

  /**
   * A row for each policy: its first column, the columns to keep, {@code scenario} if there are
   * scenarios, each scalar output, and last {@code error}. A policy that fails has null outputs,
   * and the cause in {@code error}.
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
    ProductBundle.Unpacked product = LargeStackPool.call(() -> bundle.pack(warnings::add));
    HeaderOnlySheet header = new HeaderOnlySheet(policies.columns(), separator);
    ReadOptions reading = bundle.reading(warnings::add);
    header.given(product, reading);
    List<Output> outputs = OutputSelection.ofRows(product.program().scope()).singles();
    if (outputs.isEmpty()) {
      throw new DataException(
          "`" + product.program().scope().name() + "` outputs no scalar number",
          "add one to its `output`");
    }
    shown = outputs;
    int[] kept;
    try (SheetReader sheet = header.sheet(product.program(), reading)) {
      kept = IntStream.concat(IntStream.of(0), keep.stream().mapToInt(sheet::column)).toArray();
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
    return withDates(policies.mapPartitions(partition, Encoders.row(schema)), outputs);
  }

  /** Dates travel as numbers, since the class that Spark takes for one depends on its settings. */
  private static Dataset<Row> withDates(Dataset<Row> results, List<Output> outputs) {
    String[] names = results.columns();
    // By position, since Spark may take the outputs `P` and `p` for one.
    String[] places =
        IntStream.range(0, names.length).mapToObj(k -> "c" + k).toArray(String[]::new);
    Column[] columns = Stream.of(places).map(functions::col).toArray(Column[]::new);
    int first = names.length - 1 - outputs.size();
    for (int k = 0; k < outputs.size(); k++) {
      if (outputs.get(k).formula().type() == Type.Simple.DATE) {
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

  private static String unique(String name, Set<String> taken) {
    return taken.add(name) ? name : unique(name + "_", taken);
  }

  private static DataType typeOf(Type type) {
    return switch (type.kind()) {
      case NUMBER -> DataTypes.DoubleType;
      case BOOLEAN -> DataTypes.BooleanType;
      case DATE -> DataTypes.IntegerType;
      case ENUM, TEXT, OBJECT -> DataTypes.StringType;
    };
  }

  /** The column with exactly this name, even if it has a dot in it. */
  static Column column(String name) {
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
