package vitae.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Shared;

class TableTest {
  private static final Table.Key YEAR = new Table.Key("year", Table.Kind.NUMBER, List.of());

  @TempDir Path folder;

  private Table read(String text, boolean extend, boolean interpolate) throws IOException {
    return new TableSpec(List.of(YEAR), null, null, 0, extend, interpolate)
        .read(Files.writeString(folder.resolve("t.csv"), text));
  }

  @Test
  void extendsAndInterpolatesOnlyWhenAsked() throws IOException {
    String text = "Year,rate\n1,10\n3,20\n";
    assertThat(read(text, true, false).lookup(List.of(9.0))).isEqualTo(20);
    assertThat(read(text, false, true).lookup(List.of(1.5))).isEqualTo(12.5);
    assertThatThrownBy(() -> read(text, true, false).lookup(List.of(2.0)))
        .hasMessage("t.csv has no value for year = 2");
    assertThatThrownBy(() -> read(text, false, true).lookup(List.of(4.0)))
        .hasMessage("t.csv has no value for year = 4");
  }

  @Test
  void whatCouldBeMisreadIsRefused() throws IOException {
    Table.Key age = new Table.Key("age", Table.Kind.NUMBER, List.of());
    assertThatThrownBy(() -> read("year,r,\n1,0,5\n", false, false))
        .hasMessageContaining("under no header");
    Path bands = Files.writeString(folder.resolve("b.csv"), "age,6-10\n40,1\n");
    assertThatThrownBy(
            () -> new TableSpec(List.of(age, YEAR), null, "year", 0, false, false).read(bands))
        .hasMessageContaining("`6-10`");
    Path tables = Shared.path("tables");
    assertThatThrownBy(
            () ->
                new TableSpec(List.of(YEAR, age), null, null, 1, false, false)
                    .read(tables.resolve("t1152.xml")))
        .hasMessageContaining("other order");
    assertThatThrownBy(() -> MortalityRates.read(tables.resolve("t2975.xml"), null, 1, null))
        .hasMessageContaining("abridged");
  }

  @Test
  void faultsNameTheirPlace() {
    assertThatThrownBy(() -> read("year,r\n1,1\n1,2\n", false, false))
        .hasMessage("t.csv gives year = 1 twice, in rows 2 and 3");
    assertThatThrownBy(() -> read("year,r\n1,NaN\n", false, false))
        .hasMessage("t.csv, row 2, column `r`: \"NaN\" is not a number");
    assertThatThrownBy(() -> read("year,r\n1,0,5\n", false, false))
        .hasMessageContaining("row 2 has 3 cells");
  }

  @Test
  void everySpotValueOfTheLibraryIsRead() throws IOException {
    Path tables = Shared.path("tables");
    List<String> spots =
        Files.readAllLines(tables.resolve("expected.csv")).stream()
            .filter(line -> line.matches("t\\d.*"))
            .toList();
    assertThat(spots).isNotEmpty();
    for (String spot : spots) {
      String[] cells = spot.split(",", -1);
      List<Object> keys = Arrays.stream(cells[2].split(";")).<Object>map(Double::valueOf).toList();
      Table table =
          new TableSpec(
                  keys.stream()
                      .map(key -> new Table.Key("key", Table.Kind.NUMBER, List.of()))
                      .toList(),
                  null,
                  null,
                  Integer.parseInt(cells[1]),
                  false,
                  false)
              .read(tables.resolve(cells[0]));
      if (cells[3].isEmpty()) {
        assertThatThrownBy(() -> table.lookup(keys)).hasMessageContaining("empty cell");
      } else {
        assertThat(table.lookup(keys)).as(spot).isEqualTo(Double.parseDouble(cells[3]));
      }
    }
  }

  @Test
  void whatIsNotYearlyDeathRatesIsRefusedAsAMortality() {
    Path tables = Shared.path("tables");
    for (String name : List.of("t2360", "t2718", "t2583", "t3610", "t750", "t1553", "t2975")) {
      assertThatThrownBy(() -> MortalityRates.read(tables.resolve(name + ".xml"), null, 0, null))
          .as(name)
          .isInstanceOf(DataException.class);
    }
  }
}
