package vitae.output;

import java.util.List;
import vitae.book.Totals;
import vitae.data.DataException;

/** Writes valued policies as they come, in memory that does not grow with their number. */
public interface RateBookWriter extends AutoCloseable {
  /** A line of what a workbook says about itself. One with no {@code text} is a heading. */
  record Fact(String label, String text) {}

  static RateBookWriter of(Destination out, String product, RateLayout layout) {
    if (out.format() == Format.PARQUET && layout.parts().size() > 1) {
      throw new DataException(
          "these series need a table for each timeline, but a Parquet file holds one table",
          "choose outputs of one timeline, or write a .xlsx or .csv file");
    }
    return switch (out.format()) {
      case JSON -> new JsonRateWriter(out, product, layout);
      case TABLE, CSV, PARQUET -> new TabularRateWriter(layout, new PlainRateWriter(out));
      case XLSX -> new TabularRateWriter(layout, new WorkbookRateWriter(out.bytes(), product));
    };
  }

  void add(RateRow policy);

  /** {@code totals} count the policies that are offered. Only a workbook shows the facts. */
  void finish(Totals totals, long notOffered, List<Fact> facts);

  @Override
  default void close() {}
}
