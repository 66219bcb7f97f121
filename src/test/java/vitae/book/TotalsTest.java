package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** What totals leave out, and how they say so. */
class TotalsTest {
  private static final String SHARE =
      "product p { input n = 1; input k = 0; share = 12 / (n - k) }";
  private static final String AGES =
      """
      product p {
        input x: age = 40
        timeline t: years in 1..2
        expiry: age = x + years(2)
        attained(t) = x + t
        due(t) = add_months(2026-01-01, months(t))
        paid(t): money = 10
        output expiry, attained, due, paid
      }
      """;

  private BookRuns runs;

  @BeforeEach
  void open(@TempDir Path folder) {
    runs = new BookRuns(folder);
  }

  @Test
  void aGroupWhosePoliciesAllFailedIsBlank() throws IOException {
    Path book = runs.file("b.csv", "id,g,n\n1,a,0\n2,b,0\n3,b,4\n");
    assertThat(runs.both(SHARE, "--policies", book, "--group-by", "g").out())
        .isEqualTo("g,policies,failed,share\na,1,1,\nb,2,1,3\n");
    Path product = runs.file("p.vitae", SHARE);
    Path bad = runs.file("bad.csv", "id,n\n1,0\n");
    assertThat(Outcome.of("run", product, "--policies", bad, "--totals", "--format", "json").out())
        .contains("\"share\": null");
    assertThat(Outcome.of("run", product, "--policies", bad, "--totals").out().strip())
        .endsWith("1       1");
  }

  @Test
  void diffComparesWithABookThatFailedThroughout() throws IOException {
    Outcome outcome =
        Outcome.of(
            "diff",
            runs.file("old.vitae", SHARE),
            runs.file("new.vitae", SHARE.replace("k = 0", "k = 4")),
            "--policies",
            runs.file("b.csv", "id,n\n1,4\n"));
    assertThat(outcome.out()).contains("share").doesNotContain("-3");
  }

  @Test
  void statisticsAreOverScenariosThatValueTheSamePolicies() throws IOException {
    Path book = runs.file("b.csv", "id,n\n1,1\n2,3\n");
    Outcome outcome =
        runs.both(
            SHARE, "--policies", book, "--scenarios", runs.file("s.csv", "s,k\na,3\nb,1\nc,1\n"));
    assertThat(outcome.out()).contains("a,2,1,-6\nb,2,1,6\nc,2,1,6\n", "mean,6\n");
    assertThat(outcome.err()).contains("leave out 1 of 3 scenarios");
    assertThat(runs.both(SHARE, "--scenarios", runs.file("s.csv", "s,k\na,1\n")).out())
        .isEqualTo("s,policies,failed,share\na,1,1,\n\nstatistic,share\n");
  }

  @Test
  void agesAndDatesAreNotAdded() throws IOException {
    Outcome outcome =
        runs.both(AGES, "--policies", runs.file("b.csv", "id,x\n1,40\n2,50\n"), "--totals");
    assertThat(outcome.succeeded()).isEqualTo("t,paid\n1,20\n2,20\n");
    assertThat(outcome.err()).contains("`expiry` (age), `attained` (age), `due` (date)");
  }

  @Test
  void theAgeOfOnePolicyIsShownForEachScenario() throws IOException {
    assertThat(runs.both(AGES, "--scenarios", runs.file("s.csv", "s,x\na,40\nb,50\n")).succeeded())
        .contains("a,1,0,42\nb,1,0,52\n", "mean,47\n");
  }

  @Test
  void whatIsIgnoredOrMerelySummedIsNamed() throws IOException {
    String product =
        "product p { input n = 1; input idle = 0; fee = 2%; yield: rate = n * fee; output yield }";
    Path book = runs.file("b.csv", "id,n,Fee\na,1,9%\nb,2,9%\n");
    Outcome outcome = runs.both(product, "--policies", book, "--totals", "--tail", "70");
    assertThat(outcome.succeeded()).endsWith("2,0,0.06\n");
    assertThat(outcome.err())
        .contains("`Fee` of b.csv is not read", "not an average: `yield`", "--tail has no effect")
        .containsOnlyOnce("--tail");
    assertThat(runs.both(product, "--scenarios", runs.file("s.csv", "s,n,idle\na,1,2\n")).err())
        .containsOnlyOnce("warning")
        .contains("no scalar output uses the input `idle`");
  }

  @Test
  void manyFailuresAreCountedByCause() throws IOException {
    String rows = "a,0\n".repeat(1200) + "b,\"x\"\nc,\"y\"\nd,4\n";
    Outcome outcome = runs.both(SHARE, "--policies", runs.file("b.csv", "id,n\n" + rows));
    assertThat(outcome.out().lines()).hasSize(1204);
    assertThat(outcome.err())
        .contains("1,200  like policy a (b.csv, row 2)", " 2  like policy b: b.csv, row 1202,");
    assertThat(outcome.err().lines()).hasSizeLessThan(80);
  }
}
