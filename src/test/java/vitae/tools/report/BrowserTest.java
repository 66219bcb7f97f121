package vitae.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.Outcome;

/** Lays the notes out in headless Chromium. */
@Tag("external")
class BrowserTest {
  /** Measures the page at the width and type size at which it is printed. */
  private static final String PROBE =
      """
      <style>html { font-size: 9.5pt } body { width: 176mm; margin: 0; padding: 0 }</style>
      <script>
      addEventListener('load', () => {
        const all = selector => [...document.querySelectorAll(selector)];
        const box = element => element.getBoundingClientRect();
        const faults = [
          ...performance.getEntriesByType('resource').map(entry => 'loads ' + entry.name),
          ...all('math, table, svg').filter(e => box(e).right > box(document.body).right + 1)
            .map(e => 'too wide: ' + e.textContent.slice(0, 80)),
          ...all('mfrac').filter(e => box(e.firstChild).bottom > box(e.lastChild).top)
            .map(e => 'not stacked: ' + e.textContent),
          ...all('.first').filter(e => box(e.lastChild).bottom > box(e.firstChild).top + 1)
            .map(e => 'the 1 is not above: ' + e.textContent),
          ...all('.angle').filter(e => getComputedStyle(e).borderRightWidth == '0px')
            .map(e => 'no angle: ' + e.textContent),
          ...all('polyline').filter(e => box(e).width < 100).map(e => 'an empty chart')];
        document.body.textContent = all('math').length > 0 ? 'faults: [' + faults + ']' : 'no formulas';
      });
      </script>
      """;

  @TempDir Path folder;

  /** Every sample is tried with -Dvitae.everyProduct=true. */
  static List<Path> products() throws IOException {
    if (!Boolean.getBoolean("vitae.everyProduct")) {
      return Stream.of(
              "conventional/joint_life",
              "decrements/service_table",
              "universal_life/flexible",
              "universal_life/no_lapse_guarantee",
              "universal_life/us_tax")
          .map(name -> Path.of("products", name + ".vitae"))
          .toList();
    }
    try (Stream<Path> files = Files.walk(Path.of("products"))) {
      return files.filter(file -> file.toString().endsWith(".vitae")).sorted().toList();
    }
  }

  private String chromium(String html, String action) throws IOException, InterruptedException {
    Path page = Files.writeString(folder.resolve("note.html"), html);
    Process browser =
        new ProcessBuilder(
                "chromium",
                "--headless",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-background-networking",
                "--user-data-dir=" + folder.resolve("profile"),
                action,
                page.toUri().toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String out = new String(browser.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(browser.waitFor()).isZero();
    return out;
  }

  @ParameterizedTest
  @MethodSource("products")
  void everyNoteFitsThePageAndLoadsNothing(Path product) throws Exception {
    // The page's own policy would stop the probe, and hide any attempt to load.
    String html =
        Outcome.of("report", product)
            .succeeded()
            .replaceFirst("<meta http-equiv[^>]*>", "")
            .replace("</head>", PROBE + "</head>");
    assertThat(chromium(html, "--dump-dom").replaceFirst("(?s).*<body>", ""))
        .startsWith("faults: []");
  }

  @Test
  void printsOnA4() throws Exception {
    Path pdf = folder.resolve("note.pdf");
    chromium(
        Outcome.of("report", "products/conventional/endowment.vitae").succeeded(),
        "--print-to-pdf=" + pdf);
    // A4 is 595 by 842 points.
    assertThat(Files.readString(pdf, StandardCharsets.ISO_8859_1))
        .containsPattern("/MediaBox \\[0 0 59[45][.\\d]* 84[12]");
  }
}
