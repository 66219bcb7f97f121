package vitae.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** An integral whose body jumps is compiled, and gives the interpreter's results and errors. */
class CompiledIntegralTest {
  @TempDir Path folder;

  private Outcome run(String formulas, String option) throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"),
            "product p { input n; timeline t in 0..5; " + formulas + "; output y }");
    Path book =
        Files.writeString(folder.resolve("p.csv"), "id,n\n1,0\n2,1.37\n3,4\n4,2.5\n5,1.37\n");
    return Outcome.of("run", product, "--policies", book, "--format", "csv", option);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y = integral(standard_ultimate.p(40 + n, s) * (if s < n then 1 else 2) for s in 0..5)",
        "y = integral(if s > n and s < n + 0.001 then 1000 else 0 for s in 5..0.3)",
        "y = integral(max(s * s, n) + floor(12 * s) + round(s / 3, 1) + abs(s - 1.2) for s in"
            + " 0..n)",
        "r(0) = n; r(t) = r(t - 1) * 1.1; y = integral(r(floor(s)) * s for s in 0..n)",
        "r(0) = n; r(t) = integral(min(s, r(t - 1)) for s in 0..t / 2); y = r(5)",
        "y = sum(integral(if s < n then t else s for s in t..t + 1) for t)",
        "y = integral(integral(if u < n / 3 then s else u for u in 0..s) for s in 0..2)",
        "y = integral(sum(k * s for k in 1..floor(s + n)) for s in 0..2)",
        "y = solve c in 0..9 such that integral(min(s, c) for s in 0..10) == n + 1",
        "f(a): number = if a <= 0 then 1 else a + f(a - 1) / 2; y = integral(f(s + n) for s in"
            + " 0..2)",
        "f(k): number = if k <= 0 then n else integral(s * f(k - 1) for s in 0..2); y = f(3)",
        "g(h: (number) -> number) = integral(h(s) for s in 0..3); w(a) = min(a, n); y = g(w)",
        "schedule c(a): number { ..<1: 2; 1..: 3 }; y = integral(c(s + n) for s in 0..2)"
      })
  void agreesWithTheInterpreter(String formulas) throws IOException {
    Outcome compiled = run(formulas, "--plan");
    assertThat(compiled.succeeded()).isEqualTo(run(formulas, "--plain").out());
    assertThat(compiled.err()).endsWith("every formula is compiled\n");
  }

  @Test
  void thePlanNamesOneThatJumpsAndCallsItsOwnRecursion() throws IOException {
    String formulas =
        "f(k): number = if k <= 0 then n else integral(min(s, f(k - 1)) for s in 0..2); y = f(3)";
    Outcome compiled = run(formulas, "--plan");
    assertThat(compiled.succeeded()).isEqualTo(run(formulas, "--plain").out());
    assertThat(compiled.err())
        .containsOnlyOnce("p.vitae:1:79: this `integral` is left to the interpreter: it may jump")
        .doesNotContain("every formula is compiled");
  }

  @Test
  void anErrorInTheBodyIsTheInterpreters() throws IOException {
    String formulas = "y = integral(if s < 2.2 then 1 else sqrt(2 - s) for s in 0..n)";
    Outcome compiled = run(formulas, "--threads=1");
    assertThat(compiled.err()).contains("2 of 5 policies failed");
    assertThat(compiled).isEqualTo(run(formulas, "--plain"));
  }
}
