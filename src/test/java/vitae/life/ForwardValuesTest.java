package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static vitae.life.UnitPayment.NOTHING;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.life.MarkovModel.Transition;
import vitae.life.StateContract.Dates;
import vitae.life.StateContract.Kind;
import vitae.life.StateContract.Rates;

/** The forward equations against the renewal equations, which are solved backward. */
class ForwardValuesTest {
  private static final int SICK = 1;
  private static final Rates LEVEL = new Rates(0.04, null, 0);
  private static final MarkovModel BANDED =
      model((x, z) -> (below(z, 4 / 52.0) ? 6 : below(z, 1) ? 1.5 : 0.3) * Math.pow(0.98, x - 40));

  /** Recovery jumps at each birthday, and by the whole age at which the sickness began. */
  private static final DoubleBinaryOperator TABLED_RECOVERY =
      (x, z) ->
          (below(z, 4 / 52.0) ? 6 : below(z, 1) ? 1.5 : 0.3) * Math.pow(0.9, Math.floor(x) % 3)
              + Math.floor(x - z + 1e-12) / 500;

  private static final MarkovModel TABLED = model(TABLED_RECOVERY);

  private static MarkovModel model(DoubleBinaryOperator recovery) {
    return new MarkovModel(
        "health",
        List.of("healthy", "sick", "dead"),
        List.of(
            new Transition(0, 1, x -> 0.03 + 4e-5 * Math.pow(1.12, x)),
            Transition.withDuration(1, 0, recovery),
            new Transition(0, 2, x -> 2.7e-6 * Math.pow(1.124, x)),
            Transition.withDuration(1, 2, (x, z) -> 0.02 + 0.1 * Math.exp(-2 * z))),
        thrown -> false);
  }

  /** A comparison that is reported, as a formula's is. */
  private static boolean below(double left, double right) {
    Conditions conditions = Conditions.current();
    if (conditions != null) {
      conditions.less(left, right);
    }
    return left < right;
  }

  private static StateContract contract(
      Kind kind, double age, double defer, double end, int m, Rates rates, double waiting) {
    double start = age + defer;
    double last = m == 0 ? end : start + Math.floor((end - start + 1e-9) * m) / m;
    Dates dates =
        new Dates(
            defer == 0 ? Double.NEGATIVE_INFINITY : StateContract.canonical(start),
            end,
            m,
            StateContract.canonical(last));
    Thiele.Payment sick = new UnitPayment(List.of(SICK));
    Thiele.Payment rising = (state, y) -> state == SICK ? (below(y, age + 1.4) ? 1 : y / 40) : 0;
    Thiele.Payment deaths = new UnitPayment(List.of(2, 3));
    List<Double> maturity = List.of(0.0, 1.0, 0.5);
    return switch (kind) {
      case ANNUITY, ANNUITY_DUE ->
          new StateContract(kind, dates, rates, waiting, sick, NOTHING, NOTHING, List.of());
      case INSURANCE ->
          new StateContract(kind, dates, rates, 0, NOTHING, NOTHING, deaths, List.of());
      case ENDOWMENT ->
          new StateContract(kind, dates, rates, waiting, NOTHING, NOTHING, NOTHING, maturity);
      case RESERVE ->
          new StateContract(
              kind, dates, rates, waiting, rising, new UnitPayment(List.of(0)), deaths, maturity);
    };
  }

  @ParameterizedTest
  @CsvSource({
    // kind, state, age, since, defer, end, m, waiting, whether interest varies
    "ANNUITY,     0, 57.31,  0,     0,   60,    12, 0.0769230769230769, false",
    "ANNUITY,     1, 58,     0,     0,   60,    12, 0.25, false",
    "ANNUITY,     1, 59.999, 0.25,  0,   60,    0,  0.25, false",
    "ANNUITY,     1, 49.9,   0.037, 0,   53,    0,  0.5,  true",
    "ANNUITY_DUE, 1, 50,     0.25,  0.7, 52.7,  4,  0.5,  true",
    "ANNUITY_DUE, 0, 0.4,    0,     0,   3,     2,  0,    false",
    "INSURANCE,   1, 44.4,   3,     0.3, 47.1,  4,  0,    true",
    "INSURANCE,   0, 70.2,   0,     0,   82,    0,  0,    false",
    "ENDOWMENT,   1, 40,     0.5,   0,   40.5,  0,  1,    false",
    "ENDOWMENT,   0, 35.5,   0,     0,   48.25, 0,  0.1,  false",
    "RESERVE,     1, 61.77,  0.613, 0,   65,    12, 1,    false",
    "RESERVE,     0, 60.2,   0,     0,   63.3,  0,  0.25, true",
  })
  void agreesWithTheRenewalEquations(
      Kind kind,
      int state,
      double age,
      double since,
      double defer,
      double end,
      int m,
      double waiting,
      boolean varies) {
    Rates rates =
        varies ? Rates.of(Interest.byPolicyYear(t -> t / 50), Status.aged(age), age) : LEVEL;
    StateContract contract = contract(kind, age, defer, end, m, rates, waiting);
    for (MarkovModel model : List.of(BANDED, TABLED)) {
      assertThat(model.forwardValues().value(contract, state, age, since))
          .isCloseTo(new RenewalEquations(model, contract).value(state, age, since), within(1e-8));
    }
  }

  @ParameterizedTest
  @CsvSource({
    // kind, state, age, since, defer, end, m, waiting
    "ANNUITY,     0, 57.31, 0,    0,   60,   12, 0.0769230769230769",
    "ANNUITY,     1, 58,    0,    0,   60,   12, 0.25",
    "ANNUITY,     1, 57.5,  0.75, 0,   60,   4,  1.5",
    "ANNUITY_DUE, 1, 50,    0.25, 0.2, 52.7, 4,  0.5",
    "ANNUITY_DUE, 1, 50.1,  0.1,  0,   50.6, 12, 2",
    "ENDOWMENT,   1, 40,    0.5,  0,   40.5, 0,  1",
    "ENDOWMENT,   0, 35.5,  0,    0,   38.2, 0,  0.7",
  })
  void incomeAfterWaitingOnRatesByAgeAgreesToo(
      Kind kind,
      int state,
      double age,
      double since,
      double defer,
      double end,
      int m,
      double wait) {
    MarkovModel tabled =
        new MarkovModel(
            "health",
            BANDED.names(),
            List.of(
                new Transition(0, 1, x -> Math.floor(x) / 400),
                new Transition(1, 0, x -> 100 / Math.floor(x)),
                new Transition(0, 2, x -> 0.01),
                new Transition(1, 2, x -> 0.03)),
            thrown -> false);
    Rates rates = Rates.of(Interest.byPolicyYear(t -> t / 50), Status.aged(age), age);
    StateContract contract = contract(kind, age, defer, end, m, rates, wait);
    assertThat(IncomeAfterWaiting.suits(tabled, contract, age)).isTrue();
    assertThat(new IncomeAfterWaiting(tabled, contract).value(state, age, since))
        .isCloseTo(new RenewalEquations(tabled, contract).value(state, age, since), within(1e-8));
  }

  @Test
  void aValueDoesNotDependOnWhatIsHeld() {
    StateContract contract = contract(Kind.RESERVE, 50.3, 0, 60, 12, LEVEL, 0.25);
    for (DoubleBinaryOperator recovery :
        List.of((x, z) -> 0.15 + 6 * Math.exp(-3 * z), TABLED_RECOVERY)) {
      MarkovModel used = model(recovery);
      used.forwardValues().value(contract, SICK, 50.3, 0.25);
      used.forwardValues().value(contract, 0, 57.3, 0);
      assertThat(used.forwardValues().value(contract, SICK, 57.3, 0.25))
          .isFinite()
          .isEqualTo(model(recovery).forwardValues().value(contract, SICK, 57.3, 0.25));
    }
  }

  @Test
  void aValueDoesNotDependOnWorkThatWasStopped() {
    StateContract contract = contract(Kind.ANNUITY, 53.3, 0, 60, 12, LEVEL, 0.25);
    int[] readings = new int[1];
    int[] limit = {-1};
    DoubleBinaryOperator limited =
        (x, z) -> {
          if (++readings[0] == limit[0]) {
            throw new IllegalStateException("too many steps");
          }
          return TABLED_RECOVERY.applyAsDouble(x, z);
        };
    double whole = model(limited).forwardValues().value(contract, SICK, 53.3, 0.25);
    int all = readings[0];
    for (int twentieths = 10; twentieths < 20; twentieths += 3) {
      MarkovModel stopped = model(limited);
      readings[0] = 0;
      limit[0] = all * twentieths / 20;
      assertThatIllegalStateException()
          .isThrownBy(() -> stopped.forwardValues().value(contract, SICK, 53.3, 0.25));
      assertThat(stopped.forwardValues().value(contract, SICK, 53.3, 0.25)).isEqualTo(whole);
    }
  }

  @Test
  void declinesJumpsThatItWasNotLookingFor() {
    StateContract contract = contract(Kind.ANNUITY, 70.3, 0, 76, 12, LEVEL, 0.25);
    List<DoubleBinaryOperator> recoveries =
        List.of(
            (x, z) -> between(x, 75.2, 75.21) ? 3 : 1,
            (x, z) -> between(x - z, 72.4, 72.401) ? 3 : 1,
            (x, z) -> !below(x - z, 72) && between(z, 0.299, 0.3) ? 3 : 1,
            (x, z) -> between(x, 74.8, 74.82) && between(z, 3.7, 3.72) ? 3 : 1,
            (x, z) ->
                between(x, 70, 80) && between(z, 3.7, 3.72) && between(x, 74.8, 74.82) ? 3 : 1,
            (x, z) -> Math.pow(0.999, Math.floor(x + 0.004)),
            (x, z) -> 0.5 / Math.sqrt(z));
    for (DoubleBinaryOperator recovery : recoveries) {
      MarkovModel tabled = model((x, z) -> recovery.applyAsDouble(x, z) + Math.floor(x) / 100);
      assertThat(tabled.forwardValues().value(contract, 0, 70.3, 0)).isNaN();
    }
  }

  @Test
  void theSolutionsThatAgesShareDeclineForcesThatAreNotSmoothInAge() {
    List<DoubleBinaryOperator> recoveries =
        List.of(
            (x, z) -> Math.pow(0.999, Math.floor(x)),
            (x, z) -> Math.pow(0.999, Math.floor(x - z)),
            (x, z) -> between(x, 55.2, 55.21) ? 3 : 1,
            (x, z) -> !below(x - z, 45) && between(z, 0.299, 0.3) ? 3 : 1,
            (x, z) -> 0.5 / Math.sqrt(z));
    for (DoubleBinaryOperator recovery : recoveries) {
      MarkovModel model = model(recovery);
      SpellKernels kernels = new SpellKernels(model);
      SpellFamily present = new SpellFamily(model, 0, new AgeRange(50, 55), 0, kernels.breaks());
      ForwardEquations solution = new ForwardEquations(model, kernels, 0, 0, present);
      assertThat(solution.probability(SICK, 0.25).reaches(9.7)).isFalse();
    }
  }

  @Test
  void followsALifeThroughTheLastYearOfATableOnlyIfFewReachIt() {
    DoubleUnaryOperator dying = x -> x < 104 ? Math.floor(x) / 200 : 1 / (105 - x);
    MarkovModel closed =
        new MarkovModel(
            "care",
            BANDED.names(),
            List.of(
                new Transition(0, 1, x -> 0.3),
                Transition.withDuration(1, 0, (x, z) -> below(z, 0.25) ? 2 : 0.5),
                new Transition(0, 2, dying),
                new Transition(1, 2, dying)),
            thrown -> false);
    StateContract deaths = contract(Kind.INSURANCE, 85.3, 0, 110, 0, new Rates(0, null, 0), 0);
    assertThat(closed.forwardValues().value(deaths, 0, 85.3, 0)).isCloseTo(1, within(1e-8));
    assertThat(closed.forwardValues().value(deaths, 0, 101.3, 0)).isNaN();
  }

  private static boolean between(double value, double low, double high) {
    return below(value, high) && !below(value, low);
  }
}
