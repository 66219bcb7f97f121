package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** {@code run --calendar}. The first policy pays from November 2025, the second from January. */
class CalendarTest {
  private static final String SAVER =
      """
      product saver {
        input issued: date = 2026-01-01
        input amount: money = 1
        timeline t: months in 1..15
        account fund over t { credit paid = amount }
        due(t) = add_months(issued, t - 1)
        left(t) = amount * (15 - t)
        output fund.paid as paid, fund, left
      }
      """;

  private BookRuns runs;
  private Path book;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    runs = new BookRuns(folder);
    book = runs.file("b.csv", "id,issued,amount\na,2025-11-30,1\nb,2026-01-01,100\n");
  }

  private Outcome run(String product, String options) throws IOException {
    return runs.both(
        product,
        Stream.concat(Stream.of("--policies", book), Stream.of(options.split(" "))).toArray());
  }

  @Test
  void flowsAreSummedBalancesClosedAndOthersShownBothWays() throws IOException {
    Outcome outcome = run(SAVER, "--calendar year --dated-by issued");
    assertThat(outcome.succeeded())
        .isEqualTo(
            """
            year,paid,fund (closing),left (sum),left (closing)
            2025,2,2,27,13
            2026,1212,1214,10278,301
            2027,301,0,300,0
            """);
    assertThat(outcome.err())
        .contains("`t` = 1 falls on `issued`", "each year: `paid`", "says which: `left`");
  }

  @Test
  void aSeriesOfDatesGivesTheSame() throws IOException {
    for (String period : new String[] {"year", "quarter"}) {
      assertThat(run(SAVER, "--calendar " + period + " --dated-by due").succeeded())
          .isEqualTo(run(SAVER, "--calendar " + period + " --dated-by issued").succeeded());
    }
  }

  @Test
  void namingTheBalancesLeavesTheOthersAsFlows() throws IOException {
    assertThat(run(SAVER, "--calendar quarter --dated-by issued --balances left").succeeded())
        .startsWith("quarter,paid,fund (closing),left (closing)\n2025-Q4,2,2,13\n")
        .endsWith("2027-Q1,301,1500,0\n");
    assertThat(run(SAVER, "--calendar year --dated-by issued --balances fund").succeeded())
        .startsWith("year,paid,fund (closing),left\n2025,2,2,27\n");
  }

  @Test
  void withOneStepToAPeriodEverySeriesIsAsItStands() throws IOException {
    assertThat(run(SAVER, "--calendar month --dated-by issued").succeeded())
        .startsWith("month,paid,fund,left\n2025-11,1,1,14\n2025-12,1,2,13\n2026-01,101,103,1412\n");
  }

  @Test
  void aProjectionFromAYearEndHasStepZeroOnThatDate() throws IOException {
    assertThat(run(SAVER, "--calendar year --dated-by 2025-12-31 --dated-step 0").succeeded())
        .contains("\n2026,1212,1212,")
        .doesNotContain("2025");
  }

  @Test
  void aBalanceStaysInForceUntilTheNextStep() throws IOException {
    String yearly =
        """
        product p {
          input issued: date; input amount
          timeline t: years in 0..1
          on_day(t) = add_months(issued, months(t))
          held(t) = amount * (t + 1)
          output held
        }
        """;
    assertThat(run(yearly, "--calendar quarter --dated-by on_day").succeeded())
        .endsWith(
            "2025-Q4,1,1\n2026-Q1,100,101\n2026-Q2,0,101\n2026-Q3,0,101\n2026-Q4,2,100\n"
                + "2027-Q1,200,0\n");
    assertThat(run(yearly, "--calendar year --dated-by issued").succeeded())
        .isEqualTo("year,held\n2025,1\n2026,102\n2027,200\n");
    assertThat(run(yearly, "--calendar month --dated-by issued").err())
        .contains("cannot be split by month");
  }

  @Test
  void groupsScenariosAndOnePolicyAreDatedToo() throws IOException {
    String options = "--calendar year --dated-by issued --balances left ";
    assertThat(run(SAVER, options + "--group-by year_of(issued) --cash-flows").succeeded())
        .contains("2025,2027,1,0,0\n2026,2026,1200,1200,300\n");
    assertThat(run(SAVER, options + "--policy a").succeeded()).contains("2026,12,14,1\n");
    Path cases = runs.file("s.csv", "case,amount\nlow,1\nhigh,3\n");
    assertThat(run(SAVER, options + "--scenarios " + cases).succeeded())
        .contains("high,2025,6,6,39\n", "mean,2025,4,4,26\n");
  }

  @Test
  void whatIsInDoubtIsRefused() throws IOException {
    assertThat(run(SAVER, "--calendar year").err()).contains("the dates are issued, due");
    assertThat(run(SAVER, "--dated-by issued").status()).isEqualTo(2);
    assertThat(run(SAVER, "--calendar year --dated-by amount").err()).contains("is not a date");
    assertThat(run(SAVER, "--calendar year --dated-by due --flows lft").err()).contains("`left`?");
    assertThat(run(SAVER.replace("1..15", "4..15"), "--calendar year --dated-by issued").err())
        .contains("--dated-step 1");
    Outcome back = run(SAVER.replace("t - 1", "-t"), "--calendar year --dated-by due");
    assertThat(back.err()).contains("policy a (b.csv, row 2) failed: `due` is earlier at t = 2");
    assertThat(back.status()).isEqualTo(1);
  }
}
