package vitae.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** Compiled code reads p, q and E along a timeline as the interpreter does, to the last bit. */
class SurvivalReadingTest {
  private static final String PRODUCT =
      """
      mortality rates { ages = 0..100; q(z) = min(0.9, 0.0001 * 1.09 ^ z) }
      basis usual { mortality = rates; interest = 4%% }
      basis at(r: rate, unused: number) = usual with { interest = r }
      product cover {
        input x: age; input rating: rate
        basis own = usual with { %s }
        using own
        timeline t in 0..100
        y = x + 2.5
        monthly = sum(p(x, t / 12) * q(x + t / 12, 1 / 12) + E(x : t / 12) for t)
        yearly = sum(p(x, 100 - t) + p(x + t / 25) + q(x + t / 25) + q(x, t / 30) for t)
        daily = sum(q(x + t / 365, 1 / 365) + q(x + t / 12, 1 / 12, defer = 1) for t)
        alike = sum(p(t / 7, t / 7) + rates.p(x, t / 12) for t)
        couple = sum(p(x & y, t / 3) + p(x | life(y, rates), 34 - t / 3) + q(x & y, t / 99) for t)
        priced = at(rating / 9, 1 / (x - 88.75)).E(x : 2.5)
        output monthly, yearly, daily, alike, couple, priced
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "interest = rating",
        "mortality = rated(rates, rating)",
        "mortality = rated(standard_ultimate, rating)",
        "fractional = constant_force",
        "fractional = balducci",
        "interest(k: years) = 2% + k / 1000"
      })
  void agreesWithTheInterpreter(String basis) throws IOException {
    Path product = Files.writeString(folder.resolve("p.vitae"), PRODUCT.formatted(basis));
    Path book =
        Files.writeString(
            folder.resolve("p.csv"),
            "id,x,rating\n1,40.3,0\n2,40.3,0.5\n3,40,0.5\n4,39.9999999999,0\n5,88.75,0\n6,99.5,0\n"
                + "7,-1,0\n9,88.8,0\n8,40.3,0\n");
    Outcome compiled =
        Outcome.of("run", product, "--policies", book, "--format", "csv", "--threads=1");
    assertThat(compiled.out().lines().filter(row -> row.matches("\\d,\\d.*")))
        .hasSizeGreaterThan(5);
    assertThat(compiled)
        .isEqualTo(Outcome.of("run", product, "--policies", book, "--format", "csv", "--plain"));
  }
}
