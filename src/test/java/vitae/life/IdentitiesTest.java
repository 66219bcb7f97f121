package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static vitae.life.Models.LIFE;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

/** Identities that hold on any basis. */
class IdentitiesTest {
  @Provide
  Arbitrary<Basis> bases() {
    return Combinators.combine(
            Arbitraries.of(true, false),
            Arbitraries.integers().between(-2, 12),
            Arbitraries.of(Models.RULES))
        .as(
            (law, percent, rule) ->
                Models.basis(law ? Models.standardUltimate() : Models.table(), percent / 100.0)
                    .withRule(rule));
  }

  @Property(seed = "1", tries = 150)
  void insuranceIsOneLessDiscountOnTheAnnuity(
      @ForAll("bases") Basis basis,
      @ForAll @DoubleRange(min = 20, max = 99) double x,
      @ForAll @IntRange(max = 200) int periods,
      @ForAll @IntRange(min = 1, max = 12) int m) {
    double n = (double) periods / m;
    Options options = Models.mthly(m, Method.EXACT);
    double delta = basis.value(LifeFunction.DELTA);
    double d = -m * Math.expm1(-delta / m);
    Status life = Status.aged(x);
    assertThat(basis.value(LifeFunction.A, life, n, options))
        .isCloseTo(1 - d * basis.value(LifeFunction.ANNUITY_DUE, life, n, options), within(1e-12));
    assertThat(Models.value(basis, LifeFunction.A_BAR, x, n))
        .isCloseTo(
            1 - delta * Models.value(basis, LifeFunction.ANNUITY_CONTINUOUS, x, n), within(1e-11));
  }

  @Property(seed = "2", tries = 30)
  void jointAndLastSurvivorAddUpToTheSingleLives(
      @ForAll("bases") Basis basis,
      @ForAll @DoubleRange(min = 50, max = 99) double x,
      @ForAll @DoubleRange(min = 50, max = 99) double y) {
    Status joint = Status.joint(Status.aged(x), Status.aged(y));
    Status last = Status.lastSurvivor(Status.aged(x), Status.aged(y));
    for (LifeFunction f :
        List.of(LifeFunction.A, LifeFunction.ANNUITY_DUE, LifeFunction.IA, LifeFunction.A_BAR)) {
      Models.assertRelative(
          basis.value(f, joint, LIFE, Options.NONE) + basis.value(f, last, LIFE, Options.NONE),
          Models.value(basis, f, x, LIFE) + Models.value(basis, f, y, LIFE),
          1e-11);
    }
  }

  @Property(seed = "3", tries = 300)
  void survivalMultiplies(
      @ForAll("bases") Basis basis,
      @ForAll @DoubleRange(min = 20, max = 70) double x,
      @ForAll @DoubleRange(max = 29) double s,
      @ForAll @DoubleRange(max = 40) double t) {
    Models.assertRelative(
        Models.value(basis, LifeFunction.P, x, s + t),
        Models.value(basis, LifeFunction.P, x, s) * Models.value(basis, LifeFunction.P, x + s, t),
        1e-11);
  }

  @Property(seed = "4", tries = 30)
  void earlierQuestionsDoNotChangeAnAnswer(
      @ForAll @IntRange(min = 40, max = 200) int first,
      @ForAll @IntRange(min = 40, max = 200) int second) {
    Basis used = Models.basis(Models.standardSelect(), 0.04);
    for (LifeFunction f : List.of(LifeFunction.A, LifeFunction.N, LifeFunction.L)) {
      used.value(f, Status.selected(first / 2.0, 0), LIFE, Options.NONE);
      Status life = Status.selected(second / 2.0, 1);
      assertThat(used.value(f, life, LIFE, Options.NONE))
          .isEqualTo(
              Models.basis(Models.standardSelect(), 0.04).value(f, life, LIFE, Options.NONE));
    }
  }
}
