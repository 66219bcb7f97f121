package vitae.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.data.ReadOptions;

/** The rows of a book, as Spark holds them on the driver. */
final class SparkBook {
  /** The most bytes of a book that is held in memory, as one that is joined is. */
  static final int MOST_HELD_BYTES = 64 << 20;

  final HeaderOnlySheet header;

  /** The time zone of the session, by its id. */
  final String zone;

  private final String name;
  private final Dataset<Row> rows;
  private final int partitions;
  private @Nullable JavaPairRDD<Row, Long> numbered;

  /** With {@code partitions} above 0, the rows are shared out afresh for each pass. */
  SparkBook(String name, Dataset<Row> rows, char separator, int partitions) {
    this.name = name;
    this.rows = rows;
    this.partitions = partitions;
    this.header = new HeaderOnlySheet(rows.columns(), separator);
    this.zone = rows.sparkSession().conf().get("spark.sql.session.timeZone");
  }

  static Refusal tooLargeToHold(String book) {
    return new Refusal(
        new DataException(
            "the book `%s` must be held in memory here, and is larger than 64 MB".formatted(book),
            "that is so for a book that is joined, that `prod` runs over, or that policies use when"
                + " each is given a row; leave out columns, or join the books in Spark first"));
  }

  /** Each row with its position, which decides {@code first} and which failure is named. */
  JavaPairRDD<Row, Long> numbered() {
    if (numbered == null) {
      JavaPairRDD<Row, Long> inOrder = rows.toJavaRDD().zipWithIndex();
      numbered = partitions > 0 ? inOrder.repartition(partitions) : inOrder;
    }
    return numbered;
  }

  /** The whole book as CSV, with numbers written for this decimal mark. */
  byte[] collect(ReadOptions.@Nullable Mark mark) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    int corrupt = List.of(header.names).indexOf(RowInputReader.CORRUPT);
    int width = corrupt < 0 ? header.names.length : corrupt;
    text.writeBytes(line(Arrays.copyOf(header.names, width), mark));
    for (Iterator<Row> each = rows.toLocalIterator(); each.hasNext(); ) {
      Row row = each.next();
      Object[] cells = new Object[width];
      Arrays.setAll(cells, row::get);
      // A line that did not fit the header goes as it was written, and fails as on one machine.
      boolean whole = corrupt < 0 || row.isNullAt(corrupt);
      text.writeBytes(whole ? line(cells, mark) : (row.get(corrupt) + "\n").getBytes(UTF_8));
      if (text.size() > MOST_HELD_BYTES) {
        throw tooLargeToHold(name);
      }
    }
    return text.toByteArray();
  }

  private byte[] line(@Nullable Object[] cells, ReadOptions.@Nullable Mark mark) {
    StringJoiner line = new StringJoiner(String.valueOf(header.separator), "", "\n");
    for (int k = 0; k < cells.length; k++) {
      Object cell = cells[k];
      String text = cell == null ? "" : text(header.names[k], cell, mark);
      boolean plain = text.chars().noneMatch(c -> "\",;\t|\r\n".indexOf(c) >= 0);
      line.add(plain ? text : '"' + text.replace("\"", "\"\"") + '"');
    }
    return line.toString().getBytes(UTF_8);
  }

  private String text(String column, Object cell, ReadOptions.@Nullable Mark mark) {
    if (cell instanceof Number number && Double.isFinite(number.doubleValue())) {
      String digits = new BigDecimal(number.toString()).stripTrailingZeros().toPlainString();
      return mark == ReadOptions.Mark.COMMA ? digits.replace('.', ',') : digits;
    }
    try {
      return Timestamps.toDate(column, cell, ZoneId.of(zone, ZoneId.SHORT_IDS)).toString();
    } catch (DataException timeOfDay) {
      return cell.toString(); // It fails its policy, if the column is read.
    }
  }
}
