package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** The interpreter does work once where it can, and that changes no result, warning or error. */
class SharedWorkTest {
  private static final String SAVER =
      """
      product saver {
        input paid in 0..100 = 1
        input fee = paid / 10
        timeline t in 0..300
        fund(0) = 0
        fund(t) = fund(t - 1) + paid - fee
      """;

  private static final String BOOK =
      """
      product member { input n: integer; work = sum(sum(j + 0 * k for k in 1..1000) for j in 1..n) }
      book members of member from "members.csv"
      """;

  @TempDir Path folder;

  private Outcome eval(String text, String expression, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("p.vitae"), text);
    return Outcome.of(
        Stream.concat(Stream.of("eval", file, "-e", expression), Stream.of(options)).toArray());
  }

  private String value(String text, String expression, String... options) throws IOException {
    return eval(text, expression, options).succeeded().strip();
  }

  @Test
  void aPolicyThatIsMadeAtEveryStepIsProjectedTwice() throws IOException {
    String sum = "sum(this(paid = 10).fund(k) for k in 1..300)";
    assertThat(value(SAVER + "}", sum, "--plain", "--max-steps", "50_000")).isEqualTo("406350");
  }

  @Test
  void policiesThatHoldDifferentDefaultsAreNotShared() throws IOException {
    String fees =
        "sum(this(paid = 20).fee + 100 * (this with { paid = 20 }).fee"
            + " + 10_000 * (this(paid = 30) with { paid = 20 }).fee for k in 1..5)";
    assertThat(value(SAVER + "}", fees)).isEqualTo(String.valueOf(5 * (2 + 10 + 30_000)));
  }

  @Test
  void aPolicyOfATrialDoesNotServeWhereItsRangeApplies() throws IOException {
    String root = "solve z such that z == sum(this(paid = 200).fund(k) for k in 1..3)";
    assertThat(eval(SAVER + "}", root).err()).contains("`paid` is 200, outside its range");
  }

  @Test
  void aPolicyThatNeedsItselfIsNotTakenForACycle() throws IOException {
    assertThat(eval(SAVER + "again: number = this(paid = 2).again }", "again", "--plain").err())
        .contains("nested more than 150,000 deep");
  }

  @Test
  void theUsesOfAPolicyDoNotAddUpToItsLimitOnRecursion() throws IOException {
    String text = "product p { input n = 1; f(k, s) = if k == 0 then s else n + f(k - 1, s) }";
    assertThat(value(text, "sum(this(n = 2).f(100, s) for s in 1..10_100)", "--plain"))
        .isEqualTo(String.valueOf(10_100 * 200 + 10_100 * 10_101 / 2));
  }

  @Test
  void aLightFormulaGivesTheSameWhetherOrNotItsCallsRepeat() throws IOException {
    String text = "five(n, k) = sum(n - k for j in 1..5) + sum(0 * j for j in 1..5)";
    assertThat(value(text, "sum(five(n, 1) + five(3, n mod 2) for n in 1..20_000)"))
        .isEqualTo(String.valueOf(5L * 20_000 * 19_999 / 2 + 10_000 * 25));
    assertThat(value(text, "sum(five(n, 0) for n in 1..1000) + sum(five(7, 2) for n in 1..10)"))
        .isEqualTo(String.valueOf(5 * 500_500 + 250));
  }

  @Test
  void aShortBookWhoseWorkIsHeavyGoesToCompiledCode() throws IOException {
    Files.writeString(folder.resolve("members.csv"), "n\n2\n2000\n");
    String total = "sum(m.work for m in members)";
    assertThat(value(BOOK, total, "--max-steps", "6e6")).isEqualTo("2001003000");
    assertThat(eval(BOOK, total, "--max-steps", "6e6", "--plain").err()).contains("has not ended");
  }

  @Test
  void aShortBookIsNotRefusedWithinALimitThatAPassKeeps() throws IOException {
    Files.writeString(folder.resolve("members.csv"), "n\n2\n20\n");
    String total = "sum(m.work for m in members)";
    assertThat(value(BOOK, total, "--max-steps", "50_000")).isEqualTo("213000");
    assertThat(eval(BOOK, total, "--max-steps", "50_000", "--plain").err())
        .contains("has not ended");
  }
}
