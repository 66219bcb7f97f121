package vitae.output;

import java.util.List;
import vitae.output.Results.Column;

/**
 * Writes tables one after another, each a piece at a time. An empty text stands for a missing
 * number.
 */
public interface TableWriter {
  /** Begins a table. Only the names and types of the columns count. */
  void start(String name, List<Column> header);

  /**
   * Formats some rows, on any thread. The returned action writes them, and must be run on the
   * thread that started the table.
   */
  Runnable prepare(List<Column> rows);

  /** Ends the last table. */
  void finish();

  default void table(String name, List<Column> columns) {
    start(name, columns);
    prepare(columns).run();
  }
}
