package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** What a path replaces, and what is said when it does not fit the product. */
class PathsTest {
  private static final String INDEX =
      """
      product p {
        timeline t: years in 1..2
        index(0) = 1
        index(t) = index(t - 1) * 1.05
        value = index(2) / index(0)
      }
      """;
  private static final String SAVER =
      """
      product saver {
        input paid: money = 100
        timeline t: years in 1..1
        growth(t): rate = 0%
        fund = paid * (1 + growth(1))
      }
      """;
  private static final String CRASH = "scenario,t,growth\ncrash,1,-0.5\nboom,1,1\n";

  private BookRuns runs;

  @BeforeEach
  void open(@TempDir Path folder) {
    runs = new BookRuns(folder);
  }

  private Outcome run(String product, String paths) throws IOException {
    return runs.both(product, "--scenarios", runs.file("s.csv", paths));
  }

  @Test
  void rowsMayComeInAnyOrder() throws IOException {
    assertThat(run(INDEX, "scenario,t,index\na,2,80\nb,2,3\nb,0,2\na,0,100\n").succeeded())
        .contains("a,1,0,0.8\nb,1,0,1.5\n");
  }

  @Test
  void aTimeThatIsGivenTwiceIsRefusedWithItsRows() throws IOException {
    assertThat(run(INDEX, "scenario,t,index\na,2,80\nb,2,3\na,0,2\na,2,100\n").err())
        .contains("gives scenario = \"a\", t = 2 twice, in rows 2 and 5");
  }

  @Test
  void aStreamedFileIsHashedAndIsNotOverwritten(@TempDir Path folder) throws IOException {
    Path product = Files.writeString(folder.resolve("saver.vitae"), SAVER);
    Path paths = Files.writeString(folder.resolve("crash.csv"), CRASH);
    assertThat(Outcome.of("run", product, "--scenarios", paths, "--out", paths).err())
        .contains("would overwrite");
    Outcome.of("run", product, "--scenarios", paths, "--out", folder.resolve("o.csv")).succeeded();
    assertThat(folder.resolve("o.csv.manifest.json"))
        .content()
        .contains(
            "crash.csv\": \"9998de9f67a092858e54b5da81918eb3a2ea7f24a3ed8c748b2f98121c4ef19f");
  }

  @Test
  void aPathReplacesTheBoundaryClauses() throws IOException {
    Outcome outcome = run(INDEX, "scenario,t,index\na,0,100\na,2,80\n");
    assertThat(outcome.succeeded()).contains("a,1,0,0.8\n");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void aClauseAppliesWithAWarningWhereThePathHasNoRow() throws IOException {
    Outcome outcome = run(INDEX, "scenario,t,index\na,0,2\na,2,0.5\nb,2,0.5\n");
    assertThat(outcome.succeeded()).contains("a,1,0,0.25\nb,1,0,0.5\n");
    assertThat(outcome.err()).contains("no `index` at t = 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"month", "Policy Month", "t_months", "ProjMonth", "quarter", "age"})
  void anotherUnitOfTimeIsRefused(String header) throws IOException {
    Outcome outcome = run(SAVER, "scenario," + header + ",growth\na,1,1%\n");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("`" + header + "`", "`growth(t)` of `saver` counts years");
  }

  @Test
  void rowsThatNoPolicyReadsAreNamed() throws IOException {
    String product =
        """
        product p {
          input n: years; timeline t: years in 1..n
          growth(t): rate = 0%
          total = sum(growth(t) for t)
        }
        """;
    Path paths = runs.file("s.csv", "s,year,growth\na,1,0.5\na,2,0.5\na,3,0.5\n");
    Outcome some =
        runs.both(product, "--scenarios", paths, "--policies", runs.file("b.csv", "id,n\nx,1\n"));
    assertThat(some.succeeded()).contains("a,1,0,0.5\n");
    assertThat(some.err()).contains("2 rows of s.csv go unused", "year = 2..3");
    Path longer = runs.file("b.csv", "id,n\nx,1\ny,3\n");
    assertThat(runs.both(product, "--scenarios", paths, "--policies", longer).err()).isEmpty();
  }

  @Test
  void pathsReachTheProductsThatAreCalled() throws IOException {
    String outer =
        """
        product outer extends saver {
          by_this = this(paid = 200).fund
          by_parent = saver(paid = 300).fund
          output fund, by_this, by_parent
        }
        """;
    assertThat(run(SAVER + outer, CRASH).succeeded())
        .contains("crash,1,0,50,100,150\nboom,1,0,200,400,600\n");
    runs.file("saver.vitae", SAVER);
    String through =
        """
        import "saver.vitae"
        product middle { twice = 2 * saver().fund }
        product top { total = middle().twice }
        """;
    assertThat(run(through, CRASH).succeeded()).contains("crash,1,0,100\nboom,1,0,400\n");
  }

  @Test
  void whatAPathCannotReachIsRefused() throws IOException {
    assertThat(run(SAVER + "half = saver().fund / 2\nproduct p { value = half }", CRASH).err())
        .contains("error", "`half` makes a policy outside any product");
    String shared =
        """
        growth(t: years): rate = 0%
        product inner { fund = 1 + growth(1) }
        product p { growth(t: years): rate = 1%; value = inner().fund * growth(1) }
        """;
    assertThat(run(shared, CRASH).err()).contains("`growth` is declared outside `inner`");
    String monthly = SAVER.replace("years", "months") + "product p { value = saver().fund }";
    assertThat(run(monthly, "s,year,growth\na,1,0\n").err()).contains("counts months");
  }
}
