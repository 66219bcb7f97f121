package vitae.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** Recursion off a timeline is compiled, and gives the interpreter's results and errors. */
class RecursionTest {
  @TempDir Path folder;

  private Outcome run(String formulas, String policies, String option) throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"),
            "product p { input n; timeline t in 0..9; " + formulas + "; output y }");
    Path book = Files.writeString(folder.resolve("p.csv"), "n\n" + policies.replace(' ', '\n'));
    return Outcome.of("run", product, "--policies", book, "--format", "csv", option);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f(0) = 1; f(k) = k * f(k - 1); y = f(n)",
        "f(k): number = if k >= n then 0.5 else k + f(k + 1) / 1.03; y = f(0) + f(40)",
        "f(k): number = if k >= n then 0.5 else k + f(k + 1) / 1.03; y = sum(f(t + 1) * t for t)",
        "f(k): number = if k <= 3 then k else k + f(k - 1) / 1.03; y = sum(f(n + t) * t for t)",
        "f(k): number = if k <= 0 then k else k + f(k - 1) / 1.03; y = sum(f(n - t) * t for t)",
        "f(k): number = if k > n then k else f(k + 3) * f(3 + k) / 50; y = sum(f(2 * t) for t)",
        "f(s, k): number = if k >= n then 0 else 1 + f(s, k + 1) / (1 + s / 99); y = sum(f(t, t)"
            + " for t)",
        "f(x, m): number = if m <= 0 then 0 else 1 + (1 - standard_ultimate.q(x)) * f(x + 1, m -"
            + " 1); y = sum(f(40 + t, n - t) for t) + f(30, n)",
        "f(k): boolean = k <= 0 or (k != 9 and f(k - 1)); y = if f(n) then 1 else 2",
        "g(j): number = if j <= 0 then 1 else j + g(j - 1) / 2; f(k): number = if k <= 0 then 0"
            + " else g(k) + sum(j for j in 1..k) + f(k - 1); y = f(n)",
        "f(k, a): number = if k <= 0 then a else f(k - 1, a) * 1.01; s(0) = 1; s(t) = f(n, s(t -"
            + " 1)); y = s(9)",
        "f(k): number = if k <= 0 then k else k + f(k - 1); y = f(n / 4) + f(n * 1000)",
        "f(k): number = if k < 2 then k else f(k - 1) + f(k - 2); y = f(n) + f(n / 4)",
        "a(0) = 1; a(k) = 0.9 * a(k - 1) + b(k - 1); b(0) = 0; b(k) = a(k - 1) / 9; y = sum(b(n *"
            + " t) for t)",
        "f(k, j): number = if k == n then j else (f(k + 1, j) + f(k + 1, j + 1)) / 2.1; y = f(0,"
            + " 0)",
        "g(0) = 0.1; g(s) = sum(k * g(s - k) / 2 ^ k for k in 1..s) / s; y = g(n)",
        "g(k): number = if k <= 3 then k + n else sum(g(j) for j in 1..3); y = g(n)",
        "f(k, a): number = if k == 0 then a else f(k - 1, a * 1.01 - 1); y = solve P such that f(n,"
            + " P) == 5",
        "f(m, k): number = if m == 0 then k + 1 else if k == 0 then f(m - 1, 1) else f(m - 1, f(m,"
            + " k - 1)); y = f(2, n)",
        "f(k, j): number = if j == 0 or j == k then 1 else f(k - 1, j - 1) + f(k - 1, j); y = f(n,"
            + " n div 2)",
        "s(t): number = if t == 4 then n else if t < 4 then s(t + 1) / 2 else s(t - 1) * 3; y ="
            + " sum(s(t) for t)",
        "h(k) = k + n; f(g: (number) -> number, k): number = if k < 2 then g(k) else f(g, k - 1) +"
            + " f(h, k - 2); y = f(h, n)",
        "f(m: mortality, k): number = if k < 2 then m.q(40 + k) else f(m, k - 1) + f(m, k - 2); y ="
            + " f(rated(standard_ultimate, n + 1), n)",
        "w(k): text = if k < 2 then \"a\" else if w(k - 1) == w(k - 2) then \"b\" else \"a\"; y ="
            + " w(n)",
        "f(k): number = if k < 2 then k else (f(k - 1) + f(k - 2)) / 2; y = f(n * 5000)",
        "s(t): number = n + sum(s(k) / 2 for k in t + 1..9); y = sum(s(t) for t)",
        "s(t): number = if t + n + 1 > 9 then t else s(t + n + 1) / 2; y = sum(s(t) for t)",
        "s(0) = n; s(t) = s(t - 1) * 1.1 - top(t - 1) / 9; top(t) = max(s(3 * k) for k in 0..t div"
            + " 3); y = sum(top(t) for t)",
        "f(k, a): number = if k == 0 then a else f(k - 1, a + 1_000_000); y = f(n, 0)",
        "timeline u in 0..30 until s(u) < 1; s(0) = n; s(u) = s(u - 1) * 1.1 - top(u - 1) / 7;"
            + " top(u) = max(s(3 * k) for k in 0..u div 3); y = sum(top(u) for u)",
        "timeline u in 1..30 until fee(u) > 2; s(0) = n; s(u) = s(u - 1) * 1.2 - fee(u); fee(u) ="
            + " s(3 * ((u - 1) div 3)) / 9; y = sum(s(u) for u)",
        "timeline u in 0..30 until s(u) > 40; s(0) = n; s(u) = s(u - 1) + (if u > 4 then s(4) else"
            + " 1) / 3; y = sum(s(u) for u)",
        "s(0) = n; s(t) = s(t - 1) + (if t div 3 < 2 then 1 else s(5) / 3); y = sum(s(t) for t)",
        "s(0) = n; s(t) = 1 + s(min(t - 1, 4)) / 3; y = sum(s(t) for t)",
        "s(t = 9) = n; s(t) = s(t + 1) / 2 + (if t < 6 then s(6) else 0); y = sum(s(t) for t)",
        "s(t = 9) = n; s(t) = 1 + s(max(t + 1, 6)) / 2; y = sum(s(t) for t)",
        "s(0) = n; s(5) = 3; s(t) = s(t - 1) + (if t >= 2 then s(5) else 1); y = sum(s(t) for t)",
        "s(0) = n; s(t) = if t div 3 == 0 or t == 4 then t else if t div 3 > 0 then s(4) + s(t - 1)"
            + " else 1; y = sum(s(t) for t)",
        "s(0) = n; s(t) = if t == 4 then 2 else if t <= 2 then 1 else s(4) * s(t - 1); y = s(9)",
        "s(t = 9) = n; s(t) = later(t); later(k) = s(k + 1) / 2; y = s(0)",
        "c = solve r in 0..9 such that sum(r ^ k for k in 1..3) == 5; y = c * sum(sum(j / c for j"
            + " in t..n) for t)"
      })
  void agreesWithTheInterpreter(String formulas) throws IOException {
    Outcome compiled = run(formulas, "0 1 2 7 12 25", "--plan");
    assertThat(compiled.succeeded()).isEqualTo(run(formulas, "0 1 2 7 12 25", "--plain").out());
    assertThat(compiled.err()).endsWith("every formula is compiled\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f(k): number = if k <= 0 then 1 else f(k - 1) / (k - 4); y = f(n)",
        "f(k): number = if 1 / (k - 4) < 0 then 1 else f(k - 1); y = f(n)",
        "f(k): number = if k <= 0 then 1 else f(k - 1) + f(k - 2) / (k - 4); y = f(n)"
      })
  void anErrorOnTheWayIsTheInterpreters(String formulas) throws IOException {
    Outcome compiled = run(formulas, "2 7", "--threads=1");
    assertThat(compiled.err()).contains("division by zero");
    assertThat(compiled).isEqualTo(run(formulas, "2 7", "--plain"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "f(k): number = if k == 2 then 1 else if k > 5 then f(k - 3) else f(k + 3) | depends on"
            + " itself",
        "f(k): number = if k == 2 then 1 else f(k + 1) + f(k + 2) | has not ended after 1,000,000"
      })
  void aRecursionThatNeverEndsIsRefusedByTheInterpreter(String formula, String message)
      throws IOException {
    assertThat(run(formula + "; y = f(n)", "2 7", "--threads=1").err()).contains(message);
  }
}
