package vitae.check.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.Outcome;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.source.Diagnostic;
import vitae.source.Fix;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Each slip in many forms, and the sound formulas that resemble them. */
class SlipVariantsTest {
  /** The life x is selected and pays Ps; y is not, and pays P. */
  private static final String PRODUCT =
      """
      basis b { mortality = standard_select; interest = 4% }
      basis other = b with { interest = 5% }
      basis ultimate = b with { mortality = standard_ultimate }
      basis curve { mortality = standard_ultimate; interest(k: years) = if k <= 5 then 1% else 5% }
      product policy {
        input x: age = 45; input y: age = 50; input x0: age = 52; input z0: age = 55
        input n: years = 20; input duration: years = 5
        input S: money = 100_000; input paid: money = 500
        using b
        timeline t: years in 0..n
        timeline u: months in 0..months(n)
        Ps = S * A1([x]:n) / ä([x]:n)
        P = S * A(y:n) / ä(y:n)
      """;

  static Stream<Arguments> variants() throws IOException {
    List<Arguments> cases = new ArrayList<>();
    String heading = "";
    String text = Files.readString(Path.of("src/test/resources/slips/variants.txt"));
    for (String entry : text.split("\n+(?=\\S)", -1)) {
      if (entry.startsWith("== ")) {
        heading = entry.substring("== ".length());
      } else if (!entry.startsWith("#")) {
        cases.add(Arguments.of(heading, entry));
      }
    }
    return cases.stream();
  }

  private static List<Diagnostic> check(String text) {
    Source source = new Source("policy.vitae", Path.of(""), text);
    return Checker.check(
            new CheckRequest(
                Syntax.parse(source), null, Map.of(), List.of(), List.of(), null, Storage.disk()))
        .diagnostics();
  }

  private static List<String> kinds(List<Diagnostic> diagnostics) {
    return diagnostics.stream()
        .map(d -> d.kind() == null ? d.message() : d.kind().id())
        .distinct()
        .toList();
  }

  /** Applies the first fix that is offered until none is left. */
  private static String mended(String text) {
    for (int round = 0; round < 10; round++) {
      List<Fix> fixes = check(text).stream().flatMap(d -> d.fixes().stream()).toList();
      if (fixes.isEmpty()) {
        break;
      }
      Fix.Edit edit = fixes.get(0).edits().get(0);
      text =
          text.substring(0, edit.span().start()) + edit.text() + text.substring(edit.span().end());
    }
    return text;
  }

  @ParameterizedTest
  @MethodSource("variants")
  void aVariantDrawsJustItsWarningAndItsFixesMendIt(String kind, String members) {
    String text = PRODUCT + members + "\n}";
    List<Diagnostic> found = check(text);
    assertThat(kinds(found))
        .as(members)
        .isEqualTo(kind.equals("quiet") ? List.of() : List.of(kind));
    if (!found.isEmpty() && found.stream().noneMatch(d -> d.fixes().isEmpty())) {
      assertThat(kinds(check(mended(text)))).as("the mended form of %s", members).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          f(t) = q([t + x - 1])                 => f(t) = q([x] + t - 1)
          f(u) = q([x + (u - 1) div 12]) / 12   => f(u) = q([x] + (u - 1) div 12) / 12
          f(t) = q(x + t)                       => f(t) = q([x] + t)
          f(t) = A(y + (t - 1) : n)             => f(t) = A(y + (t - 1) : n - t + 1)
          f(t) = A([x] - 1 + t : n)             => f(t) = A([x] - 1 + t : n + 1 - t)
          f = curve.ä(y + duration)             => f = curve.ä(life(y, standard_ultimate) + duration)
          f = S * a(5)                          => f = S * a(:5)
          f = ä(y | 10)                         => f = ä(y, certain = 10)
          f = ä(10 | y)                         => f = ä(y, defer = 10)
          f(k) = other.v(k + 1)                 => f(k) = other.v ^ (k + 1)
          f(k) = v(k) ^ 2                       => f(k) = (v ^ k) ^ 2
          f = i(12)                             => f = i(m = 12)
          f = ä((y & z0) | (x0 & y))            => f = ä(y & (z0 | x0))
          f = other.A(y) / ä(y)                 => f = other.A(y) / other.ä(y)
          f = 2026-1-31                         => f = 2026-01-31
          f = S * (1 + 4)                       => f = S * (1 + 4%)
          """)
  void aFixWritesWhatWasMeant(String wrong, String right) {
    assertThat(mended(PRODUCT + wrong + "\n}")).isEqualTo(PRODUCT + right + "\n}");
  }

  @Test
  void aSlipIsFollowedThroughImportsAndInheritanceAndReportedOnce(@TempDir Path folder)
      throws IOException {
    Files.writeString(
        folder.resolve("base.vitae"),
        """
        basis b { mortality = standard_select; interest = 4% }
        using b
        annuity(z: age, k: years) = ä([z] : k)
        product base {
          input x: age = 45; input n: years = 20
          timeline t: years in 0..n
          premium = A([x]:n) / annuity(x, n)
          benefits(t) = A([x]+t : n - t)
        }
        """);
    Path file =
        Files.writeString(
            folder.resolve("child.vitae"),
            """
            import "base.vitae"
            using b
            product child extends base { V(t) = benefits(t) - premium * annuity(x + t, n - t) }
            product grandchild extends child { tenth = V(10) }
            """);
    assertThat(Outcome.of("check", file).err().lines().filter(line -> line.contains("warning:")))
        .singleElement()
        .asString()
        .contains("child.vitae:3:61", "[selected-again]");
  }

  @Test
  void longChainsAndCallsThatDoubleAtEachLevelAreAnalysed() {
    String doubling =
        IntStream.range(1, 2000)
            .mapToObj(k -> "f%d(z: age): number = f%d(z + 1) + f%2$d(2 * z)\n".formatted(k, k + 1))
            .collect(Collectors.joining());
    List<Diagnostic> found =
        check(PRODUCT + doubling + "f2000(z: age): number = A(z)\nV(t) = A([x + t])\n}");
    assertThat(found).singleElement().matches(d -> d.span().text().equals("[x + t]"));
  }
}
