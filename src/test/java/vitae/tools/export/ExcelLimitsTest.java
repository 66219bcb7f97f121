package vitae.tools.export;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** Workbooks keep to the limits of Excel, which LibreOffice does not enforce. */
class ExcelLimitsTest {
  @TempDir Path folder;

  private Spreadsheet write(String command, String product) throws IOException {
    Path file = Files.writeString(folder.resolve("p.vitae"), product);
    Outcome.of(command, file, "--out", folder.resolve("out.xlsx")).succeeded();
    return Spreadsheet.read(folder.resolve("out.xlsx"));
  }

  private static String each(int count, String separator, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(joining(separator));
  }

  /** A product whose one marked value rests on so many inputs. */
  static String manyInputs(int count) {
    return "product p {\n%s\ny = solve z in 0..1e6 such that z * z == %s\noutput y }"
        .formatted(
            each(count, "\n", k -> "input amount_" + k + " = 1"),
            each(count / 50, " + ", k -> "(" + each(50, "+", j -> "amount_" + (50 * k + j)) + ")"));
  }

  private static void assertWithinLimits(String formula) {
    assertThat(formula.length()).isLessThanOrEqualTo(8192);
    Pattern quoted = Pattern.compile("\"([^\"]*)\"");
    assertThat(quoted.matcher(formula).results()).allMatch(text -> text.group(1).length() <= 255);
    Deque<Integer> arguments = new ArrayDeque<>();
    for (char c : quoted.matcher(formula).replaceAll("").toCharArray()) {
      if (c == '(') {
        arguments.push(1);
        assertThat(arguments.size()).isLessThanOrEqualTo(64);
      } else if (c == ',') {
        arguments.push(arguments.pop() + 1);
      } else if (c == ')') {
        assertThat(arguments.pop()).isLessThanOrEqualTo(255);
      }
    }
  }

  private void assertFormulasWithinLimits(String product) throws IOException {
    assertThat(write("export", product).cells().map(Cell::getFormula).filter(Objects::nonNull))
        .isNotEmpty()
        .allSatisfy(ExcelLimitsTest::assertWithinLimits);
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 900})
  void aMarkedValueOfManyInputs(int count) throws IOException {
    assertFormulasWithinLimits(manyInputs(count));
  }

  @Test
  void deepNestingAndLongText() throws IOException {
    assertFormulasWithinLimits(
        """
        product p {
          input a = 2
          input note: text = "%s"
          deep = %s a %s
          marked = if (solve z in 0..9 such that z * z == a) > 1 then note else ""
        }
        """
            .formatted("x".repeat(300), "abs(".repeat(80), ")".repeat(80)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "export"})
  void sheetsHaveDistinctShortTitles(String command) throws IOException {
    Spreadsheet book =
        write(
            command,
            """
            product p {
              timeline t in 1..2
              timeline T in 1..2
              timeline months_since_the_policy_was_first_issued in 1..2
              timeline months_since_the_policy_was_first_reinstated in 1..2
              f(t) = t
              g(T) = 2 * T
              h(months_since_the_policy_was_first_issued) = 3
              j(months_since_the_policy_was_first_reinstated) = 4
            }
            """);
    assertThat(book.sheets().keySet().stream().map(title -> title.toLowerCase(Locale.ROOT)))
        .hasSizeGreaterThanOrEqualTo(4)
        .doesNotHaveDuplicates()
        .allMatch(title -> title.length() <= 31);
  }

  @Test
  void coloursHaveEightDigitsAndRatesArePercentages() throws IOException {
    write("export", "product p { input j: rate = 4%; y = solve z in 0..9 such that z * z == j }");
    try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("out.xlsx"))) {
      String styles = Files.readString(zip.getPath("xl/styles.xml"));
      assertThat(Pattern.compile("rgb=\"(\\w*)\"").matcher(styles).results())
          .isNotEmpty()
          .allMatch(colour -> colour.group(1).matches("\\p{XDigit}{8}"));
      assertThat(styles).contains("0.00######%");
    }
  }
}
