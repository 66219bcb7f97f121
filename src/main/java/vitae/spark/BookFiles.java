package vitae.spark;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import vitae.data.DataException;

/** Reads and writes Parquet and CSV, told apart by the ending of the path. */
final class BookFiles {
  private static final Map<String, String> CSV = Map.of("header", "true", "escape", "\"");

  private BookFiles() {}

  static boolean isParquet(String path) {
    String name = path.toLowerCase(Locale.ROOT);
    if (!name.matches(".*\\.(parquet|[ct]sv(\\.gz)?)/?")) {
      throw new DataException(
          "the format of " + path + " cannot be told from its name", "end it in .parquet or .csv");
    }
    return name.matches(".*\\.parquet/?");
  }

  /** The comma, semicolon or tab, whichever is commonest in the header. */
  static char separator(SparkSession spark, String path) {
    if (isParquet(path)) {
      return ',';
    }
    List<String> first = spark.read().textFile(path).takeAsList(1);
    if (first.isEmpty()) {
      throw new DataException(path + " is empty", "give it a header row, and rows below that");
    }
    return Stream.of(',', ';', '\t')
        .max(Comparator.comparingLong(mark -> first.get(0).chars().filter(c -> c == mark).count()))
        .orElseThrow();
  }

  /** Cells of CSV stay text, and a line that does not fit the header is marked as corrupt. */
  static Dataset<Row> read(SparkSession spark, String path, char separator) {
    if (isParquet(path)) {
      // Otherwise a column that only some of the files have might go unseen.
      return spark.read().option("mergeSchema", true).parquet(path);
    }
    DataFrameReader reader = spark.read().options(CSV).option("sep", String.valueOf(separator));
    StructType schema = reader.csv(path).schema().add(RowInputReader.CORRUPT, DataTypes.StringType);
    // Unless each file's header is checked, its columns are taken to be in the first file's order.
    return reader
        .option("enforceSchema", false)
        .option("columnNameOfCorruptRecord", RowInputReader.CORRUPT)
        .schema(schema)
        .csv(path);
  }

  /** Writes a new folder. */
  static void write(Dataset<Row> rows, String path) {
    if (isParquet(path)) {
      rows.write().parquet(path);
    } else {
      Column[] columns =
          Stream.of(rows.schema().fields()).map(BookFiles::guarded).toArray(Column[]::new);
      rows.select(columns).write().options(CSV).csv(path);
    }
  }

  /** Text that a spreadsheet would take for a formula is led by an apostrophe. */
  private static Column guarded(StructField field) {
    Column column = SparkProduct.named(field.name());
    return field.dataType().equals(DataTypes.StringType)
        ? functions.regexp_replace(column, "^([-=+@\\t\\r])", "'$1").as(field.name())
        : column;
  }
}
