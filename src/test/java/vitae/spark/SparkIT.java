package vitae.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Manual;
import vitae.Outcome;
import vitae.Shell;

/**
 * Runs the shaded jar on two executor processes, and holds its results to those of {@code vitae
 * run}.
 */
class SparkIT {
  private static final String CLUSTER = "local-cluster[2,1,1024]";
  private static final int POLICIES = 6000;
  private static final String PRODUCT =
      """
      import "tables/rates.vitae"
      product cover {
        input x: age in 20..90
        input sum_insured: money = 50_000
        input class: risk = standard
        input smoker: boolean = false
        input start: date = 2026-01-31
        input agent: text = "none"
        input loading: rate = 0%
        basis b { mortality = standard_select; interest = 4% }
        timeline t: years in 1..10
        earned(t): rate = 3%
        premium = sum_insured * b.A([x]) / b.ä([x]) * factor(class) * (1 + loading)
        account fund over t {
          credit deposit = premium
          credit interest = earned(t) * balance
        }
        saved = fund(10)
        referred = smoker and x > 50
        due = add_months(start, 1)
        output premium, saved, referred, due, class as rated, agent as sold_by
      }
      """;

  @TempDir static Path folder;
  private static Shell shell;

  @BeforeAll
  static void submit() throws Exception {
    Files.createDirectory(folder.resolve("tables"));
    write("cover.vitae", PRODUCT);
    write("broken.vitae", "product p { input x = 1; y = z }");
    write(
        "tables/rates.vitae",
        "enum risk { standard, rated_up }\ntable factor(class: risk) from \"factors.csv\"");
    write("tables/factors.csv", "class,factor\nstandard,1\nrated_up,1.75\n");
    write("rows.csv", "scenario,loading,x\nlow,1%,\nhigh,20%,60\n");
    write(
        "paths.csv",
        "scenario,t,earned\n" + lines(20, k -> "s%d,%d,0.0%d".formatted(k / 10, k % 10 + 1, k)));
    write("doubt.csv", "id;x;start\n1;40;03/04/2026\n");
    write(
        "messy.csv",
        """
        Policy;X;Sum Insured;class;smoker;start;agent
        1;40;1.234,50;Rated Up;yes;31.01.2026; Ann\s
        2;forty;1000;standard;no;2026-02-01;
        3;;1000;standard;no;2026-02-01;
        4;50;1000
        5;50;;;;;=1+1
        6;50;1000;gold;no;2026-02-01;"B; ""C"" D"
        7;60;1000;standard;no;2026-02-01;"B; ""C"" D"
        """);
    write(
        "typed.csv",
        "id,x,sum_insured,class,smoker,start,agent\n"
            + lines(
                POLICIES,
                k ->
                    "P%d,%d,%s,%s,%s,%s,agent %d"
                        .formatted(
                            k,
                            k % 1000 == 999 ? 95 : 20 + k % 60,
                            k % 11 == 0 ? "" : 10_000 + k + ".25",
                            k % 3 == 0 ? "rated_up" : "standard",
                            k % 2 == 0,
                            LocalDate.of(2020, 1, 1).plusDays(k),
                            k % 5)));
    writeBooks();
    shell =
        new Shell(folder)
            .with(
                "PATH",
                Path.of("src/test/spark").toAbsolutePath()
                    + File.pathSeparator
                    + System.getenv("PATH"))
            .with("MASTER", CLUSTER);
    shell
        .run(
            """
            ln -s "$1/target" "$1/products" .
            "$2/bin/jar" --create --file driver.jar -C target/test-classes vitae/spark
            spark-submit --master "$MASTER" --jars target/vitae-spark.jar --class vitae.spark.Driver \\
              --conf spark.serializer=org.apache.spark.serializer.KryoSerializer driver.jar
            """,
            Path.of("").toAbsolutePath(),
            System.getProperty("java.home"))
        .succeeded();
  }

  private static void writeBooks() throws IOException {
    for (String name : List.of("company.vitae", "policies.csv", "riders.csv")) {
      Files.copy(Path.of("src/test/resources/books", name), folder.resolve(name));
    }
    write(
        "shares.vitae",
        """
        import "company.vitae"
        product share extends term {
          part = value / sum(p.value for p in inforce)
          output part, rider_cover
        }
        product spread {
          average = mean(p.value for p in inforce)
          variance = mean((p.value - average) * (p.value - average) for p in inforce)
          earliest = first(p.id for p in inforce where p.onerous)
          nobody = count(p for p in inforce where p.id == "nobody")
        }
        """);
    List<String> rows = Files.readAllLines(folder.resolve("policies.csv"));
    write("unknown.csv", String.join("\n", rows).replace("ENDOWMENT", "PENSION") + "\n");
    write(
        "named.csv",
        lines(
            rows.size(),
            k -> k == 0 ? "branch,No" + rows.get(0).substring(2) : "N," + rows.get(k)));
  }

  private static void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  /**
   * By the first cell. Numbers are compared as numbers, since Spark writes large ones with an E.
   */
  private static Map<String, Map<String, Object>> rows(String csv) {
    Map<String, Map<String, Object>> rows = new TreeMap<>();
    for (NamedCsvRecord row : CsvReader.builder().ofNamedCsvRecord(csv)) {
      Map<String, Object> cells = new TreeMap<>();
      row.getFieldsAsMap()
          .forEach(
              (name, cell) ->
                  cells.put(
                      name, cell.matches("-?[\\d.]+([eE]-?\\d+)?") ? Double.valueOf(cell) : cell));
      assertThat(rows.put(row.getField(0), cells)).as("a second row").isNull();
    }
    return rows;
  }

  private static Map<String, Map<String, Object>> written(String name) throws IOException {
    StringBuilder csv = new StringBuilder();
    try (Stream<Path> files = Files.list(folder.resolve(name))) {
      for (Path part : files.filter(file -> file.toString().endsWith(".csv")).toList()) {
        Files.readAllLines(part).stream()
            .skip(csv.isEmpty() ? 0 : 1)
            .forEach(line -> csv.append(line).append('\n'));
      }
    }
    return rows(csv.toString());
  }

  private static Outcome alone(Object product, String book, Object... options) {
    return Outcome.of(
        Stream.concat(
                Stream.of("run", product, "--policies", folder.resolve(book), "--format", "csv"),
                Stream.of(options))
            .toArray());
  }

  /** Checks that the outputs agree to the last bit, and gives the errors by policy. */
  private static Map<String, Object> agree(String name, Outcome alone) throws IOException {
    Map<String, Map<String, Object>> rows = written(name);
    Map<String, Object> errors = new TreeMap<>();
    rows.forEach((id, row) -> errors.put(id, row.remove("error")));
    errors.values().removeIf(""::equals);
    assertThat(rows).isNotEmpty().isEqualTo(rows(alone.out()));
    return errors;
  }

  @Test
  void aTaskThatFailsOnceInAnotherProcessChangesNothing() throws IOException {
    assertThat(folder.resolve("failed once"))
        .content()
        .isNotEqualTo(Files.readString(folder.resolve("driver")));
    Outcome alone = alone(folder.resolve("cover.vitae"), "typed.csv", "--set", "loading=10%");
    assertThat(agree("retried.csv", alone))
        .hasSize(POLICIES / 1000)
        .containsEntry("P999", "cover.vitae:3:9: the input `x` is 95, outside its range 20..90");
  }

  @Test
  void cellsAreReadAndFailuresReportedAsOnOneMachine() throws IOException {
    Outcome alone = alone(folder.resolve("cover.vitae"), "messy.csv");
    assertThat(agree("messy-out.csv", alone)).containsOnlyKeys("2", "3", "4", "6");
    String[] both = {
      "column `X`: \"forty\" is not a number", "4 of 7 policies failed, and are in no total"
    };
    assertThat(alone.err()).contains(both);
    assertThat(folder.resolve("messy.err"))
        .content()
        .contains(both)
        .contains("policy 2 failed")
        .endsWith("status 1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "paths"})
  void totalsUnderScenariosAgree(String kind) throws IOException {
    String out =
        alone(
                folder.resolve("cover.vitae"),
                "typed.csv",
                "--scenarios",
                folder.resolve(kind + ".csv"))
            .out();
    Map<String, Map<String, Object>> expected = rows(out.split("\n\n")[0]);
    Map<String, Map<String, Object>> totals = written(kind + "-out.csv");
    assertThat(totals).hasSize(2).containsOnlyKeys(expected.keySet());
    totals.forEach(
        (scenario, row) -> {
          for (String name : List.of("policies", "failed", "premium", "saved", "referred")) {
            // Spark adds in its own order, and each addition may round by half a unit.
            double total = (Double) expected.get(scenario).get(name);
            assertThat((Double) row.get(name))
                .as(name)
                .isCloseTo(total, within(POLICIES * Math.ulp(total) / 2));
          }
        });
  }

  @Test
  void whatCannotBeValuedIsRefusedInWords() {
    assertThat(folder.resolve("doubt.err"))
        .content()
        .contains("`--dates day_first`")
        .endsWith("status 1\n")
        .hasLineCount(3);
    assertThat(folder.resolve("broken.err"))
        .content()
        .startsWith("broken.vitae:1:30: error:")
        .endsWith("status 1\n");
  }

  private static Map<String, Map<String, Object>> once(String product, Object... options) {
    return rows(
        Outcome.of(
                Stream.concat(
                        Stream.of("run", folder.resolve(product), "--format", "csv"),
                        Stream.of(options))
                    .toArray())
            .succeeded());
  }

  @Test
  void passesOverBooksGiveTheBitsOfOneMachine() throws IOException {
    // Spark writes the step 1 as 1.0, so the rows are compared without their keys.
    assertThat(written("company-out.csv").values())
        .hasSize(30)
        .containsExactlyInAnyOrderElementsOf(
            once("company.vitae", "--product", "company").values());
    assertThat(written("shares-out.csv").values())
        .containsExactlyElementsOf(once("shares.vitae").values());
    assertThat(folder.resolve("shares.err")).hasContent("status 0");
  }

  @Test
  void aFundAndAFailingPolicyAreRefusedByName() {
    assertThat(folder.resolve("fund.err"))
        .content()
        .contains("of `fund` feeds back into the policies of `members`")
        .endsWith("status 1\n");
    assertThat(folder.resolve("unknown.err"))
        .content()
        .contains("(inforce, row ", "\"PENSION\" is not a kind of policy")
        .endsWith("status 1\n");
  }

  @Test
  void policiesThatUseAJoinAndATotalAreValuedByNamedColumns() throws IOException {
    Outcome alone =
        alone(
            folder.resolve("shares.vitae"),
            "named.csv",
            "--product",
            "share",
            "--id",
            "No",
            "--column",
            "id=No");
    assertThat(agree("joined-out.csv", alone)).isEmpty();
  }

  @Test
  void theLineInTheManualRuns() throws Exception {
    write(
        "book.csv",
        "id,x,sum_insured\n" + lines(500, k -> k + "," + (20 + k % 70) + "," + (1000 + k)));
    shell.run(Manual.block("docs/reference/spark.md", "sh", SparkIT.class)).succeeded();
    assertThat(agree("results.csv", alone("products/conventional/whole_life.vitae", "book.csv")))
        .isEmpty();
  }

  @Test
  void theJarHoldsNoClassThatCouldClashWithSparks() throws IOException {
    try (ZipFile jar = new ZipFile("target/vitae-spark.jar")) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("vitae/shaded/org/antlr/v4/runtime/Parser.class")
          .allMatch(name -> name.startsWith("vitae/"));
    }
  }
}
