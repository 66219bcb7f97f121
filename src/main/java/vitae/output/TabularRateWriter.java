package vitae.output;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.book.Totals;

/** Fills the tables of a rate book. The first is written as it grows, and the others wait. */
final class TabularRateWriter implements RateBookWriter {
  /** The cells of a piece, whose rows share their widths and decimals. */
  static final int PIECE = 50_000;

  /** The rows of one table that are yet to be written. */
  private static final class Pending {
    final RateLayout.Part part;
    List<List<Object>> rows = new ArrayList<>();
    @Nullable RowSpool spool;

    Pending(RateLayout.Part part) {
      this.part = part;
    }
  }

  private final RateTableWriter out;
  private final int policiesInRow;
  private final List<Pending> tables;
  private final List<RateRow> policies = new ArrayList<>();

  TabularRateWriter(RateLayout layout, RateTableWriter out) {
    this.out = out;
    this.policiesInRow = layout.policiesInRow();
    this.tables = layout.parts().stream().map(Pending::new).toList();
    out.start(tables.get(0).part.table);
  }

  @Override
  public void add(RateRow policy) {
    policies.add(policy);
    if (policies.size() == policiesInRow) {
      for (Pending table : tables) {
        table.part.rows(policies, row -> add(table, row));
      }
      policies.clear();
    }
  }

  private void add(Pending table, List<Object> row) {
    if (table.rows.size() * row.size() >= PIECE) {
      if (table.equals(tables.get(0))) {
        out.write(table.part.table, table.rows);
      } else {
        table.spool = table.spool == null ? new RowSpool(row.size()) : table.spool;
        table.spool.add(table.rows);
      }
      table.rows = new ArrayList<>();
    }
    table.rows.add(row);
  }

  @Override
  public void finish(Totals totals, long notOffered, List<Fact> facts) {
    for (Pending pending : tables) {
      RateTable table = pending.part.table;
      if (!pending.equals(tables.get(0))) {
        out.start(table);
      }
      if (pending.spool != null) {
        pending.spool.replay(rows -> out.write(table, rows));
      }
      out.write(table, pending.rows);
    }
    out.finish(facts);
  }

  @Override
  public void close() {
    for (Pending table : tables) {
      if (table.spool != null) {
        table.spool.close();
      }
    }
  }
}
