package vitae.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

/** BigDecimal is the judge. */
class DecimalsTest {
  private static final MathContext FIFTEEN = new MathContext(15, RoundingMode.HALF_EVEN);

  private static double whole(BigDecimal exact, RoundingMode mode) {
    return exact.setScale(0, mode).doubleValue();
  }

  @Property(tries = 200)
  void numbersBesideAWholeOneGoByFifteenDigits(
      @ForAll @LongRange(min = -999, max = 999) long digits,
      @ForAll @IntRange(max = 11) int zeros) {
    double centre = digits * Math.pow(10, zeros);
    for (int ulps = -60; ulps <= 60; ulps++) {
      double x = centre + ulps * Math.ulp(centre);
      BigDecimal decimal = new BigDecimal(x, FIFTEEN);
      assertThat(Decimals.floor(x) + 0.0).isEqualTo(whole(decimal, RoundingMode.FLOOR));
      assertThat(Decimals.ceil(x) + 0.0).isEqualTo(whole(decimal, RoundingMode.CEILING));
      assertThat(Decimals.snap(x) == centre).isEqualTo(decimal.doubleValue() == centre);
    }
  }

  @Property(tries = 2000)
  void productsOfAmountsAndRatesAreThoseOfTheDecimals(
      @ForAll @LongRange(min = -99_999, max = 99_999) long hundreds,
      @ForAll @IntRange(max = 300) int percent) {
    BigDecimal rate = BigDecimal.valueOf(percent, 2);
    BigDecimal exact = rate.multiply(BigDecimal.valueOf(100 * hundreds));
    double x = rate.doubleValue() * 100 * (double) hundreds;
    assertThat(Decimals.floor(x) + 0.0).isEqualTo(whole(exact, RoundingMode.FLOOR));
    assertThat(Decimals.ceil(x) + 0.0).isEqualTo(whole(exact, RoundingMode.CEILING));
  }

  @Property(tries = 2000)
  void quotientsAndRemaindersAreThoseOfTheDecimals(
      @ForAll @LongRange(min = -99_999, max = 99_999) long times,
      @ForAll @LongRange(min = 1, max = 9999) long size,
      @ForAll @IntRange(min = -1, max = 1) int over,
      @ForAll @IntRange(max = 4) int places,
      @ForAll boolean negative) {
    BigDecimal y = BigDecimal.valueOf(negative ? -size : size, places);
    BigDecimal x = BigDecimal.valueOf(times * size + over, places);
    BigDecimal quotient = x.divide(y, 0, RoundingMode.FLOOR);
    double left = x.subtract(y.multiply(quotient)).doubleValue();
    assertThat(Decimals.div(x.doubleValue(), y.doubleValue()) + 0.0)
        .isEqualTo(quotient.doubleValue());
    double noise = left == 0 ? 0 : 4 * Math.ulp(x.abs().max(y.abs()).doubleValue());
    assertThat(Decimals.mod(x.doubleValue(), y.doubleValue())).isCloseTo(left, within(noise));
  }

  @Property(tries = 300)
  void wholeNumbersKeepAllTheirDigits(
      @ForAll @LongRange(min = 1_000_000, max = 2_000_000) long times,
      @ForAll @IntRange(min = -1, max = 1) int over) {
    long y = Integer.MAX_VALUE;
    long x = times * y + over;
    assertThat(Decimals.div((double) x, (double) y)).isEqualTo((double) Math.floorDiv(x, y));
    assertThat(Decimals.mod((double) x, (double) y)).isEqualTo((double) Math.floorMod(x, y));
    assertThat(Decimals.same((double) x, x + 1.0)).isFalse();
  }

  @Property(tries = 300)
  void theNumbersThatShareADecimalValueAreARange(
      @ForAll @LongRange(min = -99_999, max = 99_999) long digits,
      @ForAll @IntRange(max = 6) int places) {
    BigDecimal key = BigDecimal.valueOf(digits, places);
    double lowest = Decimals.lowest(key.doubleValue());
    double highest = Decimals.highest(key.doubleValue());
    assertThat(new BigDecimal(lowest, FIFTEEN)).isEqualByComparingTo(key);
    assertThat(new BigDecimal(highest, FIFTEEN)).isEqualByComparingTo(key);
    assertThat(new BigDecimal(Math.nextDown(lowest), FIFTEEN)).isLessThan(key);
    assertThat(new BigDecimal(Math.nextUp(highest), FIFTEEN)).isGreaterThan(key);
  }
}
