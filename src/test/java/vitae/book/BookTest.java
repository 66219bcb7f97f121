package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.DataSet;
import vitae.Outcome;

/** {@code run --policies}. */
class BookTest {
  private static final String PRODUCT =
      """
      enum sex { M, F }
      product p {
        input sex: sex
        input n: years in 0..40
        input amount: money = 10
        timeline t: years in 1..n
        paid(t) = amount * t
        total = sum(paid(t) for t)
        each = amount / n
        output total, each, paid
      }
      """;

  @TempDir Path folder;

  private Outcome run(String rows, Object... options) throws IOException {
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "run",
                    Files.writeString(folder.resolve("p.vitae"), PRODUCT),
                    "--policies",
                    Files.writeString(folder.resolve("book.csv"), "id,sex,n,amount\n" + rows)),
                Stream.of(options))
            .toArray());
  }

  private static String many(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                k
                    + ","
                    + "MF".charAt(k % 2)
                    + ","
                    + (1 + random.nextInt(k < 9000 ? 9 : 40))
                    + ","
                    + random.nextDouble() * Math.pow(10, random.nextInt(12))
                    + "\n")
        .collect(Collectors.joining());
  }

  @Test
  void rowsTotalsGroupsAndCashFlows() throws IOException {
    String rows = "007,M,2,100\n=1+1,f,1,\nb,m,3,3\n";
    assertThat(run(rows, "--format", "csv").succeeded())
        .isEqualTo("id,total,each\n007,300,50\n'=1+1,10,10\nb,18,1\n");
    assertThat(run(rows, "--totals", "--format", "csv").succeeded())
        .isEqualTo("policies,failed,total,each\n3,0,328,61\n\nt,paid\n1,113\n2,206\n3,9\n");
    assertThat(run(rows, "--group-by", "Sex", "--cash-flows", "--format", "csv").succeeded())
        .isEqualTo("Sex,t,paid\nF,1,10\nM,1,103\nM,2,206\nM,3,9\n");
    assertThat(JsonParser.parseString(run(rows, "--totals", "--format", "json").succeeded()))
        .isEqualTo(
            JsonParser.parseString(
                "{policies: 3, failed: 0, totals: {total: 328, each: 61}, tables: {t: [{t: 1, paid:"
                    + " 113}, {t: 2, paid: 206}, {t: 3, paid: 9}]}}"));
    assertThat(run(rows, "--policy", "007", "--format", "csv").succeeded())
        .isEqualTo("t,paid,total,each\n1,100,300,50\n2,200,300,50\n");
    assertThat(run(rows, "--group-by", "amount", "--format", "csv").succeeded())
        .startsWith("amount,policies,failed,total,each\n3,1,0,18,1\n10,1,0,10,10\n100,");
    assertThat(run(rows, "--policy", "7").err()).contains("no policy whose id is 7");
    Outcome set = run(rows, "--set", "amount=1", "--format", "csv");
    assertThat(set.succeeded()).contains("007,3,0.5");
    assertThat(set.err()).contains("the column `amount` of book.csv is not read");
  }

  @Test
  void aPolicyThatFailsIsNamedAndCountedAndTheRestGoOn() throws IOException {
    String rows = "a,M,2,100\nzero,M,0,1\nlong,F,41,1\nodd,X,1,1\nshort,M\nblank,M,,1\nz,F,1,5\n";
    Path out = folder.resolve("out.json");
    Outcome outcome = run(rows, "--totals", "--out", out);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err())
        .contains(
            "p.vitae:9:10: error: policy zero (book.csv, row 3) failed: division by zero, in"
                + " `each`",
            "policy long (book.csv, row 4) failed: the input `n` is 41",
            "row 5, column `sex`",
            "row 6 has 2 cells",
            "policy blank failed: book.csv, row 7, column `n`: an empty cell",
            "5 of 7 policies failed");
    assertThat(Files.readString(out)).contains("\"failed\": 5", "\"total\": 305");
    assertThat(run(rows, "--format", "csv").out())
        .startsWith("id,total,each\na,300,50\nzero,,\n")
        .endsWith("z,5,5\n");
    JsonObject failed =
        JsonParser.parseString(run(rows, "--format", "json").out())
            .getAsJsonObject()
            .getAsJsonArray("rows")
            .get(1)
            .getAsJsonObject();
    assertThat(failed.get("error").getAsString()).contains("division by zero");
  }

  @Test
  void resultsAreTheSameForAnyThreadsAndEitherEvaluator() throws IOException {
    String rows = many(12_000);
    for (List<String> options :
        List.of(List.of("--format", "csv"), List.of("--format", "json", "--group-by", "sex"))) {
      String expected =
          run(
                  rows,
                  Stream.concat(options.stream(), Stream.of("--threads", "1", "--plain")).toArray())
              .succeeded();
      for (String threads : List.of("1", "3", "16")) {
        assertThat(
                run(
                        rows,
                        Stream.concat(options.stream(), Stream.of("--threads", threads)).toArray())
                    .succeeded())
            .isEqualTo(expected);
      }
    }
    assertThat(run(rows, "--format", "csv").out().lines().skip(1).map(line -> line.split(",")[0]))
        .containsExactlyElementsOf(IntStream.range(0, 12_000).mapToObj(String::valueOf).toList());
  }

  @Test
  void aRunThatStopsLeavesTheOldFileAndOneThatEndsLeavesAManifest() throws Exception {
    Path out = Files.writeString(folder.resolve("out.csv"), "old");
    assertThat(run(many(9000) + "x,M,1,\"2,5\"\n", "--out", out).err()).contains("row 9002");
    assertThat(out).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("p.vitae", "book.csv", "out.csv");

    run("a,M,2,100\n", "--out", out, "--set", "n=1").succeeded();
    JsonObject manifest =
        JsonParser.parseString(Files.readString(folder.resolve("out.csv.manifest.json")))
            .getAsJsonObject();
    assertThat(manifest.keySet()).contains("version", "commit");
    assertThat(manifest.getAsJsonObject("settings").get("n").getAsString()).isEqualTo("1");
    for (Path read : List.of(folder.resolve("p.vitae"), folder.resolve("book.csv"))) {
      assertThat(manifest.getAsJsonObject("sha256").get(read.toString()).getAsString())
          .isEqualTo(
              HexFormat.of()
                  .formatHex(
                      MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(read))));
    }
    assertThat(run("a,M,2,100\n", "--out", folder.resolve("book.csv")).status()).isEqualTo(2);
    assertThat(run("a,M,2,100\n", "--out", folder.resolve("no/out.csv")).err())
        .contains("cannot write");
  }

  @Test
  void anIdIsQuotedInCsvOnlyWhereItMustBe() throws IOException {
    List<String> ids =
        List.of("\"a,b\"", "\"a\"\"b\"", "\"a\nb\"", "\"#1\"", "a#", "é".repeat(500));
    assertThat(run(String.join(",M,1,2\n", ids) + ",M,1,2\n", "--format", "csv").succeeded())
        .isEqualTo("id,total,each\n" + String.join(",2,2\n", ids) + ",2,2\n");
  }

  @Test
  void aWorkbookKeepsTextAsTextInAnyLocale() throws IOException {
    Path out = folder.resolve("out.xlsx");
    Locale locale = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      run("=1+1,M,2,1234.5\n007,F,1,1\n", "--out", out).succeeded();
      assertThat(run("a,M,2,1234.5\n").succeeded()).contains("3,703.50");
    } finally {
      Locale.setDefault(locale);
    }
    try (var book = new org.dhatim.fastexcel.reader.ReadableWorkbook(out.toFile())) {
      var rows = book.getFirstSheet().read();
      assertThat(List.of(rows.get(1).getCell(0).asString(), rows.get(2).getCell(0).asString()))
          .containsExactly("=1+1", "007");
      assertThat(rows.get(1).getCell(1).asNumber()).isEqualByComparingTo("3703.5");
    }
  }

  @Test
  void thePlanNamesWhatItLeavesToTheInterpreter() throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("q.vitae"),
            "product q { input n; f = if n == 0 then 1 else n * this(n = n div 2).f; y = f + 1;"
                + " output y }");
    Outcome outcome =
        Outcome.of(
            "run",
            product,
            "--policies",
            Files.writeString(folder.resolve("n.csv"), "n\n5\n"),
            "--plan",
            "--format",
            "csv");
    assertThat(outcome.succeeded()).isEqualTo("n,y\n5,11\n");
    assertThat(outcome.err())
        .endsWith(
            "q.vitae:1:22: `f` is left to the interpreter: it calls itself through another policy,"
                + " or its values are not numbers\n");
  }

  @ParameterizedTest
  @CsvSource({
    "INVENTED, bench/term.vitae",
    "INVENTED, bench/term_backward.vitae",
    "SHARED, bench/term.vitae",
    "SHARED, bench/term_backward.vitae"
  })
  void theTermWorkloadGivesTheIndependentTotal(DataSet set, String product) throws IOException {
    Path data = set.path("bench/term");
    List<String> totals = Files.readAllLines(data.resolve("expected_totals.csv"));
    int column = List.of(totals.get(0).split(",")).indexOf("pv_net_cf");
    Outcome outcome =
        Outcome.of(
            "run",
            product,
            "--data",
            data,
            "--policies",
            data.resolve("model_points.csv"),
            "--totals",
            "--plan",
            "--format",
            "json");
    assertThat(
            JsonParser.parseString(outcome.succeeded())
                .getAsJsonObject()
                .getAsJsonObject("totals")
                .get("pv_net_cf")
                .getAsDouble())
        .isCloseTo(Double.parseDouble(totals.get(1).split(",")[column]), withinPercentage(1e-8));
    assertThat(outcome.err()).isEqualTo("every formula is compiled\n");
  }
}
