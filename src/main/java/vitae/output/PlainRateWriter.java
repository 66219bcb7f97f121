package vitae.output;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import vitae.model.Type;
import vitae.output.Results.Column;

/** The tables of a rate book as aligned text, CSV or Parquet. */
final class PlainRateWriter implements RateTableWriter {
  private final Destination out;
  private TableWriter writer;
  private boolean started;

  PlainRateWriter(Destination out) {
    this.out = out;
    this.writer = out.tableWriter();
  }

  @Override
  public void start(RateTable table) {
    if (out.format() == Format.TABLE) {
      out.write((started ? "\n" : "") + (table.oneOutput() ? table.name() + "\n\n" : ""));
      writer = new TextTableWriter(lines -> out.write(lines.replaceAll(" ++\n", "\n")));
    }
    started = true;
    writer.start(
        table.name(),
        table.columns().stream().map(c -> new Column(c.name(), c.type(), List.of())).toList());
  }

  @Override
  public void write(RateTable table, List<List<Object>> rows) {
    List<Column> columns = new ArrayList<>();
    if (out.format() == Format.TABLE) {
      for (List<String> texts : table.texts(rows)) {
        columns.add(new Column("", Type.Simple.TEXT, List.copyOf(texts)));
      }
    } else {
      for (RateColumn column : table.columns()) {
        List<Object> cells = RateTable.column(rows, columns.size());
        for (int k = 0; k < cells.size() && column.decimals() >= 0; k++) {
          BigDecimal fixed = column.fixed(cells.get(k));
          if (fixed != null) {
            cells.set(k, fixed);
          }
        }
        if (out.format() == Format.PARQUET && columns.size() >= table.keys()) {
          cells.replaceAll(cell -> isFailure(cell) ? "" : cell);
        }
        columns.add(new Column(column.name(), column.type(), cells));
      }
    }
    writer.prepare(columns).run();
  }

  @SuppressWarnings("ReferenceEquality") // An output's own text "failed" is no failure.
  private static boolean isFailure(Object cell) {
    return cell == RateColumn.FAILED;
  }

  @Override
  public void finish(List<RateBookWriter.Fact> facts) {
    writer.finish();
  }
}
