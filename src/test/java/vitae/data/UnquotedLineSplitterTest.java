package vitae.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick splitter reads what FastCSV reads, wherever it hands over. */
class UnquotedLineSplitterTest {
  private static final List<String> PLAIN =
      List.of("", "7", "-12", "1234.5", " a b ", "é€", "\u00A0x", "\"q\"", "\"\"", "\" 1,5;\t\"");
  private static final List<String> AWKWARD =
      List.of("\"a\"\"b\"", "\"two\nlines\"", "\"two\r\nlines\"", "5\" pipe", "x".repeat(20_000));

  private static List<String> byLibrary(String text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .ofCsvRecord(text)
        .stream()
        .map(
            line ->
                new Row(
                    line.getStartingLineNumber(),
                    line.getFields().stream().map(Row::trim).toList(),
                    Row.ALL_TEXT))
        .filter(row -> row.line() > 1 && row.extent() > 0)
        .map(row -> row.line() + ": " + row.cells())
        .toList();
  }

  private static void agree(String body, char separator) {
    String text = "sep=" + separator + "\n" + body;
    List<String> expected = byLibrary(text, separator);
    assertThat(read(text, false)).isEqualTo(expected);
    assertThat(read(text, true)).isEqualTo(expected);
  }

  /** A row that is not borrowed is looked at only at the end, since it must not be overwritten. */
  private static List<String> read(String text, boolean borrowing) {
    List<Row> read = new ArrayList<>();
    try (RowReader rows =
        new TextRows(new DataSource(Path.of("t.csv"), text.getBytes(UTF_8)), List.of())) {
      while (true) {
        Row lent = borrowing ? rows.borrow() : null;
        Row row =
            lent == null
                ? rows.next()
                : new Row(lent.line(), List.copyOf(lent.cells()), Row.ALL_TEXT);
        if (row == null) {
          return read.stream().map(each -> each.line() + ": " + each.cells()).toList();
        }
        read.add(row);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(chars = {',', ';', '\t', '-', '7'})
  void generatedFiles(char separator) {
    Random random = new Random(separator);
    for (int file = 0; file < 60; file++) {
      StringBuilder text = new StringBuilder();
      for (int cells = random.nextInt(20_000); cells > 0; cells--) {
        List<String> choices = random.nextInt(10_000) == 0 ? AWKWARD : PLAIN;
        text.append(choices.get(random.nextInt(choices.size())))
            .append(
                random.nextInt(5) > 0
                    ? String.valueOf(separator)
                    : List.of("\n", "\r\n", "\r").get(random.nextInt(3)));
      }
      agree(text + (random.nextBoolean() ? "last" : ""), separator);
    }
  }

  @Test
  void aBlockMayEndAnywhereInALine() {
    for (int spare = 0; spare < 16; spare++) {
      agree(
          "x".repeat(UnquotedLineSplitter.BLOCK - spare) + "\r\n\"a\",12\r\n\r\nb,\r\nc,3\r", ',');
    }
  }

  @Test
  void wholeNumbersOfAnyLengthAreRead() throws IOException {
    String line = "007,-12,\"5\",999999999,-0,4294967297,-,,1-,--1,1.5,+1, 1,1 ,\u0661\n";
    TextCells cells =
        (TextCells) new UnquotedLineSplitter(new StringReader(line), ',').next().cells();
    assertThat(
            IntStream.range(0, cells.size()).mapToObj(k -> cells.number(k, PlainDecimal.NO_MARK)))
        .hasSize(15)
        .startsWith(7.0, -12.0, 5.0, 999_999_999.0, 0.0, 4_294_967_297.0)
        .filteredOn(x -> x.isNaN())
        .hasSize(7);
  }

  @Test
  void plainLinesNeedNoParser() throws IOException {
    UnquotedLineSplitter lines =
        new UnquotedLineSplitter(
            new StringReader("1,\"a,b\", c\r\n".repeat(5000) + "\"\"\"\"\n"), ',');
    for (Row row = lines.next(); row != null; row = lines.next()) {
      assertThat(row.cells()).containsExactly("1", "a,b", "c");
    }
    assertThat(lines.lines()).isEqualTo(5000);
    assertThat(new String(lines.rest())).isEqualTo("\"\"\"\"\n");
  }
}
