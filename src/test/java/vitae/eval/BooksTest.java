package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;
import vitae.api.Vitae;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Formulas over books, through the command. The figures can be worked out by hand. */
class BooksTest {
  private static final Path COMPANY = Path.of("src/test/resources/books/company.vitae");

  private static final String PRODUCTS =
      """
      enum kind { TERM, SAVER }
      product term {
        input id: text
        input cohort: integer
        input n: years in 1..40
        input face: money
        input load: rate = 100%
        input fee: money = 10 * load
        timeline t: years in 1..n
        claims(t) = load * face / 100
        value = sum(claims(t) for t) + fee
        cover = sum(r.amount for r in riders where id == r.policy)
        share = face / sum(p.face for p in inforce)
        in_cohort = face / sum(p.face for p in inforce where p.cohort == cohort)
        # allow slow-total: it is asked of three policies
        rank = count(p for p in inforce where p.face >= face)
      }

      product saver extends term { override claims(t) = if t == n then face else 0 }
      product rider {
        input policy: text
        input amount: money
      }

      book inforce of term by kind { TERM: term; SAVER: saver } from "policies.csv"
      book riders of rider from "riders.csv"
      cohorts = distinct(p.cohort for p in inforce)
      product group {
        input cohort: integer in cohorts
        face = sum(p.face for p in inforce where p.cohort == cohort)
      }
      """;

  private static final String HEADER = "id,kind,cohort,n,face\n";

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    write("main.vitae", PRODUCTS + "product company {}\n");
    write("policies.csv", HEADER + "A,TERM,2025,2,1000\nB,saver,2024,3,3000\nC,TERM,2025,1,4000\n");
    write("riders.csv", "policy,amount\nA,5\nC,7\nA,20\n");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome eval(String expression, Object... options) {
    List<Object> arguments = new ArrayList<>(List.of("eval", folder.resolve("main.vitae")));
    arguments.addAll(List.of("-e", expression));
    arguments.addAll(List.of(options));
    return Outcome.of(arguments.toArray());
  }

  private static Program check(Path file, String... expressions) throws IOException {
    return Checker.check(
        new CheckRequest(
            Syntax.parse(SourceFiles.read(file, Storage.disk())),
            null,
            Map.of(),
            List.of(),
            Stream.of(expressions).map(text -> new Source("-e", Path.of(""), text)).toList(),
            null,
            Storage.disk()));
  }

  /** By the interpreter alone, which must give no warning. */
  private List<String> interpreted(String... expressions) throws IOException {
    Program program = check(folder.resolve("main.vitae"), expressions);
    assertThat(program.diagnostics()).isEmpty();
    Policy policy = new Session(program, warning -> fail(warning.render())).start();
    return program.expressions().stream().map(e -> Values.text(e.type(), policy.value(e))).toList();
  }

  private String failure(String expression) {
    Outcome outcome = eval(expression);
    assertThat(outcome.status()).as(outcome.out()).isEqualTo(1);
    return outcome.err();
  }

  @Test
  void theCompanyPassesItsTestsWithoutWarnings() throws IOException {
    Outcome outcome = Outcome.of("test", COMPANY, "--strict");
    assertThat(outcome.succeeded()).contains("3 passed, 0 failed");
    Program program = check(COMPANY);
    Session session = new Session(program, warning -> fail(warning.render()));
    assertThat(program.tests()).allMatch(test -> session.run(test).failures().isEmpty());
    Outcome.of("check", COMPANY, "--strict").succeeded();
  }

  @Test
  void aBookIsLaidOutAsItIsWritten() throws IOException {
    String book = "book b of term by k { A, B: term, \"c\": saver } from \"b.csv\" column n = 3\n";
    Outcome.of("fmt", "--check", write("main.vitae", PRODUCTS + "\n" + book)).succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          sum(p.value for p in inforce)                                          | 3090
          prod(p.n for p in inforce)                                             | 6
          min(p.face for p in inforce) + max(p.face for p in inforce)            | 5000
          mean(p.face for p in inforce where p.cohort == 2025)                   | 2500
          count(inforce) + count(riders)                                         | 6
          count(p.n > 1 for p in inforce)                                        | 2
          count(p for p in inforce where p.kind == SAVER)                        | 1
          all(p.n < 3 for p in inforce) or not any(p.n == 3 for p in inforce)    | false
          first(p.id for p in inforce where p.n < 2)                             | C
          first(p for p in inforce where p.id == "B").value                      | 3010
          sum(p.claims(2) otherwise 0 for p in inforce)                          | 10
          sum((p with { load = 200% }).value - p.value for p in inforce)         | 60
          sum(p.cover * p.n for p in inforce)                                    | 57
          sum(p.share * p.n for p in inforce)                                    | 1.875
          max(p.in_cohort for p in inforce where p.n < 3)                        | 0.8
          sum(p.rank * p.face for p in inforce)                                  | 13000
          first(c for c in cohorts) + count(cohorts)                             | 2026
          sum(group(c).face * (c - 2023) for c in cohorts)                       | 13000
          2024 in cohorts and 2023 not in cohorts                                | true
          count(p for p in inforce where p.id in distinct(r.policy for r in riders)) | 2
          first(s for s in distinct(s for s in {"b", "a"}))                      | a
          sum(k for k in distinct(k mod 3 for k in 1..10))                       | 3
          mean(k for k in 1..4) + count(k > 1 for k in {1, 2, 3})                | 4.5
          sum(sum(p.face for p in inforce where p.cohort == 2025 and p.n > 0 and k == p.n) * k for k in 1..3) | 6000
          sum(count(p for p in inforce where k > 0 and p.n == 2 / k) for k in 0..2) | 2
          sum(count(p for p in inforce where p.n > 1 and 2 / (p.n - 1) == k) for k in 1..2) | 2
          sum(p.face for p in inforce where p.n > 9)                             | 0
          round(solve k such that sum((p with { load = k }).claims(1) for p in inforce) == 100, 9) | 2
          """)
  void reduces(String expression, String expected) throws IOException {
    assertThat(eval(expression).succeeded().strip()).isEqualTo(expected);
    assertThat(interpreted(expression)).containsExactly(expected);
  }

  @Test
  void aFailedPolicyFailsWhatNeedsItAndIsNamed() throws IOException {
    write("policies.csv", HEADER + "A,TERM,2025,2,1000\nB,SAVER,2024,50,3000\n");
    assertThat(failure("sum(p.claims(60) otherwise 0 for p in inforce)"))
        .contains("policy B (policies.csv, row 3): the input `n` is 50, outside its range");
    assertThat(eval("sum(sum(p.face for p in inforce where p.cohort == c) for c in {2025})").out())
        .isEqualToIgnoringNewLines("1000");
    write("riders.csv", "policy,amount\nA,5\nA,lots\n");
    assertThat(failure("sum(p.cover for p in inforce)"))
        .contains("(riders.csv, row 3): column `amount`", "needed for policy A");
  }

  @Test
  void aKindThatIsUnknownOrBlankIsAnError() throws IOException {
    write("policies.csv", HEADER + "A,ANNUITY,2025,2,1000\n");
    assertThat(failure("count(inforce)")).contains("\"ANNUITY\" is not a kind", "TERM, SAVER");
    write("main.vitae", PRODUCTS.replace("SAVER: saver", "_: saver") + "product company {}\n");
    assertThat(eval("sum(p.value for p in inforce)").succeeded().strip()).isEqualTo("1010");
    write("policies.csv", HEADER + "A,,2025,2,1000\n");
    assertThat(failure("count(inforce)")).contains("policy A", "an empty cell is not a kind");
  }

  @Test
  void nothingHasNoMeanOrMaximum() throws IOException {
    assertThat(failure("sum(max(p.face for p in inforce where p.cohort == c) for c in {2023})"))
        .contains("`max` finds no value in `inforce` where `p.cohort` is 2023");
    assertThat(failure("group(2023).face")).contains("outside its set {2024, 2025}");
    write("policies.csv", HEADER);
    assertThat(failure("mean(p.face for p in inforce)")).contains("which has no policies");
    Outcome count = eval("count(inforce)");
    assertThat(count.succeeded().strip()).isEqualTo("0");
    assertThat(count.err()).contains("[no-policies]");
  }

  @Test
  void aSeriesOutsideItsTimelineSaysWhatToWrite() {
    assertThat(failure("sum(p.claims(2) for p in inforce)"))
        .contains("policy C", "write `(p.claims(2) otherwise 0)`");
  }

  @Test
  void keysThatDoNotMatchDrawWarnings() throws IOException {
    write("policies.csv", HEADER + "0017,TERM,2025,2,1000\nB,TERM,2025,2,1000\nB,TERM,2025,2,1\n");
    write("riders.csv", "policy,amount\n17,5\nB,7\n");
    assertThat(eval("sum(p.cover for p in inforce)").err())
        .contains("riders.csv has no row for \"0017\"; it nearly matches \"17\"")
        .contains("1 row of riders.csv matched no policy", "17 in row 2")
        .contains("has the id B again in row 4", "`id \"COLUMN\"`");
    assertThat(eval("count(p for p in inforce where p.id == \"b\")").err())
        .containsOnlyOnce("misspelt-key")
        .contains("has \"B\"; it nearly matches \"b\"");
    assertThat(eval("sum(p.cover for p in inforce where p.n > 2)").err())
        .doesNotContain("unmatched-rows");
  }

  @Test
  void aTrueCycleIsAnError() throws IOException {
    write(
        "main.vitae",
        """
        product member {
          input face: money
          timeline t: years in 1..2
          benefit(t): money = face + fund().surplus(t) / 100
          own: money = sum(p.own for p in members)
        }
        book members of member from "policies.csv"
        product fund {
          timeline t: years in 1..2
          surplus(t): money = sum(p.benefit(t) for p in members)
        }
        """);
    assertThat(failure("surplus(1)")).contains("policy A", "depends on itself");
    assertThat(failure("member(1).own")).contains("depends on itself");
  }

  @Test
  void theFileAndItsColumnsCanBeChosen() throws IOException {
    write("other.csv", "Plan;Nr;Jahr;n;Summe\n1;X;2020;1;1.000,5\n02;Y;2020;1;2\n");
    write(
        "books.vitae",
        """
        import "products.vitae" as p
        book old of p.term by "Plan" { 1, 3: p.term; 2: p.saver } from "absent.xlsx" sheet "A"
            id "Nr" decimal comma
            column id = "Nr" column cohort = 3 column face = "Summe"
        """);
    write("products.vitae", PRODUCTS);
    write("main.vitae", "import \"books.vitae\" as b\n");
    String total = "sum(p.face for p in b.old) * count(b.old)";
    assertThat(failure(total)).contains("there is no file", "--book old=FILE");
    assertThat(eval(total, "--book", "old=" + folder.resolve("other.csv")).succeeded().strip())
        .isEqualTo("2005");
  }

  @Test
  void checkReadsOnlyTheHeader() throws IOException {
    write("policies.csv", HEADER + "A,TERM,2025,2,lots\n");
    Outcome.of("check", folder.resolve("main.vitae")).succeeded();
    write("policies.csv", "id,kind,cohort,n,Sum assured\nA,TERM,2025,2,1\n");
    assertThat(Outcome.of("check", folder.resolve("main.vitae")).err())
        .contains("has no column `face`", "`column face = \"HEADER\"`");
  }

  /** With a scan for each policy, or a total for each, this would take a hundred million steps. */
  @Test
  void aLongBookIsJoinedByIndexAndSummedExactly() throws IOException {
    int size = 10_000;
    write(
        "policies.csv",
        IntStream.range(0, size)
            .mapToObj(k -> "P%d,TERM,%d,1,%d.1\n".formatted(k, k % 2, k))
            .collect(Collectors.joining("", HEADER, "")));
    write(
        "riders.csv",
        IntStream.range(0, size)
            .mapToObj(k -> "P%d,%d\n".formatted(size - 1 - k, k))
            .collect(Collectors.joining("", "policy,amount\n", "")));
    BigDecimal exact =
        IntStream.range(0, size)
            .mapToObj(k -> new BigDecimal(Double.parseDouble(k + ".1")))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    List<String> values =
        interpreted(
            "sum(p.face for p in inforce)",
            "sum(p.cover for p in inforce)",
            "round(sum(p.share + p.in_cohort for p in inforce), 9)");
    assertThat(values.stream().map(Double::valueOf))
        .containsExactly(exact.doubleValue(), size * (size - 1) / 2.0, 3.0);
  }

  @Test
  void eachRowOfARunJoinsItsOwnRidersAndTheManifestHashesEveryBook() throws IOException {
    Path out = folder.resolve("out.csv");
    write("main.vitae", PRODUCTS + "product shown extends term { output cover }\n");
    Outcome.of(
            "run",
            folder.resolve("main.vitae"),
            "--policies",
            write("few.csv", "id,cohort,n,face\nA,1,1,1\nB,1,1,1\nC,1,1,1\n"),
            "--out",
            out)
        .succeeded();
    assertThat(Files.readString(out)).contains("A,25", "B,0", "C,7");
    assertThat(Files.readString(folder.resolve("out.csv.manifest.json")))
        .contains("policies.csv", "riders.csv");
  }

  @Test
  void pathsReachThePoliciesOfABookAndTheirFund() throws IOException {
    String text =
        """
        product member {
          input face: money
          timeline t: years in 0..2
          growth(t): rate = 0%
          value(0) = face
          value(t): money = value(t - 1) * (1 + growth(t)) + fund().held(t - 1) / 1000
        }
        book members of member from "policies.csv"
        product fund {
          timeline t: years in 0..2
          held(t): money = sum(p.value(t) for p in members)
        }
        outside = sum(p.value(2) for p in members)
        product company { gain = round(fund().held(2) - sum(p.face for p in members), 3) }
        """;
    Path paths = write("paths.csv", "scenario,t,growth\nup,1,10%\nup,2,0%\nflat,1,0%\nflat,2,0%\n");
    Path main = write("main.vitae", text);
    // Each year the fund of 8000 earns its growth, and 0.1% for each of three members.
    assertThat(Outcome.of("run", main, "--scenarios", paths, "--format", "csv").succeeded())
        .contains("up,1,0,850.472", "flat,1,0,48.072");
    write("main.vitae", text.replace("fund().held(2)", "outside"));
    assertThat(Outcome.of("run", main, "--scenarios", paths).err()).contains("outside any product");
  }

  @Test
  void theApiReadsABookOnlyWithinItsFolder() throws IOException {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    write("inner/two.csv", "id,face\nA,1\nB,2\n");
    String text =
        """
        product plan { input face: money }
        book inforce of plan from "../policies.csv"
        product company { total = sum(p.face for p in inforce) }
        """;
    Vitae confined = Vitae.confinedTo(inner);
    assertThat(confined.compile("a", text).product().quote(Map.of()).problems().toString())
        .contains("is outside the folder");
    Vitae swapped = confined.withBook("inforce", Path.of("two.csv"));
    assertThat(swapped.compile("a", text).product().quote(Map.of()).number("total")).isEqualTo(3);
  }

  @Test
  void aSlipWithinATotalDrawsItsWarning() throws IOException {
    String text =
        """
        basis valuation { mortality = standard_ultimate; interest = 4% }
        using valuation
        product plan { input x: age; input face: money }
        product other extends plan {}
        book inforce of plan by kind { A: plan; B: other }
        product company {
          timeline t: years in 0..10
          claims(t) = sum(p.face * q(p.x) for p in inforce)
          reserve(t) = sum(p.face * A(p.x + t) - 100 * ä(p.x) for p in inforce)
        }
        """;
    assertThat(check(write("main.vitae", text)).diagnostics())
        .extracting(Diagnostic::message)
        .containsExactly(
            "`q(p.x)` is at the same age for every `t`",
            "`p.x` is the same life at every step, but the other side of the reserve grows older");
    assertThat(check(write("main.vitae", text.replace("p.x)", "p.x + t)"))).diagnostics())
        .isEmpty();
  }

  @Test
  void aTotalKeepsThePeriodOfItsTerms() throws IOException {
    write(
        "main.vitae",
        """
        product plan { input face: money per month }
        book inforce of plan from "policies.csv"
        income: money per year = sum(p.face for p in inforce)
        usual: money per year = mean(plan(1).face for k in 1..2)
        """);
    assertThat(failure("1")).contains("main.vitae:3:", "main.vitae:4:", "month");
  }

  @Test
  void theToolsShowATotal() throws IOException {
    Path main = write("main.vitae", PRODUCTS + "product company { all = 2 * group(2025).face }\n");
    assertThat(Outcome.of("explain", main, "-e", "all").succeeded()).contains("5000", "inforce");
    Path page = folder.resolve("note.html");
    Outcome.of("report", main, "--out", page).succeeded();
    assertThat(Files.readString(page)).contains("<h3>Books</h3>", "is SAVER", "∑");
    Outcome export = Outcome.of("export", main, "--out", folder.resolve("company.xlsx"));
    assertThat(export.succeeded() + export.err()).contains("1 value has no formula");
    assertThat(Outcome.typing("book b of rider\ncount(inforce)\n", "repl", main).succeeded())
        .contains("3");
  }
}
