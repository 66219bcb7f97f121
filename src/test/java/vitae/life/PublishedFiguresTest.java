package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static vitae.life.Models.LIFE;
import static vitae.life.Models.basis;
import static vitae.life.Models.mortality;
import static vitae.life.Models.value;

import org.junit.jupiter.api.Test;

/** Figures from Hardy, Dickson and Waters' supplementary notes, and from Niittuinperä (2009). */
class PublishedFiguresTest {
  private static double finnish(double x) {
    return 1.15 * (0.00048 + Math.pow(10, 0.055 * (x - 94.5) - 0.02 * Math.max(x - 72, 0)));
  }

  @Test
  void hardyBalducciExample() {
    Basis basis = basis(mortality().rates(x -> 1 - 0.999473), 0).withRule(Models.BALDUCCI);
    assertThat(value(basis, LifeFunction.Q, 40.2, 0.4)).isCloseTo(0.0002108, within(5e-8));
  }

  @Test
  void hardySelectRatesPremiumAndReserve() {
    Basis basis = basis(Models.standardSelect(), 0.04);
    assertThat(basis.mortality().value(LifeFunction.Q, Status.selected(45, 0), LIFE, Options.NONE))
        .isCloseTo(0.0006592, within(5e-8));
    assertThat(basis.value(LifeFunction.Q, Status.selected(45, 1), LIFE, Options.NONE))
        .isCloseTo(0.0007973, within(5e-8));
    Status life = Status.selected(50, 0);
    double premium =
        100_000
            * basis.value(LifeFunction.M, life, LIFE, Options.NONE)
            / basis.value(LifeFunction.N, life, LIFE, Options.NONE);
    assertThat(premium).isCloseTo(1321.31, within(0.005));
    Status later = Status.selected(50, 1);
    assertThat(
            100_000 * basis.value(LifeFunction.A, later, LIFE, Options.NONE)
                - premium * basis.value(LifeFunction.ANNUITY_DUE, later, LIFE, Options.NONE))
        .isCloseTo(1272.15, within(0.005));
  }

  @Test
  void niittuinperaLives() {
    Basis basis = basis(mortality().radix(1e6).force(PublishedFiguresTest::finnish), 0.035);
    assertThat(value(basis, LifeFunction.L, 60, LIFE)).isCloseTo(862_395, within(0.5));
    assertThat(value(basis, LifeFunction.L, 61, LIFE)).isCloseTo(848_643, within(0.5));
  }

  /** Month 1 of age 60, computed from the closed forms of his section 6.2. */
  @Test
  void niittuinperaMonthlyRates() {
    assertMonthlyRate(FractionalRule.EXACT, 0.001277985473);
    assertMonthlyRate(Models.CONSTANT_FORCE, 0.001338723276);
    assertMonthlyRate(Models.UDD, 0.001330678492);
    assertMonthlyRate(Models.BALDUCCI, 0.001346808008);
    assertMonthlyRate(Models.LINEAR_D, 0.001259828573);
    assertMonthlyRate(Models.LINEAR_DISCOUNT, 0.001418850080);
  }

  private static void assertMonthlyRate(FractionalRule rule, double expected) {
    Basis basis = basis(mortality().force(PublishedFiguresTest::finnish), 0.035).withRule(rule);
    assertThat(value(basis, LifeFunction.Q, 60 + 1.0 / 12, 1.0 / 12))
        .as(rule.name())
        .isCloseTo(expected, within(1e-12));
  }
}
