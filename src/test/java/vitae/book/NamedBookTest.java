package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** {@code --policies} with the name of a book of several products. */
class NamedBookTest {
  private static final String OFFICE =
      """
      product cover {
        input id: text
        input size: money
        input load = 1
        input issued: date = 2026-01-01
        required value: money
        extra = sum(r.amount for r in riders where r.policy == id)
      }
      product term extends cover {
        timeline t: years in 1..2
        growth(t): rate = 0%
        paid(t) = size * t * (1 + growth(t))
        value = load * sum(paid(t) for t)
        output value, extra, paid
      }
      product saver extends cover {
        input share: rate = 50%
        timeline t: months in 1..13
        paid(t) = size
        value = load * size * 10
        bonus = share * size
        output bonus, value, extra, paid
      }
      product rider { input policy: text; input amount: money }
      book inforce of cover by kind { T: term; S: saver } from "policies.csv" column size = "Sum"
      book riders of rider from "riders.csv"
      product company { liability = sum(p.value for p in inforce) }
      """;

  private BookRuns runs;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    runs = new BookRuns(folder);
    runs.file("policies.csv", "id,kind,Sum,share\na,T,1,\nb,S,10,20%\nc,T,100,\nd,S,1000,\n");
    runs.file("riders.csv", "policy,amount\nb,5\nc,7\nb,6\n");
  }

  private Outcome run(Object... options) throws IOException {
    return runs.both(
        OFFICE, Stream.concat(Stream.of("--policies", "inforce"), Stream.of(options)).toArray());
  }

  private Outcome command(String name, Object... options) throws IOException {
    return Outcome.of(
        Stream.concat(
                Stream.of(name, runs.file("p.vitae", OFFICE), "--policies", "inforce"),
                Stream.of(options))
            .toArray());
  }

  @Test
  void rowsAreInInputOrderAndBlankWhereAProductLacksAnOutput() throws IOException {
    Outcome outcome = run();
    assertThat(outcome.succeeded())
        .isEqualTo("id,value,extra,bonus\na,3,0,\nb,100,11,2\nc,300,7,\nd,10000,0,500\n");
    assertThat(outcome.err())
        .isEqualTo("vitae: note: only some products of the book give `bonus` (saver)\n");
    assertThat(command("run", "--format", "json").out())
        .contains("\"product\": \"cover\"", "\"value\":3,\"extra\":0,\"bonus\":null");
  }

  @Test
  void stepsOfDifferentUnitsAreAddedOnlyByCalendar() throws IOException {
    assertThat(run("--group-by", "kind").succeeded())
        .contains(
            "S,2,0,10100,11,502\nT,2,0,303,7,\n",
            "kind,t (years),paid\nT,1,101\nT,2,202\n",
            "kind,t (months),paid\nS,1,1010\n");
    assertThat(run("--calendar", "year", "--dated-by", "issued", "--flows", "paid").succeeded())
        .endsWith("year,paid\n2026,12221\n2027,1212\n");
    assertThat(run("--series").succeeded()).contains("c,2,200\n", "d,13,1000\n");
  }

  @Test
  void aLongBookGivesEveryRowForAnyThreads() throws IOException {
    Path other =
        runs.file(
            "long.csv",
            IntStream.range(0, 4500)
                .mapToObj(k -> k + (k % 7 < 3 ? ",T," : ",S,") + k + "\n")
                .collect(Collectors.joining("", "id,kind,Sum\n", "")));
    String rows =
        command("run", "--book", "inforce=" + other, "--format", "csv", "--threads", 3).out();
    assertThat(rows.lines().skip(1).map(row -> row.split(",", -1)[1]))
        .containsExactlyElementsOf(
            IntStream.range(0, 4500).mapToObj(k -> "" + k * (k % 7 < 3 ? 3 : 10)).toList());
  }

  @Test
  void settingsAndScenariosGoToTheProductsThatHaveThem() throws IOException {
    assertThat(run("--totals", "--set", "load=2", "--set", "share=100%").out())
        .contains("4,0,20806,18,1010\n");
    Path inputs = runs.file("s.csv", "case,load,share\nlow,1,10%\nhigh,2,\n");
    assertThat(run("--scenarios", inputs).succeeded())
        .contains("low,4,0,10403,18,101\nhigh,4,0,20806,18,502\n");
    Path paths = runs.file("paths.csv", "case,t,growth\nup,1,100%\nup,2,0%\n");
    assertThat(run("--scenarios", paths).succeeded()).contains("up,4,0,10504,18,502\n");
  }

  @Test
  void onePolicyIsValuedAsItsOwnProduct() throws IOException {
    assertThat(command("run", "--policy", "b").succeeded()).startsWith("saver\n");
    assertThat(command("eval", "--policy", "b", "-e", "bonus + extra").succeeded())
        .isEqualTo("13\n");
    assertThat(command("explain", "--policy", "c", "-e", "paid(2)").succeeded()).contains("200");
    assertThat(command("eval", "--policy", "z", "-e", "value").err())
        .contains("no policy whose id");
  }

  @Test
  void aRowOfNoKnownKindFailsAndAnUnjoinedRiderIsNamed() throws IOException {
    runs.file("policies.csv", "id,kind,Sum\na,X,1\nb,S,10\n");
    Outcome outcome = run();
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).endsWith("a,,,\nb,100,11,5\n");
    assertThat(outcome.err())
        .contains("policy a failed: policies.csv, row 2, column `kind`", "matched no policy");
    assertThat(command("eval", "--policy", "a", "-e", "value").err()).contains("a kind of policy");
  }

  @Test
  void diffAndReconcileTakeTheBook() throws IOException {
    Path changed = runs.file("new.vitae", OFFICE.replace("size * 10", "size * 11"));
    assertThat(command("diff", changed).succeeded())
        .contains("10,403.00", "11,413.00", "saver.value");
    Path same = runs.file("old.csv", "id,bonus,value\na,,3\nb,2,100\nc,0,300\nd,500,10000\n");
    command("reconcile", "--against", same).succeeded();
    Path other = runs.file("old.csv", "id,bonus,value\na,9,3\nb,2,100\nc,0,300\nd,500,10001\n");
    Outcome outcome = command("reconcile", "--against", other, "--group-by", "value > 200");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains("--policies inforce", "value > 200", "10,001");
  }

  @Test
  void diffKeepsApartTheSeriesOfOneNameOnTwoTimelines() throws IOException {
    Path changed = runs.file("new.vitae", OFFICE.replace("size * t *", "size * (t + 1) *"));
    assertThat(command("diff", changed).succeeded())
        .containsPattern("paid\\(t \\(years\\) = 1\\) +101.00 +202.00")
        .doesNotContain("t (months)");
  }

  @Test
  void theManifestNamesAndHashesTheBook() throws IOException {
    command("run", "--totals", "--out", runs.folder().resolve("out.xlsx")).succeeded();
    assertThat(runs.folder().resolve("out.xlsx.manifest.json"))
        .content()
        .contains("\"book\": \"inforce\"", "policies.csv\": \"", "riders.csv\": \"");
    assertThat(command("run", "--out", runs.folder().resolve("policies.csv")).err())
        .contains("would overwrite");
  }

  @Test
  void whatDoesNotFitIsRefused() throws IOException {
    assertThat(runs.both(OFFICE, "--policies", "inforec").err()).contains("`inforce`?");
    assertThat(run("--product", "saver").status()).isEqualTo(2);
    String clash = OFFICE.replace("output value, extra, paid", "output value, id as bonus");
    assertThat(runs.both(clash, "--policies", "inforce").err())
        .contains("`bonus` is text in `term` but money in `saver`");
  }
}
