package vitae.tools.reconcile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.data.Row;
import vitae.data.SheetReader;
import vitae.model.Product;
import vitae.model.TableKeys;
import vitae.model.Type;

/** The other system's results: a row for each policy, with its id in the first column. */
public final class OldResults implements AutoCloseable {
  private final SheetReader sheet;
  private final ColumnMatching matching;

  /** Reads the header. {@code matches} gives the columns that are not matched by name. */
  public OldResults(
      DataSource source,
      ReadOptions reading,
      Product product,
      Map<Product.Output, String> matches,
      Function<Product.Output, Tolerance> tolerances) {
    List<String> wanted =
        Stream.concat(
                product.outputs().stream().map(Product.Output::name), matches.values().stream())
            .toList();
    sheet = new SheetReader(source, reading, wanted);
    try {
      matching = ColumnMatching.of(sheet, product, matches, tolerances);
    } catch (DataException e) {
      sheet.close();
      throw e;
    }
  }

  public ColumnMatching matching() {
    return matching;
  }

  /** Hands over every row, including those that cannot be read. */
  void forEach(Consumer<ResultRow> action) {
    List<Function<Row, Object>> readers = matching.compared().stream().map(this::reader).toList();
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      List<Object> values = new ArrayList<>(readers.size());
      String problem = "";
      try {
        sheet.requireWhole(row);
        for (Function<Row, Object> reader : readers) {
          values.add(reader.apply(row));
        }
      } catch (DataException e) {
        problem = problemOfRow(e);
      }
      action.accept(
          ResultRow.of(
              row.cell(sheet.firstColumn()), true, row.line(), List.of(), values, problem));
    }
  }

  private Function<Row, Object> reader(ComparedOutput output) {
    int column = sheet.column(output.column());
    if (output.type() == Type.Simple.TEXT) {
      return row -> row.cell(column);
    }
    ToDoubleFunction<Row> numbers =
        sheet.reader(column, TableKeys.of(output.name(), output.type()));
    return row -> {
      if (row.isEmpty(column)) {
        return new ResultRow.Unreadable(
            sheet.name() + ", row " + row.line() + ", column `" + output.column() + "` is blank");
      }
      try {
        return numbers.applyAsDouble(row) + 0.0;
      } catch (DataException e) {
        return new ResultRow.Unreadable(problemOfRow(e));
      }
    };
  }

  /** Rethrows a fault that puts the reading of the whole file in doubt. */
  private static String problemOfRow(DataException fault) {
    if (!fault.isOfOneRow()) {
      throw fault;
    }
    return String.valueOf(fault.getMessage());
  }

  @Override
  public void close() {
    sheet.close();
  }
}
