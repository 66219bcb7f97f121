package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

/** The products here are simple enough for each expected rate to be worked out by hand. */
class RateBookTest {
  private static final String TARIFF =
      """
      enum sex { M, F }
      product tariff {
        input x: age in 20..22 = 20
        input n: years = 2
        input sex: sex = M
        input smoker: boolean = false
        input j: rate = 0%
        require x + n <= 24, "cover ends by 24"
        timeline t: years in 1..n
        premium = round((x / n + (if sex == F then 1 else 0) + (if smoker then 5 else 0)) * (1 + j), 2)
        value(t) = x * t
        output premium, value
      }
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome run(String product, String options) throws IOException {
    Stream<Object> command = Stream.of("run", file("p.vitae", product));
    return Outcome.of(Stream.concat(command, Stream.of(options.split(" "))).toArray());
  }

  private String csv(String product, String options) throws IOException {
    Outcome outcome = run(product, options + " --format csv");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(run(product, options + " --format csv --plain").out()).isEqualTo(outcome.out());
    return outcome.out().strip().replace('\n', ' ');
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --over x | x,premium 20,10.00 21,10.50 22,11.00
          --over sex,smoker | sex,smoker,premium M,false,10.00 M,true,15.00 F,false,11.00 F,true,16.00
          --over j=10%..30% step 10% | j,premium 0.1,11.00 0.2,12.00 0.3,13.00
          --over n=4,1..2,10/2 | n,premium 4,5.00 1,20.00 2,10.00 5,
          --over n=1,3 --over x --across n | x,premium n=1,premium n=3 20,20.00,6.67 21,21.00,7.00 22,22.00,
          --across sex | premium sex=M,premium sex=F 10.00,11.00
          --over n=1,2,9 --series | n,t,value 1,1,20 2,1,20 2,2,40 9,,
          --over x=21 --series --across n=1,2,9 | x,t,value n=1,value n=2,value n=9 21,1,21,21, 21,2,,42,
          --over n=1,2,9 --series --across t | n,value t=1,value t=2 1,20, 2,20,40 9,,
          """)
  void layouts(String options, String expected) throws IOException {
    assertThat(csv(TARIFF, options)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cents(k / 2) | 0.50
          max(cents(k), 3) | 3.00
          if k > 0 then 2 else round(k, 3) | 2.000
          round(k / 10, 2) + round(k / 5, 2) | 0.30
          round(-k / 2, places) | -0.5000
          to(k, 1) | 1.0
          ceil(k * 50) / 100 | 0.50
          0.05 * round(k / 2 / 0.05) | 0.50
          max(cents(k), k * 1.125) | 1.125
          k / 2 | 0.5
          """)
  void roundedValuesKeepTheirDecimalsAndNoneIsLost(String formula, String expected)
      throws IOException {
    String product =
        """
        cents(a) = round(a, 2)
        to(a, digits: integer) = round(a, digits)
        product p { input k: number; input places: integer = 4; y = %s; output y }
        """;
    assertThat(csv(product.formatted(formula), "--over k=1")).isEqualTo("k,y 1," + expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --over x --over x=20 | 2 | names `x` twice
          --over x --totals | 2 | nothing is added up
          --over x --policies p.csv | 2 | do not come from a file
          --series | 2 | add `--over NAME` or `--policies FILE`
          --over x --across t | 2 | write `--series --across t`
          --over smokr | 1 | smoker
          --over t=1..2 | 1 | it is a timeline
          --over x --set x=20 | 1 | both --set and --over
          --over n | 1 | needs values
          --over n=3..1 | 1 | never reaches its end
          --over n=1..<3 | 1 | includes both its ends
          --over n=1-3 | 1 | write `1..3`
          --over n=1,000 | 1 | a comma separates values
          --over n=1,1 | 1 | 1 is given twice
          --over sex=M,X | 1 | one of M, F
          --over n=1..9999 --over x=1..9999 | 1 | 99,980,001 combinations
          --over j=2..6 | 0 | for 2%, write 2% or 0.02
          --over j=2%..6% step 1 | 0 | has only one value
          --over n=8,9 | 0 | no combination is offered: cover ends by 24
          --over j=1%,2% --series | 0 | no output that is shown uses `j`
          """)
  void mistakesAreNamed(String options, int status, String message) throws IOException {
    Outcome outcome = run(TARIFF.replace("j: rate = 0%", "j: rate = 3%"), options);
    assertThat(outcome.err()).contains(message);
    assertThat(outcome.status()).isEqualTo(status);
  }

  @Test
  void keysThatDifferLookDifferent() throws IOException {
    assertThat(run(TARIFF, "--over j=1%,1.00001%").succeeded()).contains("1.00000%", "1.00001%");
  }

  @Test
  void aRateBookCanBeReadBackAsATable() throws IOException {
    run(TARIFF, "--over x=20,21 --across n=1,2 --out " + folder.resolve("rates.csv")).succeeded();
    String reader = "table rates(x, n) from \"rates.csv\" across n; y = rates(21, 2)";
    assertThat(run(reader, "--format csv").succeeded()).isEqualTo("y\n10.5\n");
  }

  @Test
  void aBareKeyTakesItsSetAndAValueOutsideItFails() throws IOException {
    String product = "product p { input n: years in {10, 15, 20} = 10; y = 2 * n; output y }";
    assertThat(csv(product, "--over n")).isEqualTo("n,y 10,20 15,30 20,40");
    assertThat(run(product, "--over n=12").status()).isOne();
  }

  @Test
  void aRangeThatTiesKeysIsALimitOfTheOffer() throws IOException {
    String product =
        "product p { input x: age in 62..63; input n: years in 2..65 - x; y = x * n; output y }";
    assertThat(csv(product, "--over n --over x"))
        .isEqualTo("n,x,y 2,62,124 2,63,126 3,62,186 3,63,");
  }

  @Test
  void failuresAreNotMistakenForWhatIsNotOffered() throws IOException {
    String product =
        """
        product p {
          input k: integer in 1..9
          require 1 / (k - 1) < 9 and k != 3, "not three"
          y = if k == 2 then this(k = 3).y else k
          output y
        }
        """;
    Outcome outcome = run(product, "--over k=0..4 --format csv");
    assertThat(outcome.out()).isEqualTo("k,y\n0,failed\n1,failed\n2,failed\n3,\n4,4\n");
    assertThat(outcome.err()).contains("the policy with k=0 failed", "3 of 4 policies failed");
    assertThat(outcome.status()).isOne();
    JsonObject json =
        JsonParser.parseString(run(product, "--over k=2..4 --format json").out()).getAsJsonObject();
    assertThat(json.getAsJsonArray("rows").get(0).getAsJsonObject().has("error")).isTrue();
    assertThat(json.getAsJsonArray("rows").get(1).toString())
        .isEqualTo("{\"k\":3,\"y\":null,\"not_offered\":\"not three\"}");
    assertThat(json.get("failed").getAsInt()).isOne();
  }

  @Test
  void aPolicyOfAFileThatIsRefusedHasFailed() throws IOException {
    Path book = file("book.csv", "id,x,n\n=a,21,2\nb,22,9\n");
    Outcome outcome = run(TARIFF, "--series --format csv --policies " + book);
    assertThat(outcome.out()).isEqualTo("id,t,value\n'=a,1,21\n'=a,2,42\nb,,failed\n");
    assertThat(outcome.status()).isOne();
  }

  @Test
  void longTablesOfSeveralTimelinesStayWholeAndInOrder() throws IOException {
    String product =
        """
        product p {
          input k: integer
          timeline t in 1..100
          timeline s in 1..200
          f(t) = k * t
          g(s) = k + s
        }
        """;
    StringBuilder first = new StringBuilder("k,t,f\n");
    StringBuilder second = new StringBuilder("k,s,g\n");
    for (int k = 1; k <= 200; k++) {
      for (int step = 1; step <= 200; step++) {
        first.append(step > 100 ? "" : k + "," + step + "," + k * step + "\n");
        second.append(k + "," + step + "," + (k + step) + "\n");
      }
    }
    assertThat(run(product, "--over k=1..200 --series --format csv --threads 3").succeeded())
        .isEqualTo(first + "\n" + second);
  }

  @Test
  void whatARiderRefusesIsNotOfferedButARefusedVariantIsAFailure() throws IOException {
    String product =
        """
        product rider { input x: age; require x <= 21, "the rider ends at 21"; premium = 2 * x }
        product whole {
          input x: age in 20..22
          input n: years in {1, 25 - x} = 1
          input later: boolean = false
          require x <= 21 or not later, "too old to start later"
          premium = if later then this(x = x + 1).n else n + rider(x = x).premium
          output premium
        }
        """;
    assertThat(csv(product, "--over x")).isEqualTo("x,premium 20,41 21,43 22,");
    assertThat(run(product, "--over x").err())
        .contains("1 of 3 combinations (the rider ends at 21)");
    assertThat(run(product, "--over x=20,21 --over n").err()).contains("`n` is outside its set");
    assertThat(run(product, "--over x=21 --set later=true").status()).isEqualTo(1);
  }

  @Test
  void aRefusedRateIsShownAsAPercentage() throws IOException {
    String product =
        "product p { input j: rate in {1%, 1.75%} = 1%; input g: rate in 0..5% = 0%; y = j + g }";
    assertThat(run(product, "--over j=4%").err()).contains("is 4%, outside its set {1%, 1.75%}");
    assertThat(run(product, "--over g=6%").err()).contains("is 6%, outside its range 0%..5%");
  }

  @ParameterizedTest
  @CsvSource({"effective,--plain", "effective,--threads=1", "nominal,--threads=1"})
  void aRateIsConvertibleAtLeastOnceAYear(String function, String option) throws IOException {
    String product = "product p { input m: integer; j = round(%s(6%%, m = m), 2); output j }";
    Outcome outcome = run(product.formatted(function), "--over m=-12,0,1 --format csv " + option);
    assertThat(outcome.out()).contains("-12,failed", "0,failed", "1,0.06");
    assertThat(outcome.err()).contains("`m` must be 1 or more");
  }

  @Test
  void aWorkbookHasASheetForEachOutputAndSaysWhatMadeIt() throws IOException {
    Path out = folder.resolve("rates.xlsx");
    String product = TARIFF.replace("output premium,", "twice = x * 2; output premium, twice,");
    assertThat(run(product, "--over x --across n=2,3 --out " + out).status()).isZero();
    try (ReadableWorkbook workbook = new ReadableWorkbook(out.toFile())) {
      assertThat(workbook.getSheets().map(Sheet::getName))
          .containsExactly("premium", "twice", "About");
      List<Row> rows = workbook.getFirstSheet().read();
      assertThat(rows.get(0).getCellText(2)).isEqualTo("n=3");
      assertThat(rows.get(1).getCellAsNumber(2).orElseThrow()).isEqualByComparingTo("6.67");
      assertThat(rows.get(3).getCellText(2)).isEmpty();
      assertThat(workbook.getSheet(2).orElseThrow().read().toString())
          .contains("1: cover ends by 24", "p.vitae");
    }
    assertThat(part(out, "xl/workbook.xml")).contains("Print_Titles");
    assertThat(part(out, "xl/worksheets/sheet1.xml")).contains("frozen");
    assertThat(folder.resolve("rates.xlsx.manifest.json")).content().contains("\"across\"");
  }

  private static String part(Path workbook, String name) throws IOException {
    try (ZipFile zip = new ZipFile(workbook.toFile())) {
      return new String(
          zip.getInputStream(zip.getEntry(name)).readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  void diffSharesEachMovementAmongTheChanges() throws IOException {
    String product = "product p { input x: age in %s; a = %s; b = %s; y = a * x + b; output y }";
    Path old = file("old.vitae", product.formatted("10..11", 2, 5));
    Path now = file("new.vitae", product.formatted("11..12", 3, 1));
    String text = Outcome.of("diff", old, now, "--over", "x").succeeded().replaceAll(" +", " ");
    assertThat(text).contains(" y 3 0 1 0 1 1 +25.93%", " 11 27 34 7 +25.93%", " 11 -4");
    assertThat(Outcome.of("diff", old, now, "--over", "x=11", "--format", "json").succeeded())
        .containsIgnoringWhitespaces("\"keys\":{\"x\":11},\"old\":27,\"new\":34,\"movement\":7");
    assertThat(Outcome.of("diff", old, old, "--over", "x", "--exit-code").succeeded())
        .isEqualTo("No change in meaning.\n");
  }
}
