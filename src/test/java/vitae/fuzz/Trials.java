package vitae.fuzz;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.data.Table;
import vitae.data.TableFileSummary;
import vitae.data.TableSpec;

/** What the fuzz targets share. They touch no disk, and let no fault but a diagnostic pass. */
final class Trials {
  static final ReadOptions PLAIN = new ReadOptions(null, null, null, false, doubt -> {});

  private static final Table.Key AGE = Table.Key.number("age");
  private static final List<TableSpec> SPECS =
      List.of(
          new TableSpec(List.of(AGE), null, null, 0, true, true),
          new TableSpec(List.of(AGE, Table.Key.number("year")), null, "year", 0, false, true),
          new TableSpec(
              List.of(
                  new Table.Key("id", Table.Kind.TEXT, List.of()),
                  new Table.Key("sex", Table.Kind.ENUM, List.of("M", "F")),
                  new Table.Key("smoker", Table.Kind.BOOLEAN, List.of()),
                  new Table.Key("issued", Table.Kind.DATE, List.of())),
              "sum_insured",
              null,
              0,
              false,
              false));

  private Trials() {}

  /** Reads a data file in each way that a user can ask for. */
  static void read(String name, byte[] bytes) {
    attempt(() -> read(DataSource.of(Path.of(name), bytes)));
  }

  private static void read(DataSource origin) {
    attempt(() -> TableFileSummary.describe(origin, PLAIN));
    SPECS.forEach(spec -> table(origin, spec));
  }

  /** Every cell that a table loads must be found again under its keys, and be finite. */
  static void table(DataSource origin, TableSpec spec) {
    List<Table> loaded = new ArrayList<>();
    attempt(() -> loaded.add(spec.read(origin, PLAIN)));
    for (Table table : loaded) {
      for (Table.Cell cell : table.cells()) {
        Double value = cell.value();
        if (value != null && (value.isInfinite() || table.lookup(cell.keys()) != value)) {
          throw new AssertionError(cell + " is not found again");
        }
      }
    }
  }

  static void attempt(Runnable reading) {
    try {
      reading.run();
    } catch (DataException refusal) {
      if (refusal.remedy().isBlank()) {
        throw new AssertionError("no remedy for: " + refusal.getMessage(), refusal);
      }
    }
  }
}
