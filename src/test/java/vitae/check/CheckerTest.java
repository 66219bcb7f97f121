package vitae.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

class CheckerTest {
  private static final String PRODUCT =
      """
      enum sex { M, F }
      basis pricing { mortality = standard_select; interest = 4% }
      fee = 60 / 12
      product sample {
        input x: age = 40
        input n: years = 20
        input k: months = 6
        input S: money = 1000
        input s: sex = M
        using pricing
        timeline t: years in 0..n
        loaded = 25 * ä(x)
        later(t) = now(t) + S
        now(0) = 0
        now(t) = later(t - 1) * 1.04 + 5 * q(x + t)
        reserve(t = n) = 1000
        reserve(t) = v * (q(x + t) * 1000 + p(x + t) * reserve(t + 1)) - S
      }
      """;

  private static Program check(String text, String... expressions) {
    List<Source> sources = Arrays.stream(expressions).map(CheckerTest::source).toList();
    return Checker.check(
        new CheckRequest(
            Syntax.parse(source(text)), null, Map.of(), List.of(), sources, null, Storage.disk()));
  }

  private static Source source(String text) {
    return new Source("test", Path.of(""), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          S * A(x) + 25 * ä(x) + 225 => money
          S + fee => money
          S / S => number
          A(x) + 25 / S => number
          S * S - S ^ 2 => money squared
          sqrt(S * S) => money
          x + n => age
          x - 1 => age
          65 - x => years
          x - x => years
          months(n) + k => months
          years(k) + years(x - 20) => years
          age(n) => age
          k div 12 + x => age
          now(3) => money
          reserve(0) => money
          if s == F then M else s => sex
          ä([x]+1 & x | life(x, standard_ultimate) : n - 1) => number
          this(n = 10).reserve(0) => money
          """)
  void infersTheType(String expression, String type) {
    Program program = check(PRODUCT, expression);
    assertThat(program.diagnostics()).isEmpty();
    assertThat(program.expressions().get(0).type()).hasToString(type);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "S + q(x)",
        "S + 1%",
        "S + loaded",
        "S * S + S",
        "S > x",
        "ln(S)",
        "x + x",
        "x + k",
        "n + k",
        "n - x",
        "x < n",
        "max(x, n)",
        "q(n)",
        "A(x:k)",
        "A(x:x)",
        "p(x, k)",
        "reserve(k)",
        "this(S = q(x))",
        "this(x = n)",
        "s == 1",
        "s < F",
        "A1(x)",
        "q(x:n)",
        "standard_select.A(x)",
        "if n then 1 else 2"
      })
  void reportsOneErrorForASlip(String expression) {
    assertThat(check(PRODUCT, expression).diagnostics())
        .singleElement()
        .matches(Diagnostic::isError);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "input c: boolean; a = if c then b else 1; b = if c then 2 else a",
        "timeline t: years in 0..9; P = f(0); f(t) = g(t); g(0) = 1; g(t) = P * t",
        "input a = 2 * b; input b = a / 2",
        "timeline t: years in 0..9; P = f(0); f(0) = 1; f(t) = P * t",
        "timeline t: years in 0..9; P = f(1); f(t) = if t > 1 then P else 5",
        "input paid = P; total = 2 * paid; P = solve y such that this(paid = y).total == 1"
      })
  void acceptsWhatOnlyLooksLikeACycle(String members) {
    assertThat(check("product p { " + members + " }").diagnostics()).isEmpty();
  }

  @Test
  void recordsInputsAndTimeOffsets() {
    Formula reserve =
        check(PRODUCT).scope().formulas().stream()
            .filter(f -> f.name().equals("reserve"))
            .findFirst()
            .orElseThrow();
    assertThat(reserve.isRecursive()).isTrue();
    assertThat(reserve.dependencies())
        .extracting(d -> d.target().name() + " " + d.offset().orElseThrow())
        .contains("reserve 1", "x 0", "S 0", "n 0");
  }
}
