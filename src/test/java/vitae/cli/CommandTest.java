package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import vitae.DataSet;
import vitae.Outcome;

class CommandTest {
  private static final Path WHOLE_LIFE = Path.of("products/conventional/whole_life.vitae");

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void theProductsPassTheirTests() {
    assertThat(Outcome.of("test", "products").succeeded()).endsWith(" passed, 0 failed\n");
  }

  @ParameterizedTest
  @EnumSource
  void theExamplesPassUnchanged(DataSet set) {
    assertThat(
            Outcome.of(
                    "test",
                    set.example("conventional/whole_life"),
                    set.example("universal_life/excess_interest"),
                    set.example("universal_life/universal_life"))
                .succeeded())
        .endsWith("4 passed, 0 failed\n");
  }

  @Test
  void aFigureACentOutFails() throws IOException {
    Outcome outcome =
        Outcome.of(
            "test", file("cent.vitae", Files.readString(WHOLE_LIFE).replace("1435.89", "1435.90")));
    assertThat(outcome.status()).isOne();
    assertThat(outcome.err()).contains("expected 1435.9 within 0.005, but got 1435.8");
  }

  @Test
  void aFigureOfAFileACentOutFails() throws IOException {
    file("f.csv", "k,f\n1,2.00\n2,\n3,6.01\n");
    Outcome outcome =
        Outcome.of(
            "test", file("m.vitae", "f(k) = 2 * k\ntest \"f\" { expect f matches \"f.csv\" }"));
    assertThat(outcome.out()).endsWith("2 figures checked\n0 passed, 1 failed\n");
    assertThat(outcome.err()).contains("at 3, expected 6.01");
  }

  @Test
  void jsonHoldsInputsValuesAndTables() throws IOException {
    Path out = folder.resolve("out.json");
    assertThat(
            Outcome.of("run", WHOLE_LIFE, "--set", "sum_insured=200_000", "--out", out).succeeded())
        .isEmpty();
    JsonObject json = JsonParser.parseString(Files.readString(out)).getAsJsonObject();
    assertThat(json.keySet()).containsExactly("product", "inputs", "values", "tables");
    assertThat(json.getAsJsonObject("values").get("net_premium").getAsDouble())
        .isCloseTo(2 * 1321.31, within(0.01));
    assertThat(json.getAsJsonObject("tables").getAsJsonArray("t")).hasSize(11);
  }

  @Test
  void theTableShowsMoneyAndRatesAndCsvKeepsTextAsText() throws IOException {
    Path file =
        file(
            "p.vitae",
            "product p { input note: text; fee: money = 1234.565; load = 2.5%; copy = note }");
    assertThat(Outcome.of("run", file, "--set", "note=a").succeeded())
        .contains("1,234.57", "2.50%");
    assertThat(Outcome.of("run", file, "--set", "note==1+1", "--format", "csv").succeeded())
        .isEqualTo("fee,load,copy\n1234.565,0.025,'=1+1\n");
  }

  @Test
  void importsAreRelativeAndTheDataFolderComesFirst() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    file("r.csv", "year,r\n1,0.01\n");
    file("data/r.csv", "year,r\n1,0.02\n");
    file("lib.vitae", "table r(year) from \"r.csv\"");
    Path main = file("main.vitae", "import \"lib.vitae\" as lib");
    assertThat(Outcome.of("eval", main, "-e", "lib.r(1)").succeeded()).isEqualTo("0.01\n");
    assertThat(Outcome.of("eval", main, "-e", "lib.r(1)", "--data", data).succeeded())
        .isEqualTo("0.02\n");
    file("lib.vitae", "import \"main.vitae\"");
    assertThat(Outcome.of("check", main).err()).contains("these imports form a cycle");
  }

  @Test
  void checkRefusesARuleThatMissesItsEnd() throws IOException {
    Outcome outcome =
        Outcome.of(
            "check",
            file(
                "r.vitae",
                "fractional half(s, q, i) = 1 - s * q / 2\n"
                    + "basis b { mortality = standard_ultimate; interest = 4%; fractional = half"
                    + " }"));
    assertThat(outcome.status()).isOne();
    assertThat(outcome.err()).contains("where it must give 1 - q");
  }

  @Test
  void resultsNeverOverwriteTheProductFile() throws IOException {
    Path file = file("p.vitae", "a = 1");
    assertThat(Outcome.of("run", file, "--format", "csv", "--out", file).status()).isEqualTo(2);
    assertThat(file).hasContent("a = 1");
  }

  @Test
  void theStatusTellsFaultsFromWrongUsage() {
    assertThat(Outcome.of("run", "absent.vitae").status()).isOne();
    assertThat(Outcome.of("run", WHOLE_LIFE, "--set", "x=95").err())
        .contains("outside its range 20..90");
    assertThat(Outcome.of("run", WHOLE_LIFE, "--set", "sum_insurd=1").err())
        .contains("did you mean `sum_insured`?");
    assertThat(Outcome.of("run").status()).isEqualTo(2);
    assertThat(Outcome.of("run", WHOLE_LIFE, "--format", "pdf").status()).isEqualTo(2);
  }
}
