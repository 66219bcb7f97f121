package vitae.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.DataSet;
import vitae.Outcome;
import vitae.source.Storage;

/** The shapes and traps of the SOA's table library. */
class LibraryTest {
  private static final ReadOptions PLAIN = new ReadOptions(null, null, null, false, doubt -> {});

  @TempDir Path folder;

  private static DataSource table(DataSet set, String name) {
    return DataSource.held(set.path("tables").resolve(name), Storage.disk());
  }

  /** A file with a table for each argument: its description, then its rates from an age on. */
  private DataSource made(String... parts) throws IOException {
    StringBuilder xml =
        new StringBuilder("<XTbML><ContentType>Insured Lives Mortality</ContentType>");
    for (String part : parts) {
      String[] words = part.split("\\|");
      xml.append("<Table><TableDescription>")
          .append(words[0])
          .append("</TableDescription><AxisName>Age</AxisName><Axis>");
      IntStream.range(2, words.length)
          .forEach(
              k ->
                  xml.append(
                      "<Y t='%d'>%s</Y>".formatted(Integer.parseInt(words[1]) + k - 2, words[k])));
      xml.append("</Axis></Table>");
    }
    return DataSource.held(
        Files.writeString(folder.resolve("made.xml"), xml + "</XTbML>"), Storage.disk());
  }

  @ParameterizedTest
  @EnumSource
  void everySpotValueIsRead(DataSet set) throws IOException {
    List<String> spots =
        Files.readAllLines(set.path("tables/expected.csv")).stream()
            .filter(line -> line.matches("\\w+\\.(xml|csv),.*"))
            .toList();
    assertThat(spots).isNotEmpty();
    for (String spot : spots) {
      String[] cells = spot.split(",", -1);
      List<Object> keys = Arrays.stream(cells[2].split(";")).<Object>map(Double::valueOf).toList();
      Table table =
          new TableSpec(
                  keys.stream().map(key -> Table.Key.number("key")).toList(),
                  null,
                  null,
                  Integer.parseInt(cells[1]),
                  false,
                  false)
              .read(table(set, cells[0]), PLAIN);
      if (cells[3].isEmpty()) {
        assertThatThrownBy(() -> table.lookup(keys)).hasMessageContaining("empty cell");
      } else {
        assertThat(table.lookup(keys)).as(spot).isEqualTo(Double.parseDouble(cells[3]));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SHARED, t2360, which age keys",
    "INVENTED, attained_age, which age keys",
    "SHARED, t2718, may hold lives",
    "INVENTED, lives, may hold lives",
    "SHARED, t2583, improvement factors",
    "INVENTED, scale_by_age, improvement factors",
    "SHARED, t3610, improvement factors",
    "INVENTED, scale_by_year, improvement factors",
    "SHARED, t750, not death rates",
    "INVENTED, lapses, not death rates",
    "SHARED, t1553, not death rates",
    "INVENTED, disability, not death rates",
    "SHARED, t2975, abridged",
    "INVENTED, abridged, abridged"
  })
  void whatIsNotYearlyDeathRatesIsRefusedAsAMortality(DataSet set, String name, String message) {
    DataSource file = table(set, name + ".xml");
    assertThatThrownBy(() -> MortalitySpec.PLAIN.read(file, PLAIN)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"SHARED, t1152.xml, t2975.xml", "INVENTED, select.xml, abridged.xml"})
  void swappedAxesAndAPartOfAnAbridgedTableAreRefused(DataSet set, String grid, String abridged) {
    DataSource select = table(set, grid);
    assertThatThrownBy(
            () ->
                new TableSpec(
                        List.of(Table.Key.number("year"), Table.Key.number("age")),
                        null,
                        null,
                        1,
                        false,
                        false)
                    .read(select, PLAIN))
        .hasMessageContaining("other order");
    assertThatThrownBy(
            () ->
                new MortalitySpec(ColumnChoice.NONE, 1, null, null)
                    .read(table(set, abridged), PLAIN))
        .hasMessageContaining("abridged");
  }

  @Test
  void severalTablesByAge() throws IOException {
    MortalityRates ranges = MortalitySpec.PLAIN.read(made("Young|0|0.1|0.2", "Old|2|0.3|1"), PLAIN);
    assertThat(List.of(ranges.ultimate(1), ranges.ultimate(2))).containsExactly(0.2, 0.3);
    MortalityRates pair =
        MortalitySpec.PLAIN.read(
            made("Minimum Select Age: 0|0|0.05|0.1", "Minimum Ultimate Age: 1|1|0.2|1"), PLAIN);
    assertThat(List.of(pair.select(1, 0), pair.ultimate(1))).containsExactly(0.1, 0.2);
    DataSource variants = made("Male|0|0.1|1", "Female|0|0.2|1");
    assertThatThrownBy(() -> MortalitySpec.PLAIN.read(variants, PLAIN))
        .hasMessageContaining("2 tables by age");
    assertThat(
            new MortalitySpec(ColumnChoice.NONE, 2, null, null).read(variants, PLAIN).ultimate(0))
        .isEqualTo(0.2);
  }

  private DataSource changed(DataSource made, String pattern, String replacement)
      throws IOException {
    String text = Files.readString(made.path()).replaceAll(pattern, replacement);
    return DataSource.held(Files.writeString(made.path(), text), Storage.disk());
  }

  /** The shape and wording of IMA92, table 2371. */
  @Test
  void aOneYearSelectPairWhoseUltimateIsNotCalledSo() throws IOException {
    DataSource pair =
        changed(
            made("one year select: values of q[x-t]+t|0|0.05|0.1", "males, amounts|0|0.15|0.2|1"),
            "</AxisName>",
            "</AxisName><AxisName>Duration</AxisName>");
    MortalityRates rates = MortalitySpec.PLAIN.read(pair, PLAIN);
    assertThat(List.of(rates.select(1, 0), rates.ultimate(1))).containsExactly(0.1, 0.2);
  }

  /** The wording of AF92, table 2361; cell (41, 2) of AM92 is q[40]+1. */
  @ParameterizedTest
  @CsvSource({"SHARED, t2360.xml, 0.000962", "INVENTED, attained_age.xml, 0.000927"})
  void aFileThatStatesItsLayoutNeedsNoOption(DataSet set, String name, double rate)
      throws IOException {
    Path copy = Files.copy(table(set, name).path(), folder.resolve("stated.xml"));
    DataSource stated =
        changed(
            DataSource.held(copy, Storage.disk()),
            "Maximum Select Age: 90",
            "two years select: values of q[x-t]+t");
    assertThat(MortalitySpec.PLAIN.read(stated, PLAIN).select(40, 1)).isEqualTo(rate);
  }

  @Test
  void aVariantIsNotAbridgedBecauseTheNextStartsLater() throws IOException {
    DataSource variants = made("Juvenile|0|0.1|0.2", "Annuitant|50|0.3|1");
    assertThat(
            new MortalitySpec(ColumnChoice.NONE, 1, null, null).read(variants, PLAIN).ultimate(1))
        .isEqualTo(0.2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Scale MP-2014-Factoring out factors-male",
        "KPMGGL 95-97 Male Adjustment Factors"
      })
  void factorsTypedAsMortalityAreRefused(String title) throws IOException {
    DataSource file =
        changed(made("All|0|0.9|0.8"), "<XTbML>", "<XTbML><TableName>" + title + "</TableName>");
    assertThatThrownBy(() -> MortalitySpec.PLAIN.read(file, PLAIN))
        .hasMessageContaining("holds factors");
  }

  @Test
  void ratesOfSomethingElseDrawAWarning() throws IOException {
    changed(made("All|0|0.1|1"), "Insured Lives Mortality", "Claim Incidence");
    assertThat(Outcome.of("table", folder.resolve("made.xml")).err())
        .contains("listed under \"Claim Incidence\"");
  }

  @Test
  void anExternalEntityIsNotRead() throws IOException {
    Path rate = Files.writeString(folder.resolve("rate.txt"), "0.5");
    Path file = made("One|0|&rate;|1").path();
    Files.writeString(
        file,
        "<!DOCTYPE XTbML [<!ENTITY rate SYSTEM '" + rate.toUri() + "'>]>" + Files.readString(file));
    assertThat(Outcome.of("table", file).err()).contains("not well-formed XML");
  }

  @Test
  void anAggregateTableHasNoSelectRates() throws IOException {
    made("One|0|0.1|1");
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"), "mortality m from \"made.xml\" select by issue_age");
    assertThat(Outcome.of("eval", product, "-e", "m.q([0])").err())
        .contains("is an aggregate table", "has no select rates");
  }

  @ParameterizedTest
  @EnumSource
  void everyDeclarationThatTableOffersLoads(DataSet set) throws IOException {
    try (Stream<Path> files = Files.list(set.path("tables"))) {
      for (Path file :
          files
              .filter(f -> f.getFileName().toString().matches("(?!expected)\\w+\\.(xml|csv)"))
              .toList()) {
        List<String> offered =
            Outcome.of("table", file.toAbsolutePath())
                .succeeded()
                .lines()
                .filter(
                    line -> line.matches("  (table|mortality) .*") && !line.endsWith("issue_age"))
                .toList();
        assertThat(offered).as(file.toString()).isNotEmpty();
        String declarations = String.join("\n", offered).replace("  mortality ", "mortality m_");
        Outcome.of("check", Files.writeString(folder.resolve("p.vitae"), declarations)).succeeded();
      }
    }
  }
}
