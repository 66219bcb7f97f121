package vitae.tools.reconcile;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.Destination;
import vitae.output.Format;
import vitae.output.Json;
import vitae.output.Results.Column;
import vitae.output.TableWriter;

/** Writes a row for every finding, a few thousand at a time. In JSON they form an array. */
final class FindingsFile {
  private static final int HELD = 2048;
  private static final List<String> OWN_COLUMNS =
      List.of("id", "finding", "output", "old", "new", "difference", "note");

  private final Destination out;
  private final List<String> groupBy;
  private final @Nullable TableWriter table;
  private final List<Finding> held = new ArrayList<>();
  private String separator = "";

  FindingsFile(Destination out, List<String> groupBy) {
    this.out = out;
    this.groupBy = groupBy;
    this.table = out.format() == Format.JSON ? null : out.tableWriter();
    if (table == null) {
      out.write("[");
    } else {
      table.start("Findings", typed(columns(List.of(), groupBy)));
    }
  }

  void add(Finding finding) {
    held.add(finding);
    if (held.size() == HELD) {
      flush();
    }
  }

  void finish() {
    flush();
    if (table == null) {
      out.write("\n]\n");
    } else {
      table.finish();
    }
  }

  private void flush() {
    List<Column> columns = columns(held, groupBy);
    if (table == null) {
      StringBuilder text = new StringBuilder();
      for (int row = 0; row < held.size(); row++) {
        text.append(separator).append("\n  ").append(Json.row(columns, row));
        separator = ",";
      }
      out.write(text.toString());
    } else if (out.format() == Format.TABLE) {
      table.prepare(columns.stream().map(FindingsFile::asText).toList()).run();
    } else {
      table.prepare(typed(columns)).run();
    }
    held.clear();
  }

  /** A column of Parquet holds one type, so there {@code old} and {@code new} are text. */
  private List<Column> typed(List<Column> columns) {
    return out.format() != Format.PARQUET
        ? columns
        : columns.stream().map(c -> c.name().matches("old|new") ? asText(c) : c).toList();
  }

  /** A text table would round the numbers of a column alike, and leave out its words. */
  private static Column asText(Column column) {
    return new Column(column.name(), Type.Simple.TEXT, List.copyOf(column.texts()));
  }

  /** The columns {@code old} and {@code new} hold text too, where an output is not a number. */
  static List<Column> columns(List<Finding> findings, List<String> groupBy) {
    Type text = Type.Simple.TEXT;
    List<Column> columns = new ArrayList<>();
    columns.add(column("id", text, findings, f -> f.row().id()));
    columns.add(column("finding", text, findings, f -> f.kind().label()));
    columns.add(column("output", text, findings, f -> f.output() == null ? "" : f.output().name()));
    columns.add(column("old", Type.NUMBER, findings, f -> f.cell(f.old())));
    columns.add(column("new", Type.NUMBER, findings, f -> f.cell(f.now())));
    columns.add(column("difference", Type.NUMBER, findings, Finding::difference));
    columns.add(column("note", text, findings, Finding::note));
    for (int k = 0; k < groupBy.size(); k++) {
      int at = k;
      String name = groupBy.get(k) + (OWN_COLUMNS.contains(groupBy.get(k)) ? " (group)" : "");
      columns.add(column(name, text, findings, f -> f.row().old() ? "" : f.row().group().get(at)));
    }
    return columns;
  }

  static <T> Column column(String name, Type type, List<T> rows, Function<T, Object> cell) {
    return new Column(name, type, rows.stream().map(cell).toList());
  }
}
