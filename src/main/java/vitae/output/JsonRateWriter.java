package vitae.output;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.util.List;
import vitae.book.Totals;
import vitae.compile.PolicyFailure;
import vitae.model.Type;

/** A rate book as JSON: an object for each row, which says why if it has no values. */
final class JsonRateWriter implements RateBookWriter {
  private static final int BUFFER = 1 << 16;

  private final Destination out;
  private final RateLayout layout;
  private final StringBuilder text = new StringBuilder();
  private boolean any;

  /** The layout has nothing across. */
  JsonRateWriter(Destination out, String product, RateLayout layout) {
    this.out = out;
    this.layout = layout;
    text.append("{\n  \"product\": " + Json.value(Type.Simple.TEXT, product) + ",\n  \"rows\": [");
  }

  @Override
  public void add(RateRow policy) {
    for (RateLayout.Part part : layout.parts()) {
      part.rows(List.of(policy), row -> write(object(part.table, row, policy)));
    }
  }

  private static JsonObject object(RateTable table, List<Object> row, RateRow policy) {
    PolicyFailure failure = policy.failure();
    JsonObject json = new JsonObject();
    for (int k = 0; k < row.size(); k++) {
      RateColumn column = table.columns().get(k);
      boolean missing = failure != null && k >= table.keys();
      json.add(column.name(), missing ? JsonNull.INSTANCE : Json.value(column.type(), row.get(k)));
    }
    if (failure != null && policy.offered()) {
      json.addProperty("error", failure.cause());
    } else if (failure != null) {
      json.addProperty("not_offered", failure.message());
    }
    return json;
  }

  private void write(JsonObject row) {
    text.append(any ? ",\n    " : "\n    ").append(row);
    any = true;
    if (text.length() > BUFFER) {
      out.write(text.toString());
      text.setLength(0);
    }
  }

  @Override
  public void finish(Totals totals, long notOffered, List<Fact> facts) {
    text.append("\n  ],\n  \"policies\": ").append(totals.policies());
    text.append(",\n  \"not_offered\": ").append(notOffered);
    text.append(",\n  \"failed\": ").append(totals.failed());
    out.write(text + "\n}\n");
  }
}
