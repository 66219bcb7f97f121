package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the page in Chromium, with the mouse and the keyboard. */
@Tag("external")
class WorkbenchPageTest {
  private static final String MATURITY = ".tile .figure";

  @TempDir static Path profile;
  private static Chromium browser;

  @TempDir Path folder;
  private Path file;
  private Served served;
  private int earlierEvents;

  @BeforeAll
  static void launch() throws Exception {
    browser = new Chromium(profile);
  }

  @AfterAll
  static void quit() throws InterruptedException {
    browser.close();
  }

  @BeforeEach
  void open() throws Exception {
    file = Files.writeString(folder.resolve("saver.vitae"), Served.SAVER);
    Served.commit(folder);
    served = new Served(folder);
    earlierEvents = browser.events().size();
    browser.call("Page.navigate", Map.of("url", served.address()));
    browser.await(MATURITY, "2,310.00");
  }

  @AfterEach
  void nothingFailedOrCameFromElsewhere() throws Exception {
    List<String> events = browser.events().stream().skip(earlierEvents).toList();
    browser.call("Page.navigate", Map.of("url", "about:blank"));
    served.close();
    // The browser draws the button of a date field from a data address.
    assertThat(events).allMatch(url -> url.startsWith(served.address()) || url.startsWith("data:"));
  }

  @Test
  void resultsTablesAndChartsFollowTheForm() throws Exception {
    browser.type("#input-interest", "5");
    browser.await(MATURITY, "2,152.50");
    browser.type("#input-n", "99");
    browser.await("#results.old .problems", "outside its range");
    browser.await(MATURITY, "2,152.50");
    browser.type("#input-n", "3");
    browser.await("#results:not(.old) tbody tr:last-child", "3,310.13");
    browser.awaitValue(Chromium.find(".u-over") + ".clientWidth > 330", "true");
    browser.click("#results .u-over");
    browser.await("#explain .root", "fund(t = 2)");
    browser.click("#reset");
    browser.await(MATURITY, "2,310.00");
  }

  @Test
  void aLateAnswerDoesNotReplaceANewerOne() throws Exception {
    browser.evaluate(
        """
        const plain = fetch;
        fetch = async (url, options) => {
          const response = await plain(url, options);
          if (url.endsWith("results") && options.body.includes('"paid":"1"')) {
            const late = await response.json();
            await new Promise((go) => (window.release = go));
            return { json: () => late };
          }
          return response;
        };
        null
        """);
    browser.type("#input-paid", "1");
    browser.awaitValue("typeof release", "function");
    browser.type("#input-paid", "10");
    browser.await(MATURITY, "23.10");
    browser.evaluate("release(); new Promise((done) => setTimeout(done, 100))");
    browser.await(MATURITY, "23.10");
  }

  @Test
  void figuresUnfoldAndTheOtherViewsAnswer() throws Exception {
    browser.click(MATURITY);
    browser.await("#explain .formula", "fund(n)");
    browser.click("#explain details:not(.leaf) summary");
    browser.await("#explain details[open]", "fund.growth(t = 2)");
    browser.click("[data-view=sweep]");
    browser.type("#sweep-values", "100, 200");
    browser.await("#sweep tbody", "462.00");
    browser.click("#sweep tbody .figure");
    browser.await("#explain .content", "With paid = 100.00");
    browser.click("[data-view=formulas]");
    browser.awaitValue(
        Chromium.find(".note") + "?.shadowRoot.querySelector('math')?.clientHeight > 0", "true");
    browser.click("[data-view=prompt]");
    for (String entry : List.of("half = maturity / 2", ":set paid = 100", "round(half, 2)")) {
      browser.type("#entry", entry);
      browser.pressEnter();
    }
    browser.await("#transcript", "115.5");
    browser.awaitValue(Chromium.find("#input-paid") + ".value", "100");
  }

  @Test
  void aChangeOfBookShowsItsPoliciesAndItsInteraction() throws Exception {
    String company =
        """
        product term { input face: money }
        book inforce of term from "policies.csv"
        product saver { cover = %s * sum(p.face for p in inforce) }
        """;
    Files.writeString(folder.resolve("policies.csv"), "id,face\nA17,1\nB18,20\n");
    Files.writeString(file, company.formatted(2));
    Served.commit(folder);
    Files.writeString(folder.resolve("policies.csv"), "id,face\nB18,20\nC19,300\n");
    Files.writeString(file, company.formatted(3));
    browser.await(MATURITY, "960.00");
    browser.click("[data-view=changes]");
    browser.await("#changes", "in the old file: A17");
    browser.await("#changes", "in the new file: C19");
    // (3 - 2) * (300 - 1)
    browser.await("#changes .interactions", "+299.00");
  }

  @Test
  void savingRefreshesThePageAndAnErrorKeepsTheOldResults() throws Exception {
    browser.await("#checks-badge", "1 passed");
    Files.writeString(file, Served.SAVER.replace("= 10%", "= 20%"));
    browser.await(MATURITY, "2,640.00");
    browser.await("#checks-badge", "1 failed");
    browser.click("[data-view=changes]");
    browser.await("#changes .movement", "+330.00");
    browser.click("[data-view=results]");
    Files.writeString(file, Served.SAVER.replace("fund(n)", "fnd(n)"));
    browser.await("#notices", "saver.vitae, line 17");
    browser.await("#notices mark", "fnd");
    browser.await("body.old " + MATURITY, "2,640.00");
    Files.writeString(file, Served.SAVER);
    browser.await("body:not(.old) " + MATURITY, "2,310.00");
    Files.writeString(folder.resolve("new.vitae"), "product fresh { v = 1 }");
    browser.await("#products", "fresh");
  }

  @Test
  void aFieldWithTheCursorFollowsItsDefault() throws Exception {
    browser.click("#input-interest");
    Files.writeString(file, Served.SAVER.replace("= 10%", "= 20%"));
    browser.await(MATURITY, "2,640.00");
    browser.awaitValue(Chromium.find("#input-interest") + ".value", "20");
  }

  @Test
  void whatRestsOnEarlierInputsFades() throws Exception {
    browser.click("[data-view=prompt]");
    browser.type("#entry", "2 * paid");
    browser.pressEnter();
    browser.await("#transcript > :not(.earlier) .figure", "2000");
    browser.type("#input-paid", "5");
    browser.await("#transcript .earlier:not(:has(.figure))", "2000");
    browser.click("[data-view=sweep]");
    browser.await("#sweep[aria-busy=false] tbody", "462,000.00");
    browser.evaluate("fetch = () => new Promise(() => {}); null");
    browser.type("#input-n", "3");
    browser.await("#sweep[aria-busy=true] tbody", "462,000.00");
  }

  @Test
  void aUsersTextStaysText() throws Exception {
    String markup = "<img src=x onerror=alert(1)>";
    Files.writeString(
        file,
        Served.SAVER
            .replace("plain", markup)
            .replace("two years", markup)
            .replace("  maturity =", "  ## " + markup + "\n  maturity ="));
    browser.await(".tiles", markup);
    browser.await("#doc", "<b>each</b>");
    browser.click("[data-view=changes]");
    browser.await("#changes", markup);
    browser.click("[data-view=checks]");
    browser.await("#checks", markup);
    browser.click("[data-view=formulas]");
    browser.awaitValue(Chromium.find(".note") + "?.shadowRoot.textContent", markup);
    assertThat(browser.evaluate("document.images.length")).isEqualTo("0");
  }
}
