package vitae.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/**
 * One policy's heavy work goes to compiled code, which fits in steps that the interpreter cannot.
 */
class HandoverTest {
  /** The sum of 1..n, times 1000; the interpreter takes over ten million steps for n = 1000. */
  private static final String HEAVY =
      "heavy(n) = sum(sum(j + 0 * (k + k + k + k + k + k + k + k) for k in 1..1000) for j in"
          + " 1..n)\n";

  @TempDir Path folder;

  private Outcome vitae(String command, String text, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("p.vitae"), HEAVY + text);
    return Outcome.of(
        Stream.concat(Stream.of(command, file, "--max-steps", "6e6"), Stream.of(options))
            .toArray());
  }

  @Test
  void aScalarIsHandedOverUnlessTheInterpreterIsAskedFor() throws IOException {
    String text =
        """
        product p { input n = 1; input kind = "a"; y = if kind == "b" then heavy(n) else 0 }
        """;
    assertThat(vitae("run", text, "--set", "n=1000", "--set", "kind=b").succeeded())
        .contains("500,500,000");
    assertThat(vitae("run", text, "--set", "n=1000", "--set", "kind=b", "--plain").err())
        .contains("has not ended after 6,000,000 steps");
  }

  @Test
  void aSeriesOfLightStepsIsHandedOverWhole() throws IOException {
    String text = "product p { timeline t in 1..45; y(t) = heavy(t); output y }";
    assertThat(vitae("run", text, "--format", "csv").succeeded())
        .contains("\n1,1000\n", "\n40,820000\n", "\n45,1035000\n");
  }

  @Test
  void aCallThatIsSuspendedInADeepRecursionIsHandedOver() throws IOException {
    String text =
        "product p { timeline t in 0..5000; s(0) = heavy(1000); s(t) = s(t - 1) + 1; y = s(5000);"
            + " output y }";
    assertThat(vitae("run", text).succeeded()).contains("500,505,000");
  }

  @Test
  void testsAndExpressionsAreHandedOver() throws IOException {
    String text = "test \"sum\" { expect heavy(1000) == 500_500_000 }";
    assertThat(vitae("test", text).succeeded()).contains("1 passed");
    assertThat(vitae("eval", "", "-e", "heavy(1000) + 1").succeeded()).contains("500500001");
  }

  @Test
  void anErrorAfterTheHeavyWorkIsTheInterpreters() throws IOException {
    assertThat(vitae("run", "product p { input n = 0; y = heavy(500) / n }").err())
        .contains("division by zero, in `y`");
  }

  @Test
  void workThatIsTooHeavyForCompiledCodeIsRefused() throws IOException {
    assertThat(vitae("run", "product p { y = heavy(1_000_000) }").err())
        .contains("has not ended after 6,000,000 steps");
  }

  @Test
  void theInterpreterRemembersACostlyFormula() throws IOException {
    String text = "product p { y = sum(heavy(1 + k mod 2) for k in 1..10_000) }";
    assertThat(vitae("run", text, "--plain").succeeded()).contains("20,000,000");
  }
}
