package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

/** Which root {@code solve} gives, and what it says of others and of its trials. */
class SolveTest {
  private static final String FLOWS =
      """
      import std.profit_test
      schedule all_gains(t: years): money { 0: 100; 1: 50 }
      schedule three_roots(t: years): money { 0: -1000; 1: 1480; 2: 944; 3: -1536 }
      schedule close_roots(t: years): money { 0: -1000; 1: 2480; 2: -1536 }
      """;

  /** A value that reaches age 100 of this table draws a warning. */
  private static final String SHORT_TABLE = "mortality short { ages = 0..99; q(x) = x / 1000 }\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome eval(String text, String expression) throws IOException {
    return Outcome.of("eval", file("p.vitae", text), "-e", expression);
  }

  private static double number(Outcome outcome) {
    return Double.parseDouble(outcome.succeeded().strip());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          r in 0..10 such that (r - 1) * (r - 5) * (r - 9) == 0 # 1 # but 5 is a root too
          r in 0..10 such that r * (r - 10) == 0 # 0 # but 10 is a root too
          n: integer in 1..50 such that sum(k for k in 1..n) == 55 # 10 #
          n: integer such that sum(k for k in 1..n) == 2001000 # 2000 #
          n: integer in 0..1000 such that n div 7 == 31 # 217 # but 218 is a root too
          n: integer in 0..10 such that (n - 1.5) * (n - 4) == 0 # 4 #
          n: integer in 0..40 such that 1.1 ^ n == 1.331 # 3 #
          z in -1..1 such that 1e-200 * (exp(z) - 1.5) == 0 # 0.4054651081081644 #
          z in 0..1 such that z * z == 1e-50 # 1e-25 #
          r: rate in 0..10% such that (1 + r) ^ 2 == 1.21 # 0.1 #
          r: rate in 10%..1 such that (1 + r) ^ 2 == 1.21 # 0.1 #
          z in 0..7 such that 1 / (z - 1) == 1000 # 1.001 #
          z in 0..7 such that (z - 3) / (z - 1) == 0 # 3 #
          z in 0..7 such that (if z < 2 then -1 else 5 - z) == 0 # 5 #
          z in 0..9 such that sqrt(z - 1.234) == 0.001 # 1.234001 #
          z such that ln(3 - z) == -10 # 2.9999546000702375 #
          r: rate such that 1 / (1 + r) == 1e5 # -0.99999 #
          r: rate in -100%..100% such that 1 / (1 + r) == 1e5 # -0.99999 #
          r: rate in -200%..0 such that 100 * (1 + r) == -50 # -1.5 #
          z in 0..10 such that max(0, 5 - z) == 0 # 10 # but 5 is a root too
          least z in 0..10 such that (z >= 2 and z <= 3) or z >= 8 # 2 # does not stay true
          least n: integer in 0..99 such that n >= 40 and n < 45 # 40 # but not at 99
          least n: integer in 0..99 such that n * n >= 50 # 8 #
          """)
  void givesTheAnswerAndWarnsOnlyOfAnother(String problem, double answer, String warning)
      throws IOException {
    Outcome outcome = eval("", "solve " + problem);
    assertThat(number(outcome)).isCloseTo(answer, within(1e-12 * Math.abs(answer)));
    if (warning == null) {
      assertThat(outcome.err()).isEmpty();
    } else {
      assertThat(outcome.err()).containsOnlyOnce("warning").contains(warning);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          internal_rate_of_return(all_gains, 1) # is above `0` at every rate tried
          solve r: rate such that 100 * (1 + r) == -50 # above -100%
          solve r: rate in -100%..0 such that 100 * (1 + r) == 0 # above -100%
          solve n: integer in 1..50 such that sum(k for k in 1..n) == 56 # no whole value
          solve z in 0..3 such that 1e-200 / (z - 1.1) == 0 # no single value
          solve z in -3..-1 such that ln(z) == 1 # has no value
          solve least z in 0..9 such that 1 / (z - 9) > 0 # division by zero
          """)
  void refusesWhereThereIsNoAnswer(String expression, String cause) throws IOException {
    Outcome outcome = eval(FLOWS, expression);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains(cause);
  }

  /** 1000 (1.2 v - 1)(1.28 v - 1), and that times (1 + v), whose root is -200%. */
  @ParameterizedTest
  @CsvSource({"close_roots, 2", "three_roots, 3"})
  void aSecondRateOfReturnIsNamedAtTheCall(String flows, int years) throws IOException {
    String text = FLOWS + "irr = internal_rate_of_return(%s, %d)".formatted(flows, years);
    Outcome outcome = eval(text, "irr");
    assertThat(number(outcome)).isCloseTo(0.2, within(1e-12));
    assertThat(outcome.err()).contains("p.vitae:5:7: warning", "gives 20%, but 28% is a root too");
    assertThat(Outcome.of("explain", folder.resolve("p.vitae"), "-e", "irr").err())
        .containsOnlyOnce("28% is a root too");
  }

  @Test
  void aPolicyThatNeverRepaysItsCostHasNoRateOfReturn() {
    Outcome outcome =
        Outcome.of(
            "run",
            "products/universal_life/profit_tested.vitae",
            "--product=insured_savings",
            "--set=annual_premium=300",
            "--set=premium_years=3",
            "--set=scenario=2");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("below `0` at every rate tried", "no such rate");
  }

  @Test
  void theWorkbookKeepsARateAboveTotalLoss() throws IOException {
    Path product =
        file(
            "p.vitae",
            "product p { input back = 110; r = solve j: rate such that 100 * (1 + j) == back }");
    Path book = folder.resolve("p.xlsx");
    Outcome.of("export", product, "--out", book).succeeded();
    try (FileSystem parts = FileSystems.newFileSystem(book);
        Stream<Path> sheets = Files.list(parts.getPath("xl/worksheets"))) {
      StringBuilder text = new StringBuilder();
      for (Path sheet : sheets.filter(Files::isRegularFile).toList()) {
        text.append(Files.readString(sheet));
      }
      assertThat(text).containsPattern("IF\\(\\(?-0\\.999999999999\\)?&lt;=");
    }
  }

  @Test
  void aTrialDrawsNoWarning() throws IOException {
    Outcome outcome =
        eval(
            "k = solve k in 1..20 such that scaled(standard_ultimate, k).q(70) == 0.02\n",
            "k * standard_ultimate.q(70)");
    assertThat(number(outcome)).isCloseTo(0.02, within(1e-15));
    assertThat(outcome.err()).isEmpty();
    String lifetime = "solve k in 1..20 such that scaled(standard_ultimate, k).ebar(70) == 8";
    double answer = number(eval("", lifetime));
    assertThat(messages(eval("", lifetime)))
        .hasSize(1)
        .isEqualTo(messages(eval("k = " + answer, "scaled(standard_ultimate, k).ebar(70)")));
  }

  private static List<String> messages(Outcome outcome) {
    return outcome
        .err()
        .lines()
        .filter(line -> line.contains("warning: "))
        .map(line -> line.substring(line.indexOf("warning: ")))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          term(short, 10) # 0
          term(short, 41) # 1
          term(short, 10) + short.e(60) # 1
          solve n: integer in 1..45 such that (if n > 20 then whole_life else n) == 10 # 0
          (solve n: integer in 1..45 such that (if n > 20 then whole_life else n) == 10) + whole_life # 1
          """)
  void aTrialUsesUpNoWarning(String expression, int warnings) throws IOException {
    Outcome outcome =
        eval(
            SHORT_TABLE
                + """
                whole_life = 100 + short.e(60)
                term(m: mortality, k) = solve n: integer in 1..45 such that m.p(60, n) - n == m.p(60, k) - k
                """,
            expression);
    outcome.succeeded();
    assertThat(messages(outcome)).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource({"10, 0, 0", "41, 0, 1", "10, 1, 1"})
  void aBookWarnsAsItsPoliciesDo(int years, int second, int warnings) throws IOException {
    Path product =
        file(
            "p.vitae",
            SHORT_TABLE
                + """
                product p {
                  input k
                  input second
                  term = solve n: integer in 1..45 such that short.p(60, n) - n == short.p(60, k) - k
                  root = solve z in 0..9 such that (z - k / 10) * (z - 20 + 14 * second) == 0
                  output term, root
                }
                """);
    Path book =
        file("book.csv", "k,second\n" + "5,0\n7,0\n%d,%d\n".formatted(years, second).repeat(500));
    Outcome compiled = Outcome.of("run", product, "--policies", book, "--format=csv");
    Outcome plain = Outcome.of("run", product, "--policies", book, "--format=csv", "--plain");
    assertThat(compiled.succeeded()).isEqualTo(plain.succeeded());
    assertThat(messages(compiled)).hasSize(warnings).isEqualTo(messages(plain));
  }
}
