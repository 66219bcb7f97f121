package vitae.output;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import vitae.book.BookRunner;
import vitae.book.IdentifiedBatch;
import vitae.book.Totals;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.model.Product;
import vitae.model.Type;
import vitae.output.Results.Column;

/** Writes a row for each policy. One that failed keeps its row, with no values in it. */
public final class PolicyRows implements BookRunner.Sink {
  private final Destination out;
  private final @Nullable TableWriter tableWriter;
  private final String idName;
  private final OutputSelection selection;
  private boolean any;

  public PolicyRows(Destination out, String product, String idName, OutputSelection selection) {
    this.out = out;
    this.selection = selection;
    this.idName =
        selection.singles().stream().anyMatch(output -> output.name().equals(idName))
            ? idName + " (id)"
            : idName;
    this.tableWriter = out.format() == Format.JSON ? null : out.tableWriter();
    if (tableWriter == null) {
      out.write("{\n  \"product\": " + Json.value(Type.Simple.TEXT, product) + ",\n  \"rows\": [");
    } else {
      tableWriter.start("Policies", columns(output -> List.of()));
    }
  }

  /** The cells of one column. Output -1 is the id. */
  private static List<Object> cells(IdentifiedBatch identified, int output) {
    Batch batch = identified.batch();
    return new LazyCells(
        batch.size(),
        output < 0
            ? identified::id
            : policy -> batch.failure(policy) == null ? batch.result(policy, output) : "");
  }

  private List<Column> columns(IntFunction<List<Object>> cells) {
    List<Column> columns =
        new ArrayList<>(List.of(new Column(idName, Type.Simple.TEXT, cells.apply(-1))));
    for (Product.Output output : selection.singles()) {
      columns.add(
          new Column(output.name(), output.formula().type(), cells.apply(columns.size() - 1)));
    }
    return columns;
  }

  @Override
  public Runnable prepare(IdentifiedBatch identified) {
    Batch batch = identified.batch();
    List<Column> columns = columns(output -> cells(identified, output));
    if (tableWriter != null) {
      return tableWriter.prepare(columns);
    }
    StringBuilder text = new StringBuilder();
    ObjIntConsumer<StringBuilder> writer = Json.rowWriter(columns);
    for (int policy = 0; policy < batch.size(); policy++) {
      text.append(",\n    ");
      PolicyFailure failure = batch.failure(policy);
      if (failure == null) {
        writer.accept(text, policy);
      } else {
        JsonObject row = Json.row(columns, policy);
        row.addProperty("error", failure.cause());
        text.append(row);
      }
    }
    return () -> {
      out.write(text.substring(any ? 0 : 1));
      any = true;
    };
  }

  public void finish(Totals totals) {
    if (tableWriter == null) {
      out.write(
          "\n  ],\n  \"policies\": "
              + totals.policies()
              + ",\n  \"failed\": "
              + totals.failed()
              + "\n}\n");
    } else {
      tableWriter.finish();
    }
  }
}
