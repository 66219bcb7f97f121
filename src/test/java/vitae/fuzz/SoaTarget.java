package vitae.fuzz;

import java.nio.file.Path;
import java.util.List;
import vitae.data.ColumnChoice;
import vitae.data.DataSource;
import vitae.data.MortalityRates;
import vitae.data.MortalitySpec;
import vitae.data.Table;
import vitae.data.TableFileSummary;
import vitae.data.TableSpec;

/** Fuzzes the readers of XTbML and of the SOA's CSV, which are told apart by how they start. */
public final class SoaTarget {
  private static final Table.Key AGE = Table.Key.number("age");

  private SoaTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    DataSource origin = new DataSource(Path.of("fuzz"), input);
    Trials.attempt(() -> TableFileSummary.describe(origin, Trials.PLAIN));
    Trials.attempt(
        () ->
            new MortalitySpec(ColumnChoice.NONE, 0, MortalityRates.Layout.ATTAINED_AGE, null)
                .read(origin, Trials.PLAIN));
    Trials.attempt(
        () -> new MortalitySpec(ColumnChoice.NONE, 2, null, null).read(origin, Trials.PLAIN));
    Trials.table(origin, new TableSpec(List.of(AGE), null, null, 2, true, true));
    Trials.table(
        origin, new TableSpec(List.of(AGE, Table.Key.number("year")), null, null, 1, false, false));
  }
}
