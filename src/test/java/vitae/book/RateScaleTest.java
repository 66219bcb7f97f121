package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.api.Product;
import vitae.api.Vitae;

/** Percentages that are written without their sign. */
class RateScaleTest {
  private static final String ANNUITY =
      """
      basis at(r: rate) { mortality = standard_ultimate; interest = r }
      product p { input j = 0.04; value = at(j).ä(40:2) }
      """;

  private BookRuns runs;

  @BeforeEach
  void open(@TempDir Path folder) {
    runs = new BookRuns(folder);
  }

  private String withJ(String members) throws IOException {
    Outcome outcome = runs.both("product p {\n" + members + "\n}", "--set", "j=4");
    outcome.succeeded();
    return outcome.err();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "j",
        "j - 0.5%",
        "j * 90%",
        "(1 + j) / 1.02 - 1",
        "max(j, 1%)",
        "if j > 0 then j else 0",
      })
  void interestIsFoundByItsUse(String rate) throws IOException {
    assertThat(
            withJ(
                "input j\nbasis b { mortality = standard_ultimate; interest = "
                    + rate
                    + " }\nvalue = b.A(40)"))
        .contains("the input `j` is 4, which makes interest of", "write 4% or 0.04");
  }

  @ParameterizedTest
  @ValueSource(strings = {"j / 100", "j * 1%", "if j >= 1 then j / 100 else j", "2% + j * 0.1%"})
  void aNumberThatIsScaledIsSound(String rate) throws IOException {
    assertThat(
            withJ(
                "input j\nbasis b { mortality = standard_ultimate; interest = "
                    + rate
                    + " }\nvalue = b.A(40)"))
        .isEmpty();
  }

  @Test
  void aRateFarBeyondItsDefaultWarns() throws IOException {
    assertThat(withJ("input j: rate = 1%; value = j")).contains("400%, where its default is 1%");
    assertThat(withJ("input j = 0.03; value = (1 + j) ^ -10")).contains("interest of 400%");
    assertThat(withJ("input j: rate = 100%; value = j")).isEmpty();
    assertThat(withJ("input j: rate = 0%; value = j")).isEmpty();
    assertThat(withJ("input j: rate in 0..5 = 1%; value = j")).isEmpty();
    Path book = runs.file("b.csv", "id,j\n1,250%\n");
    assertThat(runs.both("product p { input j: rate = 5%; v = j }", "--policies", book).err())
        .isEmpty();
  }

  @Test
  void aBookWarnsOnceWithACount() throws IOException {
    Path book = runs.file("b.csv", "id,j\na,0.04\nb,4\nc,3\nd,5%\n");
    assertThat(runs.both(ANNUITY, "--policies", book).err())
        .containsOnlyOnce("warning")
        .contains("b.csv, row 3", "interest of 400%", "2 policies");
    assertThat(runs.both(ANNUITY, "--policies", book, "--policy", "c").err()).contains("300%");
    assertThat(runs.both(ANNUITY, "--scenarios", book).err()).contains("2 scenarios");
  }

  @Test
  void aLiteralATableAndAPathWarnToo() throws IOException {
    assertThat(runs.both(ANNUITY.replace("0.04", "4")).err())
        .contains("`4` makes interest of 400%");
    String curve =
        """
        product p {
          table spot(t: years): rate from "spot.csv" extend
          basis b { mortality = standard_ultimate; interest(t: years) = spot(t) }
          value = b.E(40:1)
        }
        """;
    runs.file("spot.csv", "t,spot\n1,3\n");
    assertThat(runs.both(curve).err())
        .contains("the 3 in row 2 of spot.csv makes interest of 300%");
    runs.file("spot.csv", "t,spot\n1,3%\n");
    assertThat(runs.both(curve, "--scenarios", runs.file("s.csv", "s,t,spot\na,1,2\n")).err())
        .contains("the 2 in row 2 of s.csv makes interest of 200%");
  }

  @Test
  void aQuoteWarns() throws IOException {
    Product product = Vitae.unconfined().compile(runs.file("p.vitae", ANNUITY)).product();
    product.quote(Map.of("j", 0.05));
    assertThat(product.warnings()).isEmpty();
    product.quote(Map.of("j", 4));
    product.quote(Map.of("j", 5));
    assertThat(product.warnings()).singleElement().asString().contains("interest of 400%");
  }
}
