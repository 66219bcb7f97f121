package vitae.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
  void outputsThatAreHeavyOnlyTogetherAreHandedOverTogether() throws IOException {
    String outputs =
        IntStream.range(0, 60)
            .mapToObj(k -> "y%d = heavy(60 + %d)".formatted(k, k))
            .collect(Collectors.joining("\n"));
    Path file = Files.writeString(folder.resolve("p.vitae"), HEAVY + "product p {" + outputs + "}");
    assertThat(Outcome.of("run", file, "--max-steps", "2e7").succeeded())
        .contains("1,830,000", "7,140,000");
    assertThat(Outcome.of("run", file, "--max-steps", "2e7", "--plain").err())
        .contains("has not ended");
  }

  @Test
  void seriesThatEndEarlyAreHandedOverWithTheOtherOutputs() throws IOException {
    String text =
        """
        product p {
          timeline t in 3..90 until heavy(t) > 500_000
          timeline u in 0..9 until u == 2
          y(t) = heavy(t) + 1; z(u) = 10 * u; name = "all"; w = heavy(40)
        }
        """;
    Path file = Files.writeString(folder.resolve("p.vitae"), HEAVY + text);
    assertThat(vitae("run", text, "--format", "json").succeeded())
        .isEqualTo(Outcome.of("run", file, "--format", "json", "--plain").succeeded());
  }

  @Test
  void anotherOutputsErrorOrWarningIsTheInterpreters() throws IOException {
    assertThat(vitae("run", "product p { input n = 0; y = heavy(1000); z = 1 / n }").err())
        .contains("division by zero, in `z`");
    Outcome warned =
        vitae("run", "product p { y = heavy(1000); z = solve r in -9..9 such that r * r == 4 }");
    assertThat(warned.succeeded()).contains("500,500,000");
    assertThat(warned.err()).containsOnlyOnce("more than one root");
  }

  @Test
  void unmatchedRowsAreReportedWhenOnlyOneOfTwoJoinsIsHandedOver() throws IOException {
    Files.writeString(folder.resolve("members.csv"), "id\nA\n");
    Files.writeString(folder.resolve("riders.csv"), "rider,owner\nR1,A\nR2,Z\n");
    String text =
        """
        product rider { input owner: text }
        product saver { input id: text; n = count(r for r in riders where r.owner == id) }
        product retiree { input id: text; n = count(r for r in riders where r.owner == id) }
        book riders of rider from "riders.csv"
        book savers of saver from "members.csv"
        book retirees of retiree from "members.csv"
        product p {
          y = sum(m.n for m in savers)
          z = heavy(1000) + sum(m.n for m in retirees)
        }
        """;
    Path file = Files.writeString(folder.resolve("p.vitae"), HEAVY + text);
    Outcome outcome = Outcome.of("run", file);
    assertThat(outcome.succeeded()).contains("500,500,001");
    assertThat(outcome.err()).containsOnlyOnce("1 row of riders.csv matched no policy");
  }

  @Test
  void workThatReadsATotalIsHandedOver() throws IOException {
    Files.writeString(folder.resolve("members.csv"), "paid\n1\n2\n");
    String text =
        """
        product member { input paid: integer }
        book members of member from "members.csv"
        product p {
          paid = sum(m.paid for m in members)
          y = sum(sum(paid + 0 * (k + k + k + k + k + j) for k in 1..1000) for j in 1..1000)
          z = sum(heavy(1000) * n for n in distinct(m.paid for m in members))
          output y
        }
        test "total" { expect p().y == 3_000_000 }
        test "set" { expect p().z == 3 * 500_500_000 }
        """;
    assertThat(vitae("run", text).succeeded()).contains("3,000,000");
    Path file = folder.resolve("p.vitae");
    assertThat(Outcome.of("test", file, "--max-steps", "7e6").succeeded()).contains("2 passed");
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
