package vitae.tools.diff;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import vitae.book.Grid;
import vitae.book.GridKey;
import vitae.book.IdentifiedBatch;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.eval.Values;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.RateColumn;
import vitae.output.RateRow;

/**
 * Every rate of one version of a rate book, under names that are the same in another version. A
 * rate that is not offered is an empty text.
 */
public final class RateFigures {
  /** The most rates, since they are all held in memory, for each change. */
  public static final int MOST = 250_000;

  /** The value of a key, or a step of a series. */
  record KeyValue(String name, Type type, Object value) {}

  /** What a rate is of. */
  record Rate(RateColumn output, List<KeyValue> keys) {}

  private final Grid grid;
  private final List<Product.Output> outputs;
  private final List<RateColumn> columns;
  private final Map<String, OutputValue> values = new LinkedHashMap<>();
  private final Map<String, Rate> rates = new LinkedHashMap<>();
  private long failed;

  /** {@code outputs} are all scalars or all series. */
  public RateFigures(Program program, Grid grid, List<Product.Output> outputs) {
    this.grid = grid;
    this.outputs = outputs;
    this.columns = outputs.stream().map(output -> RateColumn.of(program, output)).toList();
  }

  public void add(IdentifiedBatch batch) {
    for (int policy = 0; policy < batch.batch().size(); policy++) {
      PolicyFailure failure = batch.batch().failure(policy);
      boolean offered = failure == null || !grid.isNotOffered(failure);
      failed += failure != null && offered ? 1 : 0;
      RateRow row = new RateRow(grid.values(batch, policy), batch, policy, offered);
      List<KeyValue> keys = new ArrayList<>();
      for (GridKey key : grid.keys()) {
        keys.add(new KeyValue(key.name(), key.input().type(), row.keys().get(keys.size())));
      }
      for (int k = 0; k < outputs.size(); k++) {
        add(row, keys, k);
      }
    }
  }

  private void add(RateRow row, List<KeyValue> keys, int output) {
    Timeline timeline = outputs.get(output).formula().definition().timeline();
    if (timeline == null) {
      put(new Rate(columns.get(output), keys), row.single(output));
      return;
    }
    for (long step = row.first(output); step <= row.last(output); step++) {
      List<KeyValue> all = new ArrayList<>(keys);
      all.add(new KeyValue(timeline.name(), timeline.type(), (double) step));
      put(new Rate(columns.get(output), all), row.series(output, (int) step));
    }
  }

  /** An enum is compared by name, since its values may be in another order in the other version. */
  private void put(Rate rate, Object value) {
    Type type = rate.output().type();
    StringBuilder name = new StringBuilder(rate.output().name());
    rate.keys().forEach(key -> name.append('\0').append(Values.text(key.type(), key.value())));
    rates.put(name.toString(), rate);
    values.put(
        name.toString(),
        type instanceof Type.Quantity
            ? new OutputValue(rate.output().name(), type, value)
            : new OutputValue(rate.output().name(), Type.Simple.TEXT, Values.text(type, value)));
    if (values.size() > MOST) {
      throw new DataException(
          String.format(Locale.ROOT, "there are more than %,d rates to compare", MOST),
          "give a range a larger `step`, or fix a key with --set and compare once for each value");
    }
  }

  public Map<String, OutputValue> values() {
    return values;
  }

  public long failed() {
    return failed;
  }

  Map<String, Rate> rates() {
    return rates;
  }
}
