package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** {@code --group-by} a value that the product works out, with scenarios and without. */
class GroupsTest {
  private static final String PRODUCT =
      """
      product p {
        input size = 1
        input shock = 1
        input band: text = "any"
        input issued: date = 2024-05-01
        timeline t: years in 1..2
        growth(t): rate = 0%
        paid(t) = size * shock * t * (1 + growth(t))
        value = 60 / (size * shock)
        region = if size > 2 then "wide" else "narrow"
        is_small = value < 20
        output value, is_small as small, paid
      }
      """;

  private BookRuns runs;
  private Path book;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    runs = new BookRuns(folder);
    book =
        runs.file(
            "b.csv",
            "id,size,branch,issued\n"
                + "a,1,N,2023-01-31\n"
                + "b,2,S,2024-01-01\n"
                + "c,4,N,2023-12-31\n"
                + "d,6,N,\n");
  }

  private Outcome run(Object... options) throws IOException {
    return runs.both(
        PRODUCT, Stream.concat(Stream.of("--policies", book), Stream.of(options)).toArray());
  }

  private Path shocks() throws IOException {
    return runs.file("s.csv", "case,shock\nbase,1\ndouble,2\n");
  }

  @Test
  void anOutputNamesGroupsBesideAColumnAndIsNotAddedUp() throws IOException {
    assertThat(run("--group-by", "small", "--group-by", "branch").succeeded())
        .isEqualTo(
            """
            small,branch,policies,failed,value
            false,N,1,0,60
            false,S,1,0,30
            true,N,2,0,25

            small,branch,t,paid
            false,N,1,1
            false,N,2,2
            false,S,1,2
            false,S,2,4
            true,N,1,10
            true,N,2,20
            """);
  }

  @Test
  void soDoAFormulaAnInputWithNoColumnAndAnExpression() throws IOException {
    assertThat(run("--group-by", "region").out()).contains("narrow,2,0,90,0\nwide,2,0,25,2\n");
    assertThat(run("--group-by", "band").out()).contains("any,4,0,115,2\n");
    assertThat(run("--group-by", "year_of(issued)").out())
        .contains("2023,2,0,75,1\n2024,2,0,40,1\n");
  }

  @Test
  void aColumnWinsOverAFormulaOfItsName() throws IOException {
    book = runs.file("b.csv", "id,size,region\na,1,east\nb,4,east\n");
    assertThat(run("--group-by", "region").out()).contains("east,2,0,75,1\n");
    assertThat(run("--group-by", "(region)").out()).contains("narrow,1,0,60,0\nwide,1,0,15,1\n");
  }

  @Test
  void aFailedPolicyIsCountedInAGroupOfItsOwn() throws IOException {
    book = runs.file("b.csv", "id,size\na,0\nb,4\n");
    Outcome outcome = run("--group-by", "small");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains("(failed),1,1,\ntrue,1,0,15\n");
  }

  @Test
  void whatCannotNameAGroupIsRefused() throws IOException {
    assertThat(run("--group-by", "regoin").err()).contains("no column `regoin`", "`region`?");
    assertThat(run("--group-by", "brnch").err()).contains("`branch`?");
    assertThat(run("--group-by", "branch,small").err()).contains("repeat --group-by");
    assertThat(run("--group-by", "paid").err()).contains("`paid` is a series");
    assertThat(run("--group-by", "sise > 2").err()).contains("in `--group-by sise > 2`", "`size`?");
  }

  @Test
  void aGroupThatAScenarioLeavesEmptyCountsAsZero() throws IOException {
    book = runs.file("b.csv", "id,size\na,2\nb,4\n");
    assertThat(run("--scenarios", shocks(), "--group-by", "small").succeeded())
        .startsWith(
            """
            case,small,policies,failed,value
            base,false,1,0,30
            base,true,1,0,15
            double,true,2,0,22.5

            small,statistic,value
            false,mean,15
            """)
        .contains("false,min,0\n", "true,mean,18.75\n");
  }

  @Test
  void cashFlowsUnderScenariosHaveStatisticsByStep() throws IOException {
    Outcome outcome = run("--scenarios", shocks(), "--cash-flows");
    assertThat(outcome.succeeded())
        .startsWith("case,t,paid\nbase,1,13\nbase,2,26\ndouble,1,26\ndouble,2,52\n\n")
        .contains("statistic,t,paid\nmean,1,19.5\nmean,2,39\n", "max,2,52\n");
  }

  @Test
  void aPathThatOnlyASeriesUsesIsFollowed() throws IOException {
    Path paths = runs.file("s.csv", "case,t,growth\nup,1,100%\nup,2,50%\n");
    Outcome outcome = run("--scenarios", paths, "--cash-flows", "--policy", "b");
    assertThat(outcome.succeeded()).startsWith("case,t,paid\nup,1,4\nup,2,6\n");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void onePolicyIsValuedUnderEachScenario() throws IOException {
    assertThat(run("--scenarios", shocks(), "--policy", "b").succeeded())
        .startsWith("case,policies,failed,value,small\nbase,1,0,30,0\ndouble,1,0,15,1\n");
    assertThat(run("--scenarios", shocks(), "--policy", "z").err()).contains("no policy whose id");
  }

  @Test
  void jsonHasTheGroupsWithinEachScenario() throws IOException {
    Path product = runs.file("p.vitae", PRODUCT);
    Path out = runs.folder().resolve("out.json");
    Outcome.of(
            "run",
            product,
            "--policies",
            book,
            "--scenarios",
            shocks(),
            "--group-by",
            "branch",
            "--cash-flows",
            "--out",
            out)
        .succeeded();
    JsonObject json = JsonParser.parseString(Files.readString(out)).getAsJsonObject();
    JsonObject doubled = json.getAsJsonArray("scenarios").get(1).getAsJsonObject();
    assertThat(doubled.get("tables"))
        .hasToString("{\"t\":[{\"t\":1,\"paid\":26},{\"t\":2,\"paid\":52}]}");
    assertThat(doubled.getAsJsonArray("groups").get(1).toString())
        .contains("\"branch\":\"S\"", "{\"t\":2,\"paid\":8}");
    assertThat(json.getAsJsonArray("groups").get(1).toString())
        .contains("\"mean\":{\"t\":[{\"t\":1,\"paid\":3},{\"t\":2,\"paid\":6}]}");
    assertThat(runs.folder().resolve("out.json.manifest.json"))
        .content()
        .contains("\"group_by\": \"branch\"", "\"series\": \"cash flows\"");
  }

  @Test
  void aTableOfManyPiecesLosesNoRow() throws IOException {
    Path many =
        runs.file(
            "many.csv",
            IntStream.range(0, 45)
                .mapToObj(k -> k + "," + k + "\n")
                .collect(Collectors.joining("", "id,k\n", "")));
    String product = "product p { input k; timeline t: months in 1..1000; paid(t) = k + t }";
    List<String> lines =
        runs.both(product, "--policies", many, "--group-by", "k").succeeded().lines().toList();
    assertThat(lines.subList(1, lines.size()))
        .isEqualTo(
            IntStream.range(0, 45_000)
                .mapToObj(n -> n / 1000 + "," + (n % 1000 + 1) + "," + (n / 1000 + n % 1000 + 1))
                .toList());
  }
}
