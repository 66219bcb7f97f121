package vitae.bench.libraries;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonWriter;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import vitae.model.Type;
import vitae.output.Destination;
import vitae.output.Format;
import vitae.output.Json;
import vitae.output.Results.Column;
import vitae.output.TextTable;
import vitae.source.Numbers;

/** Writing the results of a batch of policies, each with an id and three amounts. */
public class WritingBenchmark extends Comparison {
  private static final int ROWS = 2000;

  private final Random random = new Random(1);
  private final List<Object> ids = IntStream.range(0, ROWS).<Object>mapToObj(k -> "P" + k).toList();
  private final List<Column> table =
      List.of(new Column("id", Type.Simple.TEXT, ids), amounts("a"), amounts("b"), amounts("c"));

  private Column amounts(String name) {
    return new Column(
        name, Type.MONEY, random.doubles(ROWS, 0, 100_000).<Object>mapToObj(x -> x).toList());
  }

  private double amount(int column, int row) {
    return (Double) table.get(column).cells().get(row);
  }

  /** {@link Numbers#exact} or {@link Double#toString}. */
  @Benchmark
  public String[] numbers() {
    String[] texts = new String[ROWS];
    for (int row = 0; row < ROWS; row++) {
      texts[row] = library ? Double.toString(amount(1, row)) : Numbers.exact(amount(1, row));
    }
    return texts;
  }

  /** {@link TextTable}, or {@link DecimalFormat} on the first 15 digits. */
  @Benchmark
  public List<String> figures() {
    if (!library) {
      return TextTable.cells(table.get(1));
    }
    DecimalFormat cents = new DecimalFormat("#,##0.00", new DecimalFormatSymbols(Locale.ROOT));
    cents.setRoundingMode(RoundingMode.HALF_UP);
    MathContext shown = new MathContext(15);
    return IntStream.range(0, ROWS)
        .mapToObj(row -> cents.format(new BigDecimal(amount(1, row), shown)))
        .toList();
  }

  /** {@code CsvTableWriter} or FastCSV, with the same digits. */
  @Benchmark
  public void csv() throws IOException {
    Destination out = Destination.of(Format.CSV, OutputStream.nullOutputStream());
    if (!library) {
      out.tableWriter().prepare(table).run();
      return;
    }
    try (CsvWriter lines = CsvWriter.builder().build(out.text())) {
      for (int row = 0; row < ROWS; row++) {
        lines.writeRecord(
            (String) ids.get(row),
            Numbers.exact(amount(1, row)),
            Numbers.exact(amount(2, row)),
            Numbers.exact(amount(3, row)));
      }
    }
  }

  /** {@link Json#rowWriter} or Gson's stream, with the same digits. */
  @Benchmark
  public String jsonRows() throws IOException {
    if (!library) {
      StringBuilder text = new StringBuilder();
      ObjIntConsumer<StringBuilder> writer = Json.rowWriter(table);
      for (int row = 0; row < ROWS; row++) {
        writer.accept(text.append(",\n    "), row);
      }
      return text.toString();
    }
    StringWriter text = new StringWriter();
    for (int row = 0; row < ROWS; row++) {
      JsonWriter json = new JsonWriter(text.append(",\n    ")).beginObject();
      json.name("id").value((String) ids.get(row));
      for (int k = 1; k < table.size(); k++) {
        json.name(table.get(k).name()).jsonValue(Numbers.exact(amount(k, row)));
      }
      json.endObject();
    }
    return text.toString();
  }

  /** {@code Json.Exact} or Gson's parser, its only public way to hold a number's own digits. */
  @Benchmark
  public String jsonNumbers() {
    JsonArray rows = new JsonArray();
    for (int row = 0; row < ROWS; row++) {
      JsonObject object = new JsonObject();
      for (int k = 1; k < table.size(); k++) {
        double x = amount(k, row);
        object.add(
            table.get(k).name(),
            library ? JsonParser.parseString(Numbers.exact(x)) : Json.value(Type.MONEY, x));
      }
      rows.add(object);
    }
    return Json.text(rows);
  }
}
