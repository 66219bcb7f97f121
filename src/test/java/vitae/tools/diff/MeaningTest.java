package vitae.tools.diff;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

/** Changes that the default policy does not reveal, and rewritings that are no change. */
class MeaningTest {
  private static final String CALLER =
      """
      product inner { %s; share = a / b }
      product p { input n = 1; x = inner(%s).share; output x }
      """;

  @TempDir Path folder;

  private Outcome diff(String before, String after) throws IOException {
    return diff(Map.of("p.vitae", before), Map.of("p.vitae", after));
  }

  /** The new version has the old one's files, except for those given. */
  private Outcome diff(Map<String, String> before, Map<String, String> after) throws IOException {
    write("old", before);
    write("new", before);
    write("new", after);
    return Outcome.of(
        "diff", "--exit-code", folder.resolve("old/p.vitae"), folder.resolve("new/p.vitae"));
  }

  private void write(String side, Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = folder.resolve(side).resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
    }
  }

  private static void assertChange(Outcome outcome, String... shown) {
    assertThat(outcome.out())
        .as(outcome.err())
        .contains(shown)
        .doesNotContain("its meaning differs");
    assertThat(outcome.status()).isEqualTo(1);
  }

  private static String product(String members) {
    return "enum sex { M, F }; product p { input n = 10; " + members + "; x = f(1); output x }";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f(t = n) = 5; f(t = 1) = 1; f(t) = 0 | f(t = 1) = 1; f(t = n) = 5; f(t) = 0 | order of the clauses of f
          f(2) = 5; f(2.0) = 1; f(t) = 0       | f(2.0) = 1; f(2) = 5; f(t) = 0       | changed f
          f(2) = 5; f(2.0) = 1; f(t) = 0       | f(2) = 6; f(2.0) = 1; f(t) = 0       | changed f
          g(0, b = 0) = 1; g(a, 1) = 2; g(1, b) = 3; g(a, b) = 4; f(t) = g(n, t) | g(0, b = 0) = 1; g(1, b) = 3; g(a, 1) = 2; g(a, b) = 4; f(t) = g(n, t) | order of the clauses of g
          g(a, b) = a - b; f(t) = g(n, 10)     | g(b, a) = a - b; f(t) = g(n, 10)     | changed g
          f(t): integer = n                    | f(t): number = n                     | changed f
          input k in 0..5 = 1; f(t) = k        | input k in 0..6 = 1; f(t) = k        | changed k
          require n < 20; f(t) = 0             | require n <= 20; f(t) = 0            | require
          f(t) = max(n, 1)                     | f(t) = max(n, 1); max(a, b) = a      | added max
          """)
  void aChangeThatTheDefaultsHide(String before, String after, String shown) throws IOException {
    assertChange(diff(product(before), product(after)), shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f(0) = 5; f(1) = 1; f(-1) = 2; f(t) = 0 | f(-1) = 2; f(1) = 1; f(0) = 5; f(t) = 0
          f(t = n) = 5; f(t) = 0                  | f(t) = 0; f(t = n) = 5
          g(s: sex) = 0; g(s = M) = 1; g(s = F) = 2; f(t) = g(M) | g(s: sex) = 0; g(s = F) = 2; g(s = M) = 1; f(t) = g(M)
          f(0) = sum(k for k in 1..n); f(t) = sum(j for j in 1..t) | f(t) = sum(j for j in 1..t); f(0) = sum(k for k in 1..n)
          input a = 1; input b = 2; f(t) = a / b  | input b = 2; input a = 1; f(t) = a / b
          require n > 0; require n < 20; f(t) = 0 | require n<20; require n>0; f(t) = 0
          f(t) = standard_ultimate.q(40 + t, 2)   | f(t) = standard_ultimate.q((40+t),2)
          f(t) = 5%                               | f(t) = 0.05
          mortality m { ages = 0..9; q(x) = 0.1 }; f(t) = m.q(t) | mortality m { q(x) = 0.1; ages = 0..9 }; f(t) = m.q(t)
          basis b { mortality = standard_ultimate; interest = 4% }; c = b with { interest = 3% }; f(t) = c.A(40) | basis b { interest = 4%; mortality = standard_ultimate }; c=b with {interest=3%}; f(t) = c.A(40)
          """)
  void aHarmlessRewriting(String before, String after) throws IOException {
    assertThat(diff(product(before), product(after)).succeeded())
        .isEqualTo("No change in meaning.\n");
  }

  @Test
  void theOrderOfInputsMattersToACallByPosition() throws IOException {
    String inOrder = "input a = 1; input b = 1";
    String swapped = "input b = 1; input a = 1";
    assertChange(
        diff(CALLER.formatted(inOrder, "n, 1"), CALLER.formatted(swapped, "n, 1")),
        "1. changed inner: order of the inputs");
    assertThat(
            diff(CALLER.formatted(inOrder, "a = n"), CALLER.formatted(swapped, "a = n"))
                .succeeded())
        .isEqualTo("No change in meaning.\n");
  }

  @Test
  void aReorderingHasItsOwnShareOfTheMovement() throws IOException {
    assertThat(
            diff(
                    "product p { k = 1; f(t = 2 - 1) = 500; f(1) = 100; f(t) = 0; x = k + f(1);"
                        + " output x }",
                    "product p { k = 3; f(1) = 100; f(t = 2 - 1) = 500; f(t) = 0; x = k + f(1);"
                        + " output x }")
                .out())
        .containsPattern("1. k +2. order of the clauses of f +total\n.*\n +x +2 +-400 +-398");
  }

  @Test
  void aTableThatOnlyACalledProductsRequirementReads() throws IOException {
    assertChange(
        diff(
            Map.of(
                "p.vitae",
                "import \"inner.vitae\"; product p { input n = 1; x = inner(k = n).y }",
                "inner.vitae",
                "product inner { input k = 1; table cap(k) from \"cap.csv\"; require k < cap(k); y"
                    + " = k }",
                "cap.csv",
                "k,cap\n1,5\n2,5\n"),
            Map.of("cap.csv", "k,cap\n1,5\n2,1\n")),
        "cap(k = 2): 5 -> 1");
  }

  @Test
  void tablesOfOneNameAreToldApartByWhereTheyAreDeclared() throws IOException {
    String table = "table fee(k) from \"fee.csv\"";
    String body = "; product p { input n = 1; x = a.fee(n) - b.fee(n) }";
    String first = "import \"a/t.vitae\" as a";
    String second = "import \"b/t.vitae\" as b";
    Map<String, String> files =
        Map.of(
            "p.vitae",
            first + ";" + second + body,
            "a/t.vitae",
            table,
            "b/t.vitae",
            table,
            "a/fee.csv",
            "k,fee\n1,0\n2,7\n",
            "b/fee.csv",
            "k,fee\n1,0\n2,8\n");
    assertThat(diff(files, Map.of("p.vitae", second + ";" + first + body)).succeeded())
        .isEqualTo("No change in meaning.\n");
    assertChange(
        diff(
            files,
            Map.of(
                "p.vitae", second + ";" + first + body,
                "a/fee.csv", "k,fee\n1,0\n2,8\n",
                "b/fee.csv", "k,fee\n1,0\n2,7\n")),
        "fee(k = 2): 7 -> 8",
        "fee(k = 2): 8 -> 7");
  }

  @Test
  void aDifferenceThatNoStatementShowsIsListedByName() throws IOException {
    String product =
        "product p { timeline t in 1..2; account a over t { credit b = 1 }; output %s }";
    Outcome outcome = diff(product.formatted("a.b"), product.formatted("a . b"));
    assertThat(outcome.out()).as("a column is renamed").contains("changed p.output", "a . b(1)");
    assertThat(outcome.status()).isEqualTo(1);
  }
}
