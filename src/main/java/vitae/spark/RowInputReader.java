package vitae.spark;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import vitae.book.PolicyFile;
import vitae.compile.Batch;
import vitae.compile.JavaValues;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.data.ReadOptions;
import vitae.data.SheetReader;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.TableKeys;
import vitae.model.Type;

/** Reads the inputs of policies from Spark's rows. For one thread. */
final class RowInputReader {
  /** Where Spark puts a line of CSV that has too few or too many cells. */
  static final String CORRUPT = "_corrupt_record";

  private static final BitSet ALL_TEXT = new BitSet(0);

  /** {@code reader} is null for text. */
  private record Field(
      Formula input, int column, @Nullable ToDoubleFunction<vitae.data.Row> reader) {}

  private final SheetReader sheet;
  private final List<Field> fields = new ArrayList<>();
  private final ZoneId zone;
  private final int corrupt;
  private final String[] texts;
  private final vitae.data.Row line;

  RowInputReader(
      HeaderOnlySheet header,
      Product product,
      PolicyFile columns,
      ReadOptions reading,
      ZoneId zone) {
    this.zone = zone;
    sheet = header.sheet(product, reading);
    corrupt = List.of(header.names).indexOf(CORRUPT);
    texts = new String[header.names.length];
    Arrays.fill(texts, "");
    line = new vitae.data.Row(0, Arrays.asList(texts), ALL_TEXT);
    for (Formula input : columns.given()) {
      int column = columns.columns().get(fields.size());
      fields.add(
          new Field(
              input,
              column,
              input.type() == Type.Simple.TEXT
                  ? null
                  : sheet.reader(column, TableKeys.of(input.name(), input.type()))));
    }
  }

  /**
   * Gives a policy of a batch its inputs, or fails it if its row is bad.
   *
   * @throws Refusal if the row puts the reading of the whole book in doubt
   */
  void read(Row row, Batch batch, int policy) {
    if (corrupt >= 0 && !row.isNullAt(corrupt)) {
      batch.fail(
          policy, new PolicyFailure("its row does not have one cell for each column", "", null));
      return;
    }
    try {
      for (int k = 0; k < fields.size(); k++) {
        Object value = value(fields.get(k), row.get(fields.get(k).column()));
        if (value != null) {
          batch.set(policy, k, value);
        }
      }
    } catch (DataException e) {
      batch.fail(policy, new PolicyFailure(withoutRowNumber(e), e.remedy(), null));
    }
  }

  private @Nullable Object value(Field field, @Nullable Object cell) {
    Formula input = field.input();
    boolean code =
        !(input.type() instanceof Type.Quantity)
            && (cell instanceof Integer || cell instanceof Long);
    if (cell != null && !(cell instanceof String) && !code) {
      return JavaValues.in(
          input,
          input.type() == Type.Simple.DATE ? Timestamps.toDate(input.name(), cell, zone) : cell);
    }
    String text = cell == null ? "" : trimmed(cell.toString());
    texts[field.column()] = text;
    if (text.isEmpty()) {
      if (input.definition().clauses().isEmpty()) {
        throw sheet.fault(
            line, field.column(), "a value", "fill it in, or give the input a default");
      }
      return null;
    }
    if (field.reader() == null) {
      return text;
    }
    double x;
    try {
      x = field.reader().applyAsDouble(line);
    } catch (DataException e) {
      throw e.isOfOneRow() ? e : new Refusal(new DataException(withoutRowNumber(e), e.remedy()));
    }
    return input.type() instanceof Type.Quantity ? JavaValues.in(input, x) : Double.valueOf(x);
  }

  /** Spaces that do not break count too, which {@link String#strip} would leave. */
  static String trimmed(String text) {
    String plain = text.strip();
    boolean ascii =
        plain.isEmpty() || (plain.charAt(0) < 0x80 && plain.charAt(plain.length() - 1) < 0x80);
    return ascii ? plain : plain.replaceAll("^[\\s\\p{Z}\\uFEFF]+|[\\s\\p{Z}\\uFEFF]+$", "");
  }

  /** Spark's rows have no numbers. */
  private static String withoutRowNumber(DataException fault) {
    return String.valueOf(fault.getMessage())
        .replace(HeaderOnlySheet.NAME + ", row 0, ", "")
        .replace("as row 0", "as another row");
  }
}
