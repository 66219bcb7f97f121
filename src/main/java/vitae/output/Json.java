package vitae.output;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import vitae.eval.Values;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Numbers;

/** Values as JSON, at full precision. */
public final class Json {
  /** A number that prints as it would in a product file: 40, not 40.0. */
  private static final class Exact extends Number {
    private static final long serialVersionUID = 1;
    private final double value;

    Exact(double value) {
      this.value = value;
    }

    @Override
    public int intValue() {
      return (int) value;
    }

    @Override
    public long longValue() {
      return (long) value;
    }

    @Override
    public float floatValue() {
      return (float) value;
    }

    @Override
    public double doubleValue() {
      return value;
    }

    @Override
    public String toString() {
      return Numbers.exact(value);
    }
  }

  /** A document that may be too large to hold. */
  @FunctionalInterface
  interface Document {
    void writeTo(JsonWriter json) throws IOException;
  }

  /** Built when first needed, since rows of policies do without it. */
  private static final class Printer {
    static final Gson GSON =
        new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

    private Printer() {}
  }

  /** What {@link Printer} puts before a row of a table in the outermost object. */
  private static final String ROW_MARGIN = "\n      ";

  private Json() {}

  /** An empty cell, which is {@code ""}, is null unless the type is text. */
  public static JsonElement value(Type type, Object value) {
    if (!(value instanceof Double x)) {
      return type != Type.Simple.TEXT && value.equals("")
          ? JsonNull.INSTANCE
          : new JsonPrimitive(Values.text(type, value));
    }
    return switch (type.kind()) {
      case NUMBER -> new JsonPrimitive(new Exact(x));
      case BOOLEAN -> new JsonPrimitive(x != 0);
      case DATE, ENUM, TEXT, OBJECT -> new JsonPrimitive(Values.text(type, x));
    };
  }

  public static JsonObject row(List<Column> columns, int row) {
    JsonObject object = new JsonObject();
    columns.forEach(
        column -> object.add(column.name(), value(column.type(), column.cells().get(row))));
    return object;
  }

  /** Gives the text of any {@link #row} of these columns, without building it. For one thread. */
  public static ObjIntConsumer<StringBuilder> rowWriter(List<Column> columns) {
    return rowWriter(columns, "", ":", "}");
  }

  /** Likewise, with these texts before each name, after it, and at the end. */
  private static ObjIntConsumer<StringBuilder> rowWriter(
      List<Column> columns, String before, String colon, String end) {
    String[] keys =
        IntStream.range(0, columns.size())
            .mapToObj(
                k ->
                    (k == 0 ? "{" : ",")
                        + before
                        + new JsonPrimitive(columns.get(k).name())
                        + colon)
            .toArray(String[]::new);
    char[] digits = new char[Numbers.WIDEST];
    return (text, row) -> {
      for (int k = 0; k < keys.length; k++) {
        Type type = columns.get(k).type();
        Object cell = columns.get(k).cells().get(row);
        text.append(keys[k]);
        if (cell instanceof Double x && type instanceof Type.Quantity) {
          text.append(digits, 0, Numbers.write(x, digits, 0));
        } else {
          text.append(value(type, cell));
        }
      }
      text.append(end);
    };
  }

  public static JsonArray rows(List<Column> columns) {
    JsonArray rows = new JsonArray();
    IntStream.range(0, columns.get(0).cells().size()).forEach(row -> rows.add(row(columns, row)));
    return rows;
  }

  /** Indented, and ending in a line break. */
  public static String text(JsonElement json) {
    return Printer.GSON.toJson(json) + "\n";
  }

  static JsonWriter writer(Writer out) throws IOException {
    return Printer.GSON.newJsonWriter(out);
  }

  static void write(JsonWriter json, JsonElement element) throws IOException {
    Printer.GSON.getAdapter(JsonElement.class).write(json, element);
  }

  /** Writes each table under the name of its first column, a row at a time. */
  static void writeTables(JsonWriter json, List<List<Column>> tables) throws IOException {
    json.beginObject();
    for (List<Column> table : tables) {
      json.name(table.get(0).name()).beginArray();
      for (int row = 0; row < table.get(0).cells().size(); row++) {
        write(json, row(table, row));
      }
      json.endArray();
    }
    json.endObject();
  }

  /** As {@link #writeTables} and much faster, for a member of the outermost object. */
  static void writeOutermostTables(JsonWriter json, List<List<Column>> tables) throws IOException {
    StringBuilder text = new StringBuilder();
    json.beginObject();
    for (List<Column> table : tables) {
      json.name(table.get(0).name()).beginArray();
      var rows = rowWriter(table, ROW_MARGIN + "  ", ": ", ROW_MARGIN + "}");
      for (int row = 0; row < table.get(0).cells().size(); row++) {
        text.setLength(0);
        rows.accept(text, row);
        json.jsonValue(text.toString());
      }
      json.endArray();
    }
    json.endObject();
  }
}
