package vitae.tools.display;

import com.google.gson.stream.JsonWriter;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import vitae.check.model.Type;
import vitae.eval.Values;
import vitae.tools.display.Results.Column;

/** The forms that a run's results take. CSV and JSON carry full precision. */
public enum Format {
  TABLE,
  CSV,
  JSON;

  public String render(Results results) {
    try {
      return switch (this) {
        case TABLE -> TextTable.render(results);
        case CSV -> csv(results);
        case JSON -> json(results);
      };
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * One timeline gives one table, with the single values beside it; otherwise, a block for each.
   */
  private static String csv(Results results) throws IOException {
    List<List<Column>> blocks =
        Stream.concat(Stream.of(results.values()), results.tables().stream())
            .filter(block -> !block.isEmpty())
            .toList();
    if (results.tables().size() == 1 && !results.tables().get(0).get(0).cells().isEmpty()) {
      blocks =
          List.of(
              Stream.concat(results.tables().get(0).stream(), results.values().stream()).toList());
    }
    StringWriter out = new StringWriter();
    for (List<Column> block : blocks) {
      out.write(out.getBuffer().isEmpty() ? "" : "\n");
      try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
        csv.writeRecord(block.stream().map(Column::name).toList());
        for (int k = 0; k < block.get(0).cells().size(); k++) {
          int row = k;
          csv.writeRecord(
              block.stream().map(c -> cell(c, Math.min(row, c.cells().size() - 1))).toList());
        }
      }
    }
    return out.toString();
  }

  /** Text that a spreadsheet would take for a formula is led by an apostrophe. */
  private static String cell(Column column, int row) {
    String text = Values.text(column.type(), column.cells().get(row));
    return column.type() == Type.Simple.TEXT && text.matches("(?s)[=+\\-@\t\r].*")
        ? "'" + text
        : text;
  }

  private static String json(Results results) throws IOException {
    StringWriter out = new StringWriter();
    JsonWriter json = new JsonWriter(out);
    json.setIndent("  ");
    json.beginObject().name("product").value(results.product());
    object(json.name("inputs"), results.inputs(), 0);
    object(json.name("values"), results.values(), 0);
    json.name("tables").beginObject();
    for (List<Column> table : results.tables()) {
      json.name(table.get(0).name()).beginArray();
      for (int row = 0; row < table.get(0).cells().size(); row++) {
        object(json, table, row);
      }
      json.endArray();
    }
    json.endObject().endObject().close();
    return out + "\n";
  }

  private static void object(JsonWriter json, List<Column> columns, int row) throws IOException {
    json.beginObject();
    for (Column column : columns) {
      String text = Values.text(column.type(), column.cells().get(row));
      if (column.type() instanceof Type.Quantity || column.type() == Type.Simple.BOOLEAN) {
        json.name(column.name()).jsonValue(text);
      } else {
        json.name(column.name()).value(text);
      }
    }
    json.endObject();
  }
}
