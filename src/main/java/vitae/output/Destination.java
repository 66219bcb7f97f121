package vitae.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.stream.JsonWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import vitae.output.Results.Column;

/** Where results go, and in what form. A failure to write is an {@link UncheckedIOException}. */
public record Destination(Format format, OutputStream bytes, Writer text) {
  /** The rows that are formatted at a time. In text they share their decimals. */
  private static final int PIECE = 20_000;

  public static Destination of(Format format, OutputStream bytes) {
    return new Destination(format, bytes, new OutputStreamWriter(bytes, UTF_8));
  }

  public void write(String piece) {
    write(piece.toCharArray(), piece.length());
  }

  void write(char[] piece, int length) {
    try {
      text.write(piece, 0, length);
      text.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (text instanceof PrintWriter quiet && quiet.checkError()) {
      throw new UncheckedIOException(new IOException("the stream is closed"));
    }
  }

  /** For any format but JSON. */
  public TableWriter tableWriter() {
    return switch (format) {
      case XLSX -> new WorkbookTableWriter(bytes);
      case PARQUET -> new ParquetTableWriter(bytes);
      case CSV -> new CsvTableWriter(this);
      case TABLE -> new TextTableWriter(this::write);
      case JSON -> throw new IllegalStateException("JSON is not written as tables");
    };
  }

  /** Writes tables, each under the name at its position. */
  public void write(List<String> names, List<List<Column>> tables) {
    TableWriter tableWriter = tableWriter();
    if (format == Format.PARQUET) {
      inPieces(tableWriter, "Results", StackedTables.of(names, tables));
    } else {
      IntStream.range(0, tables.size())
          .forEach(k -> inPieces(tableWriter, names.get(k), tables.get(k)));
    }
    tableWriter.finish();
  }

  /** So that a long table, whose cells are made as they are read, is never held whole. */
  private static void inPieces(TableWriter writer, String name, List<Column> table) {
    writer.start(name, table);
    int rows = table.get(0).cells().size();
    for (int start = 0; start == 0 || start < rows; start += PIECE) {
      List<Column> piece = new ArrayList<>();
      for (Column column : table) {
        List<Object> cells = column.cells().subList(start, Math.min(rows, start + PIECE));
        piece.add(new Column(column.name(), column.type(), cells));
      }
      writer.prepare(piece).run();
    }
  }

  /** Writes a JSON document as it is made, in the form of {@link Json#text}. */
  void write(Json.Document document) {
    try {
      JsonWriter json = Json.writer(new BufferedWriter(text));
      document.writeTo(json);
      json.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    write("\n");
  }

  /** Writes the results of one policy. */
  public void write(Results results) {
    if (format == Format.TABLE) {
      write(TextTable.render(results));
    } else if (format == Format.JSON) {
      write(
          json -> {
            json.beginObject().name("product").value(results.product());
            Json.write(json.name("inputs"), Json.row(results.inputs(), 0));
            Json.write(json.name("values"), Json.row(results.values(), 0));
            Json.writeOutermostTables(json.name("tables"), results.tables());
            json.endObject();
          });
    } else {
      Map<String, List<Column>> blocks = new LinkedHashMap<>();
      blocks.put("Values", results.values());
      results.tables().forEach(table -> blocks.put("By " + table.get(0).name(), table));
      blocks.put("Inputs", format == Format.XLSX ? results.inputs() : List.of());
      blocks.values().removeIf(List::isEmpty);
      boolean joined = format.prefersOneTable() && canBeJoined(results);
      write(
          List.copyOf(blocks.keySet()),
          joined ? List.of(joined(results)) : List.copyOf(blocks.values()));
    }
  }

  /** In CSV and Parquet, one timeline gives one table, with the scalars beside it. */
  private static boolean canBeJoined(Results results) {
    return results.tables().size() == 1
        && !results.tables().get(0).get(0).cells().isEmpty()
        && Collections.disjoint(names(results.tables().get(0)), names(results.values()));
  }

  private static List<String> names(List<Column> columns) {
    return columns.stream().map(Column::name).toList();
  }

  private static List<Column> joined(Results results) {
    List<Column> table = new ArrayList<>(results.tables().get(0));
    int rows = table.get(0).cells().size();
    for (Column single : results.values()) {
      table.add(
          new Column(
              single.name(), single.type(), Collections.nCopies(rows, single.cells().get(0))));
    }
    return table;
  }
}
