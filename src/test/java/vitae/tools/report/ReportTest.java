package vitae.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.output.provenance.Provenance;

class ReportTest {
  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("p.vitae"), text);
  }

  /** The words of the page, with one space between the cells of a row. */
  private static String words(String html) {
    return html.replaceAll("</t[dh]>", " ")
        .replaceAll("<[^>]*>", "")
        .replaceAll("[\\s\u00A0]+", " ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"conventional/joint_life", "decrements/service_table", "universal_life/type_a"})
  void needsNothingOutsideThePage(String product) {
    assertThat(Outcome.of("report", "products/" + product + ".vitae").succeeded())
        .contains("<math", "passed, and none failed")
        .doesNotContain("http:", "https:", "<script", "<link", "src=", "url(", "NaN");
  }

  @Test
  void holdsEveryPartOfTheNote() throws IOException {
    Files.writeString(folder.resolve("fees.csv"), "year,fee\n1,10\n2,20\n");
    Path file =
        write(
            """
            ## About the file.
            import std.conventional
            table fee(year): money from "fees.csv"
            schedule bonus(year): rate { 1: 10%; 2..: 50% }
            schedule elsewhere(year) { _: 1 }
            product other { z = elsewhere(1) }
            product base {
              timeline t: years in 1..2
              ## Replaced.
              paid(t): money = 777
              ## What the holder gets.
              value(t) = fund(t)
              account fund over t {
                opening = 5
                credit deposit = paid(t)
                charge fees = fee(t)
                credit interest = bonus(t) * balance
              }
            }
            ## Saves money.
            product saver extends base {
              ## The yearly premium.
              input premium: money in 1..500 = 100
              ## Level.
              override paid(t) = premium
              output value
            }
            test "right" { expect saver().fund(1) ~= 104.50 }
            test "wrong" { expect saver().fund(1) ~= 1 }
            """);

    Outcome outcome = Outcome.of("report", file, "--set", "premium=205");

    String hash = HexFormat.of().formatHex(Provenance.sha256().digest(Files.readAllBytes(file)));
    assertThat(words(outcome.succeeded()))
        .contains(
            "About the file.", "Saves money.", "The yearly premium. money 1 to 500 100 205.00")
        .contains("1 10% 2 onwards 50%", "fees.csv", "Inherited from base", "What the holder gets.")
        .contains("1 5.00 205.00 10.00 20.00 220.00 2 220.00 205.00 20.00 202.50 607.50")
        .contains("1 to 2 5.00 410.00 30.00 222.50 607.50")
        .contains("1 of 2 tests failed", "but got 104.5", "premium=205", hash)
        .doesNotContain("777", "Replaced", "elsewhere");
    assertThat(outcome.out()).contains("<title>value by t</title>", "<polyline");
    assertThat(outcome.err()).contains("1 of the file's tests failed");
  }

  @Test
  void aLongAccountIsPrintedByYearsAndKeptInFull() throws IOException {
    Path file =
        write(
            "product p { timeline t: months in 1..245; account fund over t { credit pay = 10 } }");
    assertThat(words(Outcome.of("report", file).succeeded()))
        .contains("13 to 24 120.00 120.00 240.00", "241 to 245 2,400.00 50.00 2,450.00")
        .contains("All 245 steps", "17 160.00 10.00 170.00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0..239 | 0 | 0 to 11 0.00 120.00 120.00 12 to 23 ",
        "0..200 | 0 | 0 to 11 0.00 120.00 120.00 12 to 23 ",
        "0..240 | 0 | 0 0.00 10.00 10.00 1 to 12 ",
        "8..240 | 0 | 8 to 12 0.00 50.00 50.00 13 to 24 ",
        "7..239 | 0 | 7 to 11 0.00 50.00 50.00 12 to 23 ",
        "0..232 | (7 + t) div 12 | 0 to 4 0.00 50.00 50.00 5 to 16 ",
        "1..233 | ceil((7 + t) / 12) | 1 to 5 0.00 50.00 50.00 6 to 17 "
      })
  void theRowsOfAMonthlyAccountArePolicyYears(String range, String year, String rows)
      throws IOException {
    Path file =
        write(
            "product p { timeline t: months in %s; year(t) = %s; account fund over t { credit pay = 10 } }"
                .formatted(range, year));
    assertThat(words(Outcome.of("report", file).succeeded())).contains("closing " + rows);
  }

  @Test
  void theNoLapseAccountClosesInItsOwnTable() {
    String html =
        Outcome.of("report", "products/universal_life/no_lapse_guarantee.vitae").succeeded();
    assertThat(words(html))
        .contains(
            "t opening + deposit − withdrawals − fees − coi + waived + interest closing 0 to 11 ");
  }

  @Test
  void anAccountTooWideForThePageCarriesItsBalanceForward() throws IOException {
    String steps =
        IntStream.rangeClosed(1, 10)
            .mapToObj(k -> (k % 2 == 1 ? "credit" : "charge") + " s" + k + " = " + (20 - k) + "e6")
            .collect(Collectors.joining("; "));
    Path file = write("product p { timeline t in 1..1; account fund over t { " + steps + " } }");
    // 19 - 18 + 17 - 16 + 15 million are carried, and -14 + 13 - 12 + 11 - 10 leave 5 million.
    assertThat(words(Outcome.of("report", file).succeeded()))
        .contains("+ s5 carried forward 1 0.00 19,", "15,000,000.00 17,000,000.00 ")
        .contains("t brought forward − s6 ", "− s10 closing 1 17,000,000.00 14,")
        .contains("10,000,000.00 5,000,000.00 ");
  }

  @Test
  void textFromTheFileStaysText() throws IOException {
    Path file =
        write(
            """
            ## <b>doc & `<b>code`
            product p {
              input label: text = "<b>default"
              require label != "<b>", "<b>message"
              schedule s(key: text): text { "<b>key": "<b>row"; "<b>set": "</math><b>" }
              timeline t in 1..2
              shown(t) = s(label)
            }
            test "<b>title" { expect p().label == "<b>" }
            """);
    String html = Outcome.of("report", file, "--set", "label=<b>set").succeeded();
    for (String word : List.of("doc", "code", "default", "message", "key", "row", "title", "set")) {
      assertThat(html).contains("&lt;b&gt;" + word).doesNotContain("<b>" + word);
    }
  }

  @Test
  void seriesOfEveryShapeAreDrawn() throws IOException {
    Path file =
        write(
            """
            product p {
              timeline t in 1..3; timeline none in 1..0
              zero(t) = 0; noise(t): money = 1e-13 * t; huge(t) = 1e308 * (t - 2); tiny(t) = t * 1e-200
              absent(none) = 1
            }
            """);
    String html = Outcome.of("report", file).succeeded();
    assertThat(html.split("<polyline", -1)).hasSize(5);
    assertThat(html).contains("has no steps").doesNotContain("NaN", "Infinity");
  }

  @Test
  void aFaultWritesNothingAndTheProductIsNeverOverwritten() throws IOException {
    Path file = write("product p { input x = 1; y = 1 / x }");
    Path page = folder.resolve("p.html");

    assertThat(Outcome.of("report", file, "--set", "x=0", "--out", page).status()).isOne();
    assertThat(page).doesNotExist();
    assertThat(Outcome.of("report", file, "--out", file).status()).isEqualTo(2);
    assertThat(Outcome.of("report", file, "--out", page).succeeded()).isEmpty();
    assertThat(page).content().startsWith("<!DOCTYPE html>");
  }
}
