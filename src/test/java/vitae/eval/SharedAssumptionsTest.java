package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** What is recognised or remembered for speed gives what the formulas as written give. */
class SharedAssumptionsTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void onlyTheStandardRulesAreTakenForThem() throws IOException {
    Path file =
        write(
            "rules.vitae",
            """
            mortality rates { ages = 0..110; q(x) = min(1, 0.0003 + 0.00005 * 1.1 ^ x) }
            level(s, q, i) = exp(s * ln(max(1e-300, 1 - q)))
            even(s, q, i) = (1 - s) + s * (1 - q)
            bent(s, q, i) = 1 - s * q * s
            value(rule: fractional, x: age) =
              (b with { fractional = rule }).Abar(x:30) + (b with { fractional = rule }).ä(x:30, m = 12)
            basis b { mortality = rates; interest = 4% }
            test "rules" {
              expect all(abs(value(constant_force, x + 0.3) - value(level, x + 0.3)) < 1e-11 for x in 20..70)
              expect all(abs(value(udd, x + 0.3) - value(even, x + 0.3)) < 1e-11 for x in 20..70)
              expect (b with { fractional = bent }).q(60, 0.5) ~= rates.q(60) / 4 within 1e-15
            }
            """);
    assertThat(Outcome.of("test", file).succeeded()).startsWith("ok");
  }

  @Test
  void generationsShareAScale() throws IOException {
    Path file =
        write(
            "generations.vitae",
            """
            scale(x: age, year) = 0.0001 * x + 0.00001 * (year - 1850)
            rate(s: (age, number) -> number, last) = sum(
              improved(standard_ultimate, s, base_year = 2012, born = born).q(60 + born mod 3)
              for born in 1830..last)
            by_hand(born, x: age) = standard_ultimate.q(x) * prod(1 - scale(x, y) for y in 2013..born + x)
              / prod(1 - scale(x, y) for y in born + x + 1..2012)
            test "generations" {
              expect rate(scale, 2200) ~= sum(by_hand(born, 60 + born mod 3) for born in 1830..2200) within 1e-12
            }
            """);
    assertThat(Outcome.of("test", file).succeeded()).startsWith("ok");
  }

  @Test
  void aBookWarnsOfAPlainAgeOnInterestByPolicyYear() throws IOException {
    Path file =
        write(
            "curve.vitae",
            """
            basis curve { mortality = standard_ultimate; interest(t: years) = 2% + 0.1% * t }
            product reserves {
              input x: age
              held(b: basis) = sum(b.A(x + t : 10 - t) for t in 0..9)
              total = held(curve)
            }
            """);
    Outcome outcome = Outcome.of("run", file, "--policies", write("p.csv", "x\n40.5\n51.25\n"));
    assertThat(outcome.err()).containsOnlyOnce("`x + t` is only an age");
  }
}
