package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import vitae.source.Source;
import vitae.source.Span;

/** The search against polynomials and cash flows that are built from their roots. */
class RootsPropertiesTest {
  private static final Span PLACE = new Span(new Source("p", Path.of(""), ""), 0, 0);
  private static final Roots REAL = new Roots(PLACE, false, false, false, false);
  private static final Roots WHOLE = new Roots(PLACE, false, false, true, false);
  private static final Roots RATE = new Roots(PLACE, false, false, false, true);
  private static final double ENDLESS = Double.POSITIVE_INFINITY;

  /** Multiplied out, so that its values carry rounding as a user's would. */
  private static DoubleUnaryOperator polynomial(List<Double> roots, double scale) {
    double[] coefficients = new double[roots.size() + 1];
    coefficients[0] = scale;
    for (double root : roots) {
      for (int k = roots.size(); k > 0; k--) {
        coefficients[k] -= root * coefficients[k - 1];
      }
    }
    return x -> {
      double y = 0;
      for (double coefficient : coefficients) {
        y = y * x + coefficient;
      }
      return y;
    };
  }

  private static List<Double> sorted(Set<Integer> counts, double divisor) {
    return counts.stream().sorted().map(count -> count / divisor).toList();
  }

  @Property(tries = 300)
  void givesTheLowestRootAndSeesTheNext(
      @ForAll @Size(min = 1, max = 4) Set<@IntRange(max = 100) Integer> tenths,
      @ForAll @IntRange(min = -200, max = 200) int magnitude,
      @ForAll @IntRange(min = 1, max = 6) int width) {
    List<Double> roots = sorted(tenths, 10);
    Roots.Answer answer =
        REAL.find(polynomial(roots, Math.pow(10, magnitude)), 0, Math.pow(10, width));
    assertThat(answer.value()).isCloseTo(roots.get(0), within(1e-7));
    assertThat(answer.hasRival()).isEqualTo(roots.size() > 1);
    if (roots.size() > 1) {
      assertThat(answer.rival()).isCloseTo(roots.get(1), within(1e-7));
    }
  }

  @Property(tries = 200)
  void partsAClosePair(
      @ForAll @IntRange(min = 1, max = 999) int hundredths,
      @ForAll @IntRange(min = 1, max = 4) int digits) {
    double root = hundredths / 100.0;
    double next = root * (1 + Math.pow(10, -digits));
    Roots.Answer answer = REAL.find(polynomial(List.of(root, next), 1), 0, 12);
    assertThat(answer.value()).isCloseTo(root, within(1e-9));
    assertThat(answer.rival()).isCloseTo(next, within(1e-9));
  }

  @Property(tries = 200)
  void aDoubleRootIsOneRootAndANearMissIsNone(@ForAll @IntRange(max = 1000) int hundredths) {
    double root = hundredths / 100.0;
    DoubleUnaryOperator touching = polynomial(List.of(root, root), 1);
    for (Roots.Answer answer :
        List.of(REAL.find(touching, -1, 10.7), REAL.find(touching, -ENDLESS, ENDLESS))) {
      assertThat(answer.value()).isCloseTo(root, within(1e-6));
      assertThat(answer.hasRival()).isFalse();
    }
    assertThat(REAL.find(x -> touching.applyAsDouble(x) + 1e-8, -1, 10.7).value()).isNaN();
  }

  @Property(tries = 200)
  void givesTheLowestWholeRoot(
      @ForAll @Size(min = 1, max = 3) Set<@IntRange(min = 1, max = 5000) Integer> wholes) {
    List<Double> roots = sorted(wholes, 1);
    DoubleUnaryOperator f = polynomial(roots, 1);
    Roots.Answer answer =
        WHOLE.find(n -> n == Math.rint(n) ? f.applyAsDouble(n) : Double.NaN, 1, 5000);
    assertThat(answer.value()).isEqualTo(roots.get(0));
    assertThat(answer.hasRival()).isEqualTo(roots.size() > 1);
  }

  /** The flows are the coefficients of a polynomial in v, with a root at each rate. */
  @Property(tries = 300)
  void givesTheRateOfReturnNearestAboveZero(
      @ForAll @Size(min = 1, max = 3) Set<@IntRange(min = -90, max = 150) Integer> percents) {
    List<Double> rates = sorted(percents, 100);
    DoubleUnaryOperator value = polynomial(rates.stream().map(r -> 1 / (1 + r)).toList(), 1000);
    Roots.Answer answer = RATE.find(r -> value.applyAsDouble(1 / (1 + r)), -ENDLESS, ENDLESS);
    double expected =
        rates.stream().filter(r -> r >= 0).findFirst().orElse(rates.get(rates.size() - 1));
    assertThat(answer.value()).isCloseTo(expected, within(1e-8));
    assertThat(answer.hasRival()).isEqualTo(rates.size() > 1);
  }

  /** With a second root so near, the slope at 0 is small beside the rounding of the values. */
  @Example
  void aRateOfZeroIsPreferredToOneJustAbove() {
    for (int third = 2; third <= 150; third++) {
      givesTheRateOfReturnNearestAboveZero(Set.of(0, 1, third));
    }
  }

  @Property(tries = 50)
  void noRateIsATotalLossOrWorse(@ForAll @IntRange(max = 500) int percent) {
    double growth = -percent / 100.0;
    DoubleUnaryOperator f = r -> Math.pow(1 + r, 3) - growth;
    assertThat(RATE.find(f, -ENDLESS, ENDLESS).value()).isNaN();
    assertThat(RATE.find(f, -1, 1).value()).isNaN();
    assertThat(RATE.find(f, -9, 1).value()).isCloseTo(Math.cbrt(growth) - 1, within(1e-9));
  }

  @Property(tries = 50)
  void anOrdinaryRateTakesFewTrials(@ForAll @IntRange(min = 1, max = 30) int percent) {
    int[] trials = {0};
    DoubleUnaryOperator f =
        r -> {
          trials[0]++;
          return Math.pow((1 + percent / 100.0) / (1 + r), 20) - 1;
        };
    RATE.find(f, 0, 1);
    assertThat(trials[0]).isLessThan(60);
    trials[0] = 0;
    RATE.find(f, -ENDLESS, ENDLESS);
    assertThat(trials[0]).isLessThan(70);
  }
}
