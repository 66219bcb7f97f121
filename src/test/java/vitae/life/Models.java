package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;

/** The mortalities and rules that the tests share. */
final class Models {
  static final double LIFE = Basis.NO_TERM;
  static final Warnings UNEXPECTED =
      (kind, message, remedy) -> {
        throw new AssertionError("unexpected warning: " + message);
      };

  static final FractionalRule UDD = FractionalRule.of("udd", (s, q, i) -> 1 - s * q);
  static final FractionalRule CONSTANT_FORCE =
      FractionalRule.of("constant_force", (s, q, i) -> Math.pow(1 - q, s));
  static final FractionalRule BALDUCCI =
      FractionalRule.of("balducci", (s, q, i) -> (1 - q) / (1 - (1 - s) * q));
  static final FractionalRule LINEAR_D =
      FractionalRule.of(
          "linear_d", (s, q, i) -> Math.pow(1 + i, s) * (1 - s + s * (1 - q) / (1 + i)));
  static final FractionalRule LINEAR_DISCOUNT =
      FractionalRule.of(
          "linear_discount", (s, q, i) -> Math.pow(1 + i, s) * (1 - q) / (1 + s * i - (1 - s) * q));
  static final List<FractionalRule> RULES =
      List.of(FractionalRule.DEFAULT, UDD, CONSTANT_FORCE, BALDUCCI);

  private Models() {}

  static Mortality.Builder mortality() {
    return Mortality.named("test", UNEXPECTED);
  }

  static double makeham(double x) {
    return 0.00022 + 2.7e-6 * Math.pow(1.124, x);
  }

  static double makehamSurvival(double x, double t) {
    return Math.exp(
        -0.00022 * t - 2.7e-6 * Math.pow(1.124, x) * (Math.pow(1.124, t) - 1) / Math.log(1.124));
  }

  static Mortality standardUltimate() {
    return mortality().radixAge(20).force(Models::makeham);
  }

  static Mortality standardSelect() {
    return mortality()
        .selectForce(standardUltimate(), 2, (x, s) -> Math.pow(0.9, 2 - s) * makeham(x + s));
  }

  /** Rates for ages 20 to 100, the last of which is 1. */
  static double tableRate(double x) {
    return x == 100 ? 1 : 0.0004 * Math.pow(1.09, x - 20);
  }

  static Mortality table() {
    return mortality().ages(20, 100).table(Models::tableRate);
  }

  static Basis basis(Mortality mortality, double interest) {
    return new Basis(mortality, Interest.constant(interest), FractionalRule.DEFAULT);
  }

  static double value(Basis basis, LifeFunction function, double age, double term) {
    return basis.value(function, Status.aged(age), term, Options.NONE);
  }

  static Options mthly(int m, Method method) {
    return new Options(m, 0, 1, method);
  }

  static void assertRelative(double actual, double expected, double tolerance) {
    assertThat(actual).isCloseTo(expected, within(tolerance * Math.abs(expected)));
  }
}
