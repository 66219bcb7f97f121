package vitae.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.Results;
import vitae.output.Results.Column;

/** The outputs of one policy as a Dataset: a row for each step, with the scalars beside it. */
final class OutputRows {
  private OutputRows() {}

  /** The steps of each timeline in turn, with nulls for the series of the others. */
  static Dataset<Row> of(SparkSession spark, Results results) {
    List<Column> columns =
        Stream.concat(results.tables().stream().flatMap(List::stream), results.values().stream())
            .toList();
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    StructType schema = new StructType();
    for (Column column : columns) {
      schema =
          schema.add(SparkProduct.unique(column.name(), taken), SparkProduct.typeOf(column.type()));
    }
    @Nullable Object[] scalars = new Object[columns.size()];
    for (int k = columns.size() - results.values().size(); k < columns.size(); k++) {
      scalars[k] = cell(columns.get(k), 0);
    }
    List<Row> rows = new ArrayList<>();
    int start = 0;
    for (List<Column> table : results.tables()) {
      for (int step = 0; step < table.get(0).cells().size(); step++) {
        @Nullable Object[] cells = scalars.clone();
        for (int k = 0; k < table.size(); k++) {
          cells[start + k] = cell(table.get(k), step);
        }
        rows.add(RowFactory.create(cells));
      }
      start += table.size();
    }
    if (rows.isEmpty()) {
      rows.add(RowFactory.create(scalars));
    }
    List<Type> types = columns.stream().map(Column::type).toList();
    return SparkProduct.withDates(
        spark.createDataset(rows, Encoders.row(schema)).coalesce(1), 0, types);
  }

  private static Object cell(Column column, int step) {
    return SparkProduct.cell(column.type(), column.cells().get(step));
  }
}
