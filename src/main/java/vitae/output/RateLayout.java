package vitae.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;

/** Which tables a rate book has, and where in them each value of a policy goes. */
public final class RateLayout {
  /** What lies along the columns. */
  public sealed interface Across {}

  /** The last key, with a heading for each of its values. */
  public record AcrossKey(List<String> headings) implements Across {}

  /** The steps of a timeline. */
  public record AcrossSteps(Timeline timeline, List<Integer> steps) implements Across {}

  /** The source of a column: an output of one of a row's policies, perhaps at a fixed step. */
  private record Cell(RateColumn column, int output, int policy, @Nullable Integer step) {}

  /** A table; with a {@code timeline}, each step has a row. */
  static final class Part {
    final RateTable table;
    private final @Nullable Timeline timeline;
    private final List<Cell> cells;

    private Part(RateTable table, @Nullable Timeline timeline, List<Cell> cells) {
      this.table = table;
      this.timeline = timeline;
      this.cells = cells;
    }

    /** Policies that have no steps keep one row, with a blank step. */
    void rows(List<RateRow> policies, Consumer<List<Object>> each) {
      int first = Integer.MAX_VALUE;
      int last = Integer.MIN_VALUE;
      for (int k = 0; k < cells.size() && timeline != null; k++) {
        RateRow policy = policies.get(cells.get(k).policy());
        int output = cells.get(k).output();
        if (policy.first(output) <= policy.last(output)) {
          first = Math.min(first, policy.first(output));
          last = Math.max(last, policy.last(output));
        }
      }
      if (first > last) {
        each.accept(row(policies, null));
      }
      for (long step = first; step <= last; step++) {
        each.accept(row(policies, (int) step));
      }
    }

    private List<Object> row(List<RateRow> policies, @Nullable Integer step) {
      List<Object> row = new ArrayList<>(table.columns().size());
      row.addAll(policies.get(0).keys().subList(0, table.keys() - (timeline == null ? 0 : 1)));
      if (timeline != null) {
        row.add(step == null ? "" : Double.valueOf(step));
      }
      for (Cell cell : cells) {
        RateRow policy = policies.get(cell.policy());
        Integer at = cell.step() != null ? cell.step() : step;
        if (at != null) {
          row.add(policy.series(cell.output(), at));
        } else if (timeline == null) {
          row.add(policy.single(cell.output()));
        } else {
          row.add(policy.failure() == null ? "" : policy.missing());
        }
      }
      return row;
    }
  }

  private final List<Part> parts = new ArrayList<>();
  private final int policiesInRow;

  /**
   * {@code outputs} are all scalars or all series. An output that lies across has a table of its
   * own, except in CSV and Parquet, where they stand side by side so that the file is one table.
   */
  public RateLayout(
      Program program,
      List<RateColumn> keys,
      List<Product.Output> outputs,
      @Nullable Across across,
      Format format) {
    policiesInRow = across instanceof AcrossKey key ? key.headings().size() : 1;
    List<RateColumn> down = across instanceof AcrossKey ? keys.subList(0, keys.size() - 1) : keys;
    Map<@Nullable Timeline, List<Cell>> sideBySide = new LinkedHashMap<>();
    for (int k = 0; k < outputs.size(); k++) {
      Timeline own = outputs.get(k).formula().definition().timeline();
      RateColumn column = RateColumn.of(program, outputs.get(k));
      String prefix = format.prefersOneTable() ? column.name() + " " : "";
      List<Cell> cells = new ArrayList<>();
      if (across instanceof AcrossKey key) {
        for (String heading : key.headings()) {
          cells.add(new Cell(column.named(prefix + heading), k, cells.size(), null));
        }
      } else if (across instanceof AcrossSteps steps && steps.timeline().equals(own)) {
        for (int step : steps.steps()) {
          cells.add(
              new Cell(column.named(prefix + steps.timeline().name() + "=" + step), k, 0, step));
        }
      }
      Timeline timeline = cells.isEmpty() || cells.get(0).step() == null ? own : null;
      if (cells.isEmpty() || format.prefersOneTable()) {
        sideBySide
            .computeIfAbsent(timeline, t -> new ArrayList<>())
            .addAll(cells.isEmpty() ? List.of(new Cell(column, k, 0, null)) : cells);
      } else {
        add(column.name(), down, timeline, cells, true);
      }
    }
    sideBySide.forEach(
        (timeline, cells) ->
            add(
                timeline == null ? "Rates" : "By " + timeline.name(),
                down,
                timeline,
                cells,
                false));
  }

  private void add(
      String name,
      List<RateColumn> keys,
      @Nullable Timeline timeline,
      List<Cell> cells,
      boolean oneOutput) {
    List<RateColumn> others = new ArrayList<>();
    if (timeline != null) {
      others.add(RateColumn.key(timeline.name(), timeline.type()));
    }
    cells.forEach(cell -> others.add(cell.column()));
    List<RateColumn> columns = new ArrayList<>();
    for (RateColumn key : keys) {
      boolean taken = others.stream().anyMatch(other -> other.name().equals(key.name()));
      columns.add(taken ? key.named(key.name() + " (key)") : key);
    }
    columns.addAll(others);
    RateTable table = new RateTable(name, columns, columns.size() - cells.size(), oneOutput);
    parts.add(new Part(table, timeline, cells));
  }

  List<Part> parts() {
    return parts;
  }

  /** How many successive policies share a row. */
  int policiesInRow() {
    return policiesInRow;
  }
}
