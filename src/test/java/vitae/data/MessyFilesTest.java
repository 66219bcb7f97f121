package vitae.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.Outcome;

/**
 * Each ordinary form of a file gives what the clean one does, as a table, as policies and in {@code
 * matches}.
 */
class MessyFilesTest {
  private static final String CLEAN = "age,sum_insured\n40,1234.5\n41,-2000\n";
  private static final String PRODUCT =
      """
      table amount(age) from "%s" column "sum_insured"
      product p { input age: age = 0; input sum_insured = 0; total = age * sum_insured }
      figure(k) = if k == 40 then 1234.5 else -2000
      test "read" {
        expect amount(40) == 1234.5 and amount(41) == -2000
        expect figure matches "%1$s" column "sum_insured" within 0
      }
      """;

  @TempDir Path folder;

  static Stream<byte[]> forms() {
    String accented = "Tarif für Prämien\n" + CLEAN;
    return Stream.concat(
        Stream.of(
            accented.getBytes(UTF_8),
            ("\uFEFF" + CLEAN).getBytes(UTF_8),
            CLEAN.getBytes(StandardCharsets.UTF_16),
            ("\uFEFF" + CLEAN).getBytes(StandardCharsets.UTF_16LE),
            CLEAN.getBytes(StandardCharsets.UTF_16LE),
            CLEAN.getBytes(StandardCharsets.UTF_16BE),
            "age;sum_insured\n40;1.234,50 €\n41;-2.000,00 €\n"
                .getBytes(Charset.forName("windows-1252"))),
        Stream.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.strip(),
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', '\t'),
                "sep=|\n" + CLEAN.replace(',', '|'),
                "sep=;\r\nage;sum_insured\r\n40;1234,5\r\n41;-2000\r\n",
                "age,sum_insured\n40,\"1,234.5\"\n41,\"-2,000\"\n",
                "age;sum_insured\n41;-2.000\n40;1.234,5\n",
                "age;sum_insured\n40;1 234,5\n41;−2\u00A0000\n",
                "age;sum_insured\n40;1\u202F234,5\n41;2 000-\n",
                "age,sum_insured\n40,CHF 1'234.5\n41,-2’000\n",
                "age,sum_insured\n40,\"$1,234.50\"\n41,\"($2,000.00)\"\n",
                "age,sum_insured\n40,\" £ 1,234.50 \"\n41,\"£ (2,000.00)\"\n",
                "age;sum_insured\n40;123450,0 %\n41;-200000%\n",
                "age,sum_insured\n40,1.2345E+03\n41,-2000000E-03\n",
                "Rates by age, 2026\nAge\n\nage,sum_insured\n\n40,1234.5\n,\n41,-2000\n\n",
                "Book;;\n;;\nage;sum_insured;;\n40;1234,5;;\n41;-2000;;\n",
                "AGE , Sum Insured,note\n40, 1234.5 ,\"a, \"\"b\"\"\nc\"\n41,-2000,\n",
                ",Age,SumInsured\n,40,1234.5\n,41,-2000\n")
            .map(text -> text.getBytes(UTF_8)));
  }

  private void assertReadsAsClean(Path data) throws IOException {
    Path product =
        Files.writeString(folder.resolve("p.vitae"), PRODUCT.formatted(data.getFileName()));
    assertThat(Outcome.of("test", product).succeeded()).contains("3 figures");
    Outcome run = Outcome.of("run", product, "--policies", data, "--totals", "--format", "csv");
    assertThat(run.succeeded() + run.err()).isEqualTo("policies,failed,total\n2,0,-32620\n");
  }

  @ParameterizedTest
  @MethodSource("forms")
  void text(byte[] bytes) throws IOException {
    assertReadsAsClean(Files.write(folder.resolve("d.csv"), bytes));
  }

  private Path workbook(Consumer<org.dhatim.fastexcel.Workbook> filling) throws IOException {
    try (OutputStream out = Files.newOutputStream(folder.resolve("d.xlsx"));
        var book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      filling.accept(book);
    }
    return folder.resolve("d.xlsx");
  }

  @Test
  void aWorkbookWithATitleAndASheetOfNotes() throws IOException {
    assertReadsAsClean(
        workbook(
            book -> {
              book.newWorksheet("Notes").value(0, 0, "Draft");
              var sheet = book.newWorksheet("Rates");
              sheet.value(0, 0, "Rates");
              sheet.value(2, 1, "Age");
              sheet.value(2, 2, "Sum insured");
              sheet.value(3, 1, 40);
              sheet.value(3, 2, 1234.5);
              sheet.value(5, 1, "41");
              sheet.value(5, 2, "(2.000,00)");
            }));
  }

  private Outcome echo(String type, Path file, String... options) throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("echo.vitae"),
            "enum class { non_smoker, smoker }\nproduct echo { input given: "
                + type
                + "; same = given }");
    return Outcome.of(
        Stream.concat(
                Stream.of("run", product, "--policies", file, "--format", "csv"),
                Stream.of(options))
            .toArray());
  }

  private Outcome echo(String type, String cells, String... options) throws IOException {
    return echo(
        type,
        Files.writeString(
            folder.resolve("d.csv"), "id;given\n007;" + cells.replace("|", "\n007;") + "\n"),
        options);
  }

  @Test
  void workbookIdsDatesSheetsAndFormulasWithoutValues() throws IOException {
    Path file =
        workbook(
            book ->
                Stream.of("One", "Two")
                    .map(book::newWorksheet)
                    .forEach(
                        sheet -> {
                          sheet.value(0, 0, "id");
                          sheet.value(0, 1, "given");
                          sheet.value(1, 0, 42);
                          sheet.style(1, 0).format("00000").set();
                          sheet.value(1, 1, LocalDate.of(2026, 4, 3));
                          sheet.style(1, 1).format("dd/mm/yyyy").set();
                          sheet.value(2, 0, "B");
                          sheet.formula(2, 1, "B2+1");
                        }));
    assertThat(echo("date", file).err()).contains("several sheets", "`--sheet \"Two\"`");
    Outcome chosen = echo("date", file, "--sheet", "two");
    assertThat(chosen.out()).isEqualTo("id,same\n00042,2026-04-03\nB,\n");
    assertThat(chosen.err()).contains("row 3, column `given`: \"=B2+1\" is not a date");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "number # 3,5 %|9E-05|1,234 # 0.035|0.00009|1.234",
        "number # 1,234|1,234,567|1,23,456 # 1234|1234567|123456",
        "number # 1.234|0.125|.5 # 1.234|0.125|0.5",
        "date # 03/04/2026|13/04/2026 # 2026-04-03|2026-04-13",
        "date # 3/4/2026|4/13/2026 # 2026-03-04|2026-04-13",
        "date # 2026-04-03|2026/04/03|20260403|46115|3-Apr-2026|April 3, 2026|2026-04-03"
            + " 00:00:00|04.04.2026 #"
            + " 2026-04-03|2026-04-03|2026-04-03|2026-04-03|2026-04-03|2026-04-03|2026-04-03|2026-04-04",
        "boolean # TRUE|no|Y|0|t|False # true|false|true|false|true|false",
        "class # Non Smoker|SMOKER|nonsmoker # non_smoker|smoker|non_smoker"
      })
  void cells(String type, String written, String meant) throws IOException {
    assertThat(echo(type, written).succeeded())
        .isEqualTo("id,same\n007," + meant.replace("|", "\n007,") + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "number # 1,234 # `--decimal point` or `--decimal comma`",
        "number # 1.234 # `--decimal point` or `--decimal comma`",
        "date # 03/04/2026 # `--dates day_first` or `--dates month_first`",
        "number # 1.5|2,5 # row 3, column `given`: \"2,5\" needs a decimal comma, but the column is"
            + " read with a decimal point, as row 2 shows",
        "date # 13/04/2026|04/13/2026 # row 3, column `given`: \"04/13/2026\" has its month first",
        "number # $1|€1 # another currency",
        "number # 12,34,5 # is not a number",
        "number # NaN # is not a number",
        "number # 1e999 # usable size",
        "number # (-1) # is not a number",
        "number # 1 2 # is not a number",
        "date # 31/02/2026 # is not a date",
        "date # 1/2/26 # whole year",
        "date # 2026 # is not a date",
        "boolean # maybe # true, false",
        "integer # 1,5 # not a whole number",
        "probability # 5 # not a probability",
        "number # 1;2 # row 2 has 3 cells",
        "number # \"1|2 # row 2 opens a quote"
      })
  void whatIsInDoubtIsRefused(String type, String written, String message) throws IOException {
    Outcome outcome = echo(type, written);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("d.csv", message);
  }

  @Test
  void anOptionOrALateRowSettlesTheDoubt() throws IOException {
    assertThat(echo("number", "1,234", "--decimal", "comma").succeeded()).endsWith(",1.234\n");
    assertThat(echo("number", "1,234", "--decimal", "point").succeeded()).endsWith(",1234\n");
    assertThat(echo("date", "03/04/2026", "--dates", "month_first").succeeded())
        .endsWith(",2026-03-04\n");
    assertThat(echo("number", "1,234|".repeat(5000) + "0,5").succeeded())
        .startsWith("id,same\n007,1.234\n");
    Files.writeString(folder.resolve("t.csv"), "day;rate\n03/04/2026;1,234\n");
    String table = "table t(day: date) from \"t.csv\"";
    assertThat(evaluate(table, "t(2026-04-03)").err()).contains("`dates day_first`");
    assertThat(evaluate(table + " dates day_first decimal comma", "t(2026-04-03)").succeeded())
        .isEqualTo("1.234\n");
  }

  private Outcome evaluate(String program, String expression) throws IOException {
    return Outcome.of(
        "eval", Files.writeString(folder.resolve("t.vitae"), program), "-e", expression);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "Year,rate|1,10|3,20 # extend # t(9) # 20",
        "Year,rate|3,20|1,10 # interpolate # t(1.5) # 12.5",
        "year,rate|3,20 # otherwise 50% # t(3) + t(4) # 20.5",
        "year,rate|3, # otherwise 0 # t(3) # empty cell",
        "year,rate|3,1 # otherwise 0 extend # 1 # cannot go with",
        "year,rate,source|1,10,old|2,11,new # # t(2) # 11",
        "year,rate|1,10|3,20 # extend # t(2) # t.csv has no value for year = 2",
        "year,rate|1,10|3,20 # interpolate # t(4) # t.csv has no value for year = 4",
        "year,r|1,1|1,2 # # 1 # t.csv gives year = 1 twice, in rows 2 and 3",
        "year,r,|1,0,5 # # 1 # row 2 has a cell under no header",
        "yaer,r|1,2 # # 1 # no column `year`",
        "year,r|1, # # t(1) # empty cell for year = 1, in row 2",
        "year,a,b|1,2,3 # # 1 # 2 columns besides its keys",
        "year,r|1,x # # 1 # t.csv, row 2, column `r`: \"x\" is not a number"
      })
  void tables(String rows, String option, String expression, String expected) throws IOException {
    Files.writeString(folder.resolve("t.csv"), rows.replace('|', '\n'));
    Outcome outcome =
        evaluate("table t(year) from \"t.csv\" " + Objects.toString(option, ""), expression);
    assertThat(outcome.status() == 0 ? outcome.out().strip() : outcome.err())
        .satisfiesAnyOf(
            text -> assertThat(text).isEqualTo(expected),
            text ->
                assertThat(text).contains("error", expected).isNotEqualTo(outcome.out().strip()));
    assertThat(outcome.status()).isEqualTo(expected.matches("[\\d.]+") ? 0 : 1);
  }

  @Test
  void aBackwardBandIsNoKeyAndMixedEncodingsAreRefused() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "age,10-6\n40,1\n");
    assertThat(evaluate("table t(age, year) from \"t.csv\" across year", "1").err())
        .contains("`10-6`");
    Files.write(folder.resolve("t.csv"), "year,r,note\n1,2,Ã¤\n2,3,ä\n".getBytes(ISO_8859_1));
    assertThat(evaluate("table t(year) from \"t.csv\"", "1").err()).contains("not all UTF-8");
  }

  @Test
  void aNearMissOfADefaultedInputIsWarnedOf() throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"),
            "product p { input x = 1; input sum_insured = 5; y = x * sum_insured }");
    Outcome outcome =
        Outcome.of(
            "run",
            product,
            "--policies",
            Files.writeString(folder.resolve("d.csv"), "x,Sum Assured\n2,9\n"),
            "--format",
            "csv");
    assertThat(outcome.succeeded()).isEqualTo("x,y\n2,10\n");
    assertThat(outcome.err())
        .contains("warning: the column `Sum Assured`", "`sum_insured` takes its default");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      ignoreLeadingAndTrailingWhitespace = false,
      value = {
        "\uFEFFy\t=\u00A03#3",
        "y = standard_ultimate.p(40, 0) * 3\r#3",
        "a\u0308 = 3; y = ä#3",
        "y = 5 − 2#minus sign",
        "y = “a”#left double quotation mark",
        "y = 3\u200B#zero width space"
      })
  void pastedProductText(String text, String expected) throws IOException {
    Outcome outcome = evaluate(text.replace("\r", "\r\n"), "y");
    assertThat(outcome.out() + outcome.err()).contains(expected);
    assertThat(outcome.status()).isEqualTo(expected.equals("3") ? 0 : 1);
  }
}
