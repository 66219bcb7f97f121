package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static vitae.life.Models.LIFE;
import static vitae.life.Models.assertRelative;
import static vitae.life.Models.basis;
import static vitae.life.Models.mortality;
import static vitae.life.Models.mthly;
import static vitae.life.Models.value;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** The ends of tables, extreme rates, laziness, warnings and refusals. */
class EdgesTest {
  private final List<String> warnings = new ArrayList<>();
  private final Mortality.Builder watched =
      Mortality.named("test", (kind, message, remedy) -> warnings.add(message));

  private static void assertRefused(ThrowingCallable call, String message) {
    assertThatThrownBy(call).isInstanceOf(LifeException.class).hasMessageContaining(message);
  }

  @Test
  void onlyAValueThatDependsOnTheClosingWarns() {
    Basis basis = basis(watched.ages(90, 99).table(x -> 0.5), 0);
    assertThat(value(basis, LifeFunction.A1, 98, 2)).isEqualTo(0.75);
    assertThat(value(basis, LifeFunction.ANNUITY_DUE, 98, 3)).isEqualTo(1.75);
    assertThat(value(basis, LifeFunction.A, 150, 0)).isEqualTo(1);
    assertThat(value(basis, LifeFunction.L, 100, LIFE)).isEqualTo(100_000.0 / 1024);
    assertRelative(value(basis, LifeFunction.A1_BAR, 99.5, 0.5 + 1e-10), 1.0 / 3, 1e-12);
    assertThat(warnings).isEmpty();
    assertThat(value(basis, LifeFunction.ANNUITY_DUE, 98, LIFE)).isEqualTo(1.75);
    assertThat(value(basis, LifeFunction.A, 98, LIFE)).isEqualTo(1);
    assertThat(warnings).singleElement().asString().contains("q = 1 at age 100");
    assertThat(value(basis, LifeFunction.N, 101, LIFE)).isZero();
    assertRefused(() -> value(basis, LifeFunction.A, 101, LIFE), "nobody is alive at age 101");
    assertRefused(() -> value(basis, LifeFunction.Q, 89, 1), "start at age 90");
    Basis closed = basis(mortality().ages(90, 99).closed(true).rates(x -> 0.5), 0);
    assertThat(value(closed, LifeFunction.Q, 100, 1)).isEqualTo(1);
  }

  @Test
  void aRateOfOneEndsATable() {
    Basis basis = basis(mortality().ages(100, 120).table(x -> x == 110 ? 1 : 0), 0);
    assertThat(value(basis, LifeFunction.CURTATE_EXPECTATION, 100, LIFE)).isEqualTo(10);
    assertRefused(() -> value(basis, LifeFunction.Q, 111, 1), "nobody is alive");
  }

  @Test
  void selectRowsCloseAndEmptyCellsAreErrors() {
    Mortality ultimate = mortality().ages(25, 100).table(Models::tableRate);
    Basis basis =
        basis(watched.selectRates(ultimate, 5, (x, s) -> x + s < 22 ? Mortality.NO_RATE : 0.5), 0);
    assertThat(basis.value(LifeFunction.P, Status.selected(20, 2), 4, Options.NONE))
        .isEqualTo(0.125 * (1 - Models.tableRate(25)));
    assertThat(basis.value(LifeFunction.L, Status.selected(20, 3), LIFE, Options.NONE))
        .isEqualTo(400_000);
    assertThat(basis.value(LifeFunction.L, Status.selected(20, 3.5), LIFE, Options.NONE))
        .isEqualTo(300_000);
    assertThat(basis.value(LifeFunction.ANNUITY_DUE, Status.selected(99, 0), LIFE, Options.NONE))
        .isEqualTo(1.75);
    assertThat(warnings).hasSize(1);
    assertRefused(
        () -> basis.value(LifeFunction.Q, Status.selected(20, 1), 1, Options.NONE), "[20]+1");
    assertRefused(
        () -> basis.value(LifeFunction.Q, Status.selected(30.5, 0), 1, Options.NONE), "whole ages");
    assertRefused(
        () -> ultimate.value(LifeFunction.Q, Status.selected(30, 0), 1, Options.NONE),
        "no select rates");
  }

  @Test
  void aSelectForceAllowsAFractionalAgeAtSelection() {
    Mortality select =
        mortality().selectForce(mortality().force(x -> 0.02), 2, (x, s) -> 0.004 * s);
    assertRelative(
        select.value(LifeFunction.P, Status.selected(40.3, 0), 5, Options.NONE),
        Math.exp(-0.008 - 0.06),
        1e-12);
  }

  @Test
  void livesKeepTheirOwnScale() {
    Basis basis = basis(mortality().ages(0, 100).lives(x -> 100 - x), 0);
    assertThat(value(basis, LifeFunction.L, 40, LIFE)).isEqualTo(60);
    assertThat(value(basis, LifeFunction.L, 105, LIFE)).isZero();
    assertRelative(value(basis, LifeFunction.COMPLETE_EXPECTATION, 40.5, LIFE), 29.75, 1e-13);
    assertThat(value(basis(Models.standardSelect(), 0), LifeFunction.L, 20, LIFE))
        .isEqualTo(100_000);
  }

  @Test
  void aFormulaIsAskedOnlyWhatIsNeededAndMayFail() {
    List<Double> asked = new ArrayList<>();
    AtomicBoolean broken = new AtomicBoolean(true);
    RuntimeException failure = new IllegalStateException();
    Mortality lazy =
        mortality()
            .rates(
                x -> {
                  if (x == 41 && broken.getAndSet(false)) {
                    throw failure;
                  }
                  asked.add(x);
                  return 0.5;
                });
    Basis basis = basis(lazy, 0).withInterest(Interest.byAge(x -> x < 42 ? 0 : -5));
    assertThatThrownBy(() -> value(basis, LifeFunction.ANNUITY_DUE, 40, 3)).isSameAs(failure);
    assertThat(value(basis, LifeFunction.ANNUITY_DUE, 40, 3)).isEqualTo(1.75);
    assertThat(value(basis, LifeFunction.P, 40 + 1.0 / 3, 5.0 / 3 + 1e-10)).isPositive();
    Status joint = Status.joint(Status.aged(40), Status.aged(100).on(Models.table()));
    assertThat(lazy.value(LifeFunction.P, joint, 30, Options.NONE)).isZero();
    assertThat(asked).containsExactly(40.0, 41.0);
    assertRefused(() -> value(basis, LifeFunction.A, 40, 3), "at age 42 is -5");
  }

  @Test
  void endlessLawsConvergeOrSaySo() {
    Basis basis = basis(mortality().force(x -> 0.02), 0);
    assertRelative(value(basis, LifeFunction.COMPLETE_EXPECTATION, 30, LIFE), 50, 1e-12);
    assertRelative(
        value(basis, LifeFunction.CURTATE_EXPECTATION, 30, LIFE), 1 / Math.expm1(0.02), 1e-12);
    Basis negative = basis.withInterest(Interest.constant(-0.03));
    assertRefused(() -> value(negative, LifeFunction.ANNUITY_DUE, 30, LIFE), "does not converge");
    assertRefused(() -> value(negative, LifeFunction.A_BAR, 30, LIFE), "does not converge");
  }

  @Test
  void valuesStayAccurateWhereTheColumnsUnderflow() {
    Basis basis = basis(Models.standardUltimate(), 0.05);
    assertThat(value(basis, LifeFunction.D, 150, LIFE)).isZero();
    assertRelative(
        value(basis, LifeFunction.ANNUITY_IMMEDIATE, 150, LIFE),
        Models.makehamSurvival(150, 1) / 1.05,
        1e-12);
    Basis steep = basis(mortality().force(x -> 5000), 0.05);
    assertRelative(
        value(steep, LifeFunction.ANNUITY_CONTINUOUS, 40, LIFE),
        1 / (5000 + Math.log(1.05)),
        1e-10);
  }

  @Test
  void rulesThatJumpAtARateOfOne() {
    for (FractionalRule rule : List.of(Models.BALDUCCI, Models.CONSTANT_FORCE)) {
      Basis basis = basis(Models.table(), 0.05).withRule(rule);
      assertThat(value(basis, LifeFunction.A_BAR, 100, LIFE)).isEqualTo(1);
      assertThat(value(basis, LifeFunction.ANNUITY_CONTINUOUS, 100, LIFE)).isZero();
      assertRelative(
          basis.value(LifeFunction.A, Status.aged(100), LIFE, mthly(12, Method.EXACT)),
          Math.pow(1.05, -1.0 / 12),
          1e-14);
      assertRefused(() -> value(basis, LifeFunction.MU, 100, LIFE), "not finite");
      assertRefused(() -> value(basis, LifeFunction.A, 100.5, LIFE), "nobody is alive");
    }
  }

  @Test
  void theForceComesFromTheRule() {
    for (double q : new double[] {0.0002, 0.02, 0.6, 0.99}) {
      Basis basis = basis(mortality().rates(x -> q), 0.05);
      for (double s : new double[] {0, 0.3, 0.98, 0.9999}) {
        assertForce(basis, Models.UDD, s, q / (1 - s * q));
        assertForce(basis, Models.CONSTANT_FORCE, s, -Math.log1p(-q));
        assertForce(basis, Models.BALDUCCI, s, q / (1 - q + s * q));
        assertForce(
            basis,
            FractionalRule.of("convex", (t, rate, i) -> 1 - rate * Math.pow(t, 1.1)),
            s,
            1.1 * q * Math.pow(s, 0.1) / (1 - q * Math.pow(s, 1.1)));
      }
    }
  }

  @Test
  void theForceIsRightOnEitherSideOfAKinkInTheRule() {
    Basis basis = basis(mortality().rates(x -> 0.1), 0.05);
    FractionalRule kinked =
        FractionalRule.of("kinked", (s, q, i) -> 1 - q * Math.min(1.5 * s, 0.5 + 0.5 * s));
    for (double s : new double[] {0.3, 0.49, 0.4999, 0.49999, 0.4999999}) {
      assertForce(basis, kinked, s, 0.15 / (1 - 0.15 * s));
    }
    assertForce(basis, kinked, 0.5, 0.05 / 0.925);
  }

  private static void assertForce(Basis basis, FractionalRule rule, double s, double expected) {
    assertRelative(value(basis.withRule(rule), LifeFunction.MU, 40 + s, LIFE), expected, 1e-8);
  }

  @Test
  void aNegativeMonthWarnsOnceAndIsKept() {
    Basis basis = basis(watched.rates(x -> 0.0003), 0.05).withRule(Models.LINEAR_D);
    assertThat(value(basis, LifeFunction.Q, 30, 1)).isEqualTo(0.0003);
    assertThat(warnings).isEmpty();
    assertThat(value(basis, LifeFunction.Q, 30, 1.0 / 12)).isNegative();
    assertThat(value(basis, LifeFunction.P, 31, 1.0 / 12)).isGreaterThan(1);
    assertThat(warnings).singleElement().asString().contains("negative death rate");
  }

  @Test
  void aTermMayEndInsideAYear() {
    Basis basis = basis(mortality().rates(x -> 0), 0.1);
    assertRelative(value(basis, LifeFunction.ANNUITY_DUE, 40, 1.5), 1 + 1 / 1.1, 1e-15);
    assertRelative(value(basis, LifeFunction.ANNUITY_DUE, 40, 1 + 1e-10), 1, 0);
    assertRelative(value(basis, LifeFunction.ANNUITY_IMMEDIATE, 40, 1.5), 1 / 1.1, 1e-15);
    assertRelative(
        value(basis(Models.table(), 0.1), LifeFunction.A1, 100, 0.5), 0.5 / Math.sqrt(1.1), 1e-15);
  }

  @Test
  void senselessQuestionsAreRefused() {
    Basis basis = basis(Models.table(), 0.05);
    Status life = Status.aged(40);
    assertRefused(() -> basis.withRule(FractionalRule.of("r", (s, q, i) -> 1)), "must give 1 - q");
    assertRefused(() -> basis.withRule(FractionalRule.of("r", (s, q, i) -> 1 - q)), "must give 1");
    assertRefused(
        () -> value(basis.withRule(FractionalRule.EXACT), LifeFunction.P, 40, 0.5),
        "needs a force");
    assertRefused(() -> value(basis, LifeFunction.A, 40, -1), "cannot be negative");
    assertRefused(() -> value(basis, LifeFunction.E, 40, LIFE), "needs a term");
    assertRefused(() -> value(basis, LifeFunction.D, 40, 5), "does not take a term");
    assertRefused(() -> basis.value(LifeFunction.A_BAR, life, 5, mthly(12, Method.EXACT)), "`m`");
    assertRefused(
        () -> basis.value(LifeFunction.Q, life, 5, Options.of(1, 0, 2, Method.EXACT)), "`moment`");
    assertRefused(() -> Options.of(2.5, 0, 1, Method.EXACT), "whole number");
    assertRefused(() -> Interest.constant(-1), "above -100%");
    assertRefused(() -> Models.table().value(LifeFunction.A, life, 5, Options.NONE), "interest");
    assertRefused(
        () -> mortality().rates(x -> 2.5).value(LifeFunction.Q, life, 1, Options.NONE), "0..1");
    Basis varying = basis.withInterest(Interest.byPolicyYear(t -> 0.01));
    assertRefused(() -> varying.value(LifeFunction.V), "no single value");
    assertRefused(() -> value(varying, LifeFunction.N, 40, LIFE), "age at issue");
  }
}
