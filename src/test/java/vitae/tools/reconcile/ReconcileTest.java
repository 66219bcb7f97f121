package vitae.tools.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** {@code vitae reconcile}, on a product whose premium is 1% of the sum insured. */
class ReconcileTest {
  private static final String AGREEING = "id,premium\n3,3000\n1,1000\n2,2000\n";

  @TempDir Path folder;

  @BeforeEach
  void writeBook() throws IOException {
    write(
        "cover.vitae",
        """
        product cover {
          input sum_insured: money
          input load: rate = 0%
          input start: date = 2020-03-04
          input label: text = "a"
          require sum_insured > 0
          timeline t: years in 1..5
          yearly = sum_insured * (1% + load)
          paid(t) = yearly * t
          large = sum_insured > 150_000
          output yearly as premium, load, start, label, large, paid
        }
        """);
    write("book.csv", "id,sum_insured,region\n1,100000,N\n2,200000,S\n3,300000,S\n");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome against(String old, Object... options) throws IOException {
    return against(write("old.csv", old), options);
  }

  private Outcome against(Path old, Object... options) {
    List<Object> words = new ArrayList<>(List.of("reconcile", folder.resolve("cover.vitae")));
    words.addAll(List.of("--policies", folder.resolve("book.csv"), "--against", old));
    words.addAll(List.of(options));
    return Outcome.of(words.toArray());
  }

  private static JsonObject json(Outcome outcome) {
    return JsonParser.parseString(outcome.out()).getAsJsonObject();
  }

  @Test
  void agreesInAnyOrderAndSaysWhatWasNotCompared() throws IOException {
    assertThat(against("No,Premium,paid,loads\n3,3000,1,1\n1,1000,1,1\n2,2000,1,1\n").succeeded())
        .contains(
            "3 of 3 policies agree",
            "column `paid`: a series",
            "did you mean --match load=loads?",
            "output `start`: no column");
  }

  @ParameterizedTest
  @CsvSource({
    "1000.01, 0.01, 0",
    "999.99, 0.01, 0",
    "1000.07, 0.07, 0",
    "1000.0100001, 0.01, 1",
    "1000, 0, 0",
    "1250, 20%, 0",
    "800, 20%, 1",
    "0, 100%, 1",
    "1002, premium=2, 0"
  })
  void toleranceIsInDecimalsAndIncludesItsLimit(String old, String within, int status)
      throws IOException {
    Outcome outcome = against(AGREEING.replace("1000", old), "--within", within);
    assertThat(outcome.status()).as(outcome.out()).isEqualTo(status);
  }

  @Test
  void aCentIsTheDefaultOnlyForMoney() throws IOException {
    String old = "id,premium,load\n1,1000.01,0\n2,2000,0.005\n3,3000,0%\n";
    assertThat(against(old).out()).contains("2 of 3 policies agree", "differences in `load`");
    assertThat(against(old, "--within", "0.01").err()).contains("a tolerance of 0.01 is wide");
  }

  @Test
  void textDatesAndBooleansCompareExactly() throws IOException {
    String old = "id,label,start,large\n1,A,2020-03-04,no\n2,a,2020-03-05,yes\n3,a,4 Mar 2020,no\n";
    assertThat(against(old, "--within", "100").out())
        .contains("0 of 3 policies agree", "2  2020-03-05  2020-03-04", "3  false  true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,|row 3, column `premium` is blank",
        "1,#N/A|\"#N/A\" is not a number",
        "1,NaN|\"NaN\" is not a number",
        "1,1000,5|row 3 has 3 cells",
        "001,1000|1: book.csv, row 2; nearly matches `001` in old.csv, row 3",
        "9,1000|9: old.csv, row 3",
        "2,2000|2: old.csv, rows 3, 4",
        ",1000|Rows without an id: 1"
      })
  void whatCannotBeComparedNeverAgrees(String row, String said) throws IOException {
    Outcome outcome = against(AGREEING.replace("1,1000", row));
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains(said);
  }

  @Test
  void failedRepeatedExtraAndAbsentPoliciesAreNoSuccess() throws IOException {
    assertThat(against(AGREEING + "4,1\n").status()).isEqualTo(1);
    write("book.csv", "id,sum_insured\n1,0\n2,200000\n3,300000\n2,200000\n");
    assertThat(against(AGREEING.replace("1000", "0")).out())
        .contains("1 of 4 policies agree", "Policies that failed: 1", "2: book.csv, rows 3, 5");
    write("book.csv", "id,sum_insured\n");
    assertThat(against("id,premium\n").status()).isEqualTo(1);
  }

  @Test
  void warnsOfIdsThatAreNotInTheFirstColumn() throws IOException {
    assertThat(against("agent,id,premium\nAho,1,1000\n").err()).contains("not from `id`");
  }

  @Test
  void refusesWhatWouldCompareNothing() throws IOException {
    assertThat(against("id,PREM\n1,1000\n").err()).contains("nothing can be compared");
    assertThat(against(AGREEING, "--match", "premum=premium").err()).contains("mean `premium`?");
    assertThat(against(AGREEING, "--match", "paid=premium").err()).contains("choose a step");
    assertThat(against(AGREEING, "--within", "load=1").status()).isEqualTo(2);
    assertThat(against(AGREEING, "--within", "0,01").status()).isEqualTo(2);
    assertThat(against(AGREEING, "--out", folder.resolve("old.csv")).status()).isEqualTo(2);
  }

  @Test
  void matchesOutputsAndExpressionsWithOtherColumns() throws IOException {
    String old = "id;P;Paid 2\n1;1.000,00;2000\n2;2.000,00;4000\n3;3.000,00;6000\n";
    assertThat(against(old, "--match", "premium=P", "--match", "paid(2)=Paid 2").succeeded())
        .contains("paid(2)  Paid 2");
  }

  @Test
  void readsTheOldResultsByOptionsOfTheirOwn() throws IOException {
    String old = "id,start\n1,04/03/2020\n2,04/03/2020\n3,04/03/2020\n";
    assertThat(against(old).err()).contains("`--against-dates day_first`");
    against(old, "--dates", "day_first").succeeded();
    against(old, "--dates", "month_first", "--against-dates", "day_first").succeeded();
    Path workbook = folder.resolve("old.xlsx");
    Outcome.of(
            "run",
            folder.resolve("cover.vitae"),
            "--policies",
            folder.resolve("book.csv"),
            "--out",
            workbook)
        .succeeded();
    against(workbook, "--sheet", "Policies", "--within", "0").succeeded();
  }

  @Test
  void reportsTotalsGroupsAndEveryFinding() throws IOException {
    Path out = folder.resolve("findings.csv");
    String old = "id,premium\n1,1000\n2,2000.5\n3,2990\n=4,7\n";
    JsonObject report =
        json(against(old, "--group-by", "region", "--format", "json", "--out", out));
    JsonObject premium = report.getAsJsonArray("compared").get(0).getAsJsonObject();
    assertThat(premium.get("totals"))
        .hasToString("{\"old\":5997.5,\"new\":6000,\"difference\":2.5}");
    assertThat(premium.getAsJsonObject("compared_totals").get("difference")).hasToString("9.5");
    assertThat(report.get("in_common")).hasToString("{\"region\":\"S\"}");
    assertThat(report.get("explain").getAsString()).endsWith("--policy 3 -e yearly");
    assertThat(Files.readAllLines(out))
        .containsExactly(
            "id,finding,output,old,new,difference,note,region",
            "2,differs,premium,2000.5,2000,-0.5,,S",
            "3,differs,premium,2990,3000,10,,S",
            "'=4,missing_from_policies,,,,,\"old.csv, row 5\",");
  }

  @ParameterizedTest
  @ValueSource(strings = {"O'Neil $HOME; `x` *", "-17", "a\u001b\tb"})
  @DisabledOnOs(OS.WINDOWS)
  void theExplainCommandRunsInAShell(String id) throws IOException, InterruptedException {
    write("book.csv", "id,sum_insured\n" + id + ",100000\n");
    Path data = Files.createDirectory(folder.resolve("my tables"));
    String old = "id,premium\n" + id + ",1\n";
    List<String> lines =
        against(old, "--set", "load = 0.5%", "--data", data, "--product", "cover")
            .out()
            .lines()
            .toList();
    String script = "vitae() { printf '%s\\0' \"$@\"; }\n" + lines.get(lines.size() - 1);
    Process shell = new ProcessBuilder("bash", "-c", script).start();
    List<String> words =
        List.of(new String(shell.getInputStream().readAllBytes(), UTF_8).split("\0"));
    assertThat(shell.waitFor()).isZero();
    assertThat(words)
        .containsSequence("--data", data.toString())
        .containsSequence("--product", "cover");
    assertThat(Outcome.of(words.toArray()).succeeded()).containsPattern("yearly = 1,?500");
  }
}
