package vitae.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class ProductTest {
  private static final String TYPED =
      """
      enum plan { basic, extra_cover }
      product typed {
        ## Age next birthday.
        input x: age in 20..90
        input count: integer = 2
        input share: probability = 50%
        input smoker: boolean = false
        input start: date = 2026-01-31
        input cover: plan = basic
        input holder: text = "nobody"
        input table_used: mortality = standard_ultimate
        timeline t: years in 1..count
        require count < 100, "too many"
        part = share * count
        loaded = smoker or holder == "Ann"
        end = add_months(start, count)
        chosen = cover
        named = holder
        square(t) = t * t + 0
        late(t) = t > 1
        label(t) = holder
      }
      """;

  /** Too much work for any test to wait for, once n is large. */
  private static final String ENDLESS =
      """
      product endless {
        input n: integer = 3
        total = sum(sum(sum(sqrt(i * j + k) for i in 1..n) for j in 1..n) for k in 1..n)
      }
      """;

  private enum Plan {
    EXTRA_COVER
  }

  private static Product compile(String text) {
    return Vitae.unconfined().compile("test.vitae", text).product();
  }

  @Test
  void agreesWithTheTextbook() {
    Product product =
        Vitae.unconfined().compile(Path.of("products/conventional/term.vitae")).product();
    // Dickson, Hardy and Waters, Standard Select Survival Model at 5%: q[40] = 0.00045.
    Quote quote = product.quote(Map.of("term", 1));
    assertThat(quote.number("net_premium") * 1.05).isCloseTo(45, within(0.5));
    assertThat(quote.series("net_reserve").number(1)).isZero();
  }

  @Test
  void takesAndGivesEachKindOfValue() {
    Quote quote =
        compile(TYPED)
            .quote(
                Map.of(
                    "x",
                    new BigDecimal("40"),
                    "count",
                    3L,
                    "share",
                    0.1f,
                    "smoker",
                    true,
                    "start",
                    LocalDate.of(2023, 11, 30),
                    "cover",
                    Plan.EXTRA_COVER,
                    "holder",
                    "Bo"));
    assertThat(quote.number("part")).isEqualTo(0.1 * 3);
    assertThat(quote.isTrue("loaded")).isTrue();
    assertThat(quote.date("end")).isEqualTo("2024-02-29");
    assertThat(quote.text("chosen")).isEqualTo("extra_cover");
    assertThat(quote.text("named")).isEqualTo("Bo");
    assertThat(quote.series("square").values()).containsExactly(1.0, 4.0, 9.0);
    assertThat(quote.series("late").isTrue(2)).isTrue();
  }

  @Test
  void describesItsInputs() {
    List<Field> inputs = compile(TYPED).inputs();
    assertThat(inputs.get(0))
        .isEqualTo(
            new Field("x", Field.Kind.NUMBER, "age", List.of(), true, false, "Age next birthday."));
    assertThat(inputs.get(5).choices()).containsExactly("basic", "extra_cover");
  }

  @Test
  void reportsEveryBadInputAtOnce() {
    Quote quote =
        compile(TYPED)
            .quote(
                Map.of(
                    "count",
                    1.5,
                    "share",
                    5,
                    "smoker",
                    "no",
                    "start",
                    LocalDate.MAX,
                    "cover",
                    "gold",
                    "holder",
                    7,
                    "table_used",
                    "a",
                    "smokr",
                    true));
    assertThat(quote.problems())
        .extracting(Problem::message)
        .containsExactlyInAnyOrder(
            "the input `x` has no value",
            "the input `count` is 1.5, which is not a whole number",
            "the input `share` is 5, which is not a probability",
            "the input `smoker` is \"no\", which is not true or false",
            "the input `start` is +999999999-12-31, which is not a date",
            "the input `cover` is \"gold\", which is not a value of `plan`",
            "the input `holder` is 7, which is not text",
            "the input `table_used` is a mortality, which no Java value can give",
            "`typed` has no input `smokr`");
    assertThatThrownBy(() -> quote.number("part")).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void refusesWhatTheProductRefuses() {
    Product product = compile(TYPED);
    assertThat(product.quote(Map.of("x", 95)).toString())
        .contains("test.vitae:4:", "outside its range 20..90");
    assertThat(product.quote(Map.of("x", 40, "count", 100)).toString()).contains("too many");
    assertThat(product.quote(Map.of("x", Double.NaN)).toString()).contains("not a number");
    assertThat(product.quote(Map.of("x", 40)).number("part")).isEqualTo(1);
  }

  @Test
  void aSlipInTheCallingCodeIsAnException() {
    Product product = compile(TYPED);
    Quote quote = product.quote(Map.of("x", 40));
    assertThatThrownBy(() -> quote.number("prat")).hasMessageContaining("did you mean `part`?");
    assertThatThrownBy(() -> quote.number("end")).hasMessageContaining("LocalDate");
    assertThatThrownBy(() -> quote.number("square")).hasMessageContaining("is a series");
    assertThatThrownBy(() -> quote.series("square").number(3)).hasMessageContaining("1..2");
    assertThatThrownBy(() -> product.withOutputs("none")).hasMessageContaining("no output `none`");
  }

  @Test
  void anOutputThatIsLeftOutCannotFail() {
    Product product = compile("product p { input n = 0; twice = 2 * n; inverse = 1 / n }");
    assertThat(product.quote(Map.of()).succeeded()).isFalse();
    assertThat(product.withOutputs("twice").withStepLimit(1000).quote(Map.of()).values())
        .isEqualTo(Map.of("twice", 0.0));
  }

  @Test
  void threadsWithInputsOfEverySortGetTheirOwnAnswers() throws Exception {
    Product product = compile(TYPED);
    List<Callable<Boolean>> quotes = new ArrayList<>();
    for (int k = 0; k < 4000; k++) {
      int count = 1 + k % 50;
      double share = k < 1000 ? 1 : 1.0 / k;
      String holder = k % 7 == 0 ? "Ann" : "holder " + k;
      Map<String, Object> inputs =
          new HashMap<>(
              Map.of("x", k < 2000 ? 40 : 40.5, "count", count, "share", share, "holder", holder));
      inputs.put("smoker", k < 3000 ? false : null);
      quotes.add(
          () -> {
            Quote quote = product.quote(inputs);
            return quote.number("part") == share * count
                && quote.text("named").equals(holder)
                && quote.isTrue("loaded") == holder.equals("Ann")
                && quote.series("square").last() == count
                && quote.series("square").number(count) == count * count;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Future<Boolean> right : threads.invokeAll(quotes)) {
        assertThat(right.get()).isTrue();
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void aSmallStackIsEnough() throws Exception {
    String text =
        "f(0) = 0\nf(k) = f(k - 1) + 1\nproduct p {\n input n = 1\n timeline t in 0..n\n"
            + " left(t) = if t == n then 1 / (5000 - n) else left(t + 1)\n long = "
            + "n + ".repeat(500)
            + "0\n deep = f(n)\n start = left(0) }";
    FutureTask<List<Quote>> work =
        new FutureTask<>(
            () -> {
              Product product = compile(text);
              Product compiled = product.withOutputs("start");
              compiled.quote(Map.of("n", 4000));
              return List.of(product.quote(Map.of("n", 20_000)), compiled.quote(Map.of("n", 5000)));
            });
    new Thread(null, work, "small", 160 << 10).start();
    assertThat(work.get().get(0).values())
        .containsEntry("deep", 20_000.0)
        .containsEntry("long", 1e7);
    assertThat(work.get().get(1).problems().get(0).message()).contains("zero");
  }

  @Test
  void theStepLimitEndsARunaway() {
    Product product = compile(ENDLESS).withStepLimit(10_000);
    assertThat(product.quote(Map.of("n", 1000)).toString())
        .contains("after 10,000 steps", "call `withStepLimit(100_000L)`");
    assertThat(product.quote(Map.of("n", 1)).number("total")).isEqualTo(Math.sqrt(2));
  }

  @Test
  void theTimeLimitEndsARunaway() {
    Product product = compile(ENDLESS).withTimeLimit(Duration.ofMillis(5));
    assertThat(product.quote(Map.of("n", 1000)).toString()).contains("after 5 ms");
    assertThat(product.withTimeLimit(Duration.ofDays(1)).quote(Map.of("n", 1)).number("total"))
        .isEqualTo(Math.sqrt(2));
  }

  @Test
  void anInterruptCancelsAQuoteAndLeavesTheProductUsable() {
    Product product = compile(ENDLESS).withStepLimit(10_000_000);
    for (int round = 0; round < 2; round++) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> product.quote(Map.of("n", 1000)))
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(product.quote(Map.of("n", 1)).number("total")).isEqualTo(Math.sqrt(2));
    }
  }
}
