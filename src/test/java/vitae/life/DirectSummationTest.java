package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static vitae.life.Models.LIFE;
import static vitae.life.Models.assertRelative;
import static vitae.life.Models.basis;
import static vitae.life.Models.makeham;
import static vitae.life.Models.makehamSurvival;
import static vitae.life.Models.mthly;
import static vitae.life.Models.value;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every function against its definition, summed from survival in closed form. */
class DirectSummationTest {
  /** Lives on the test table under uniform deaths. */
  private static double tableLives(double age) {
    double lives = 100_000;
    for (int x = 20; x < age && x <= 100; x++) {
      lives *= 1 - Math.min(1, age - x) * Models.tableRate(x);
    }
    return lives;
  }

  /** Simpson's rule; every kink in these tests falls on a panel's edge. */
  private static double simpson(DoubleUnaryOperator f, double from, double years) {
    double h = 1.0 / 400;
    double sum = 0;
    for (int k = 0; k < Math.round(years / h); k++) {
      double t = from + k * h;
      sum += f.applyAsDouble(t) + 4 * f.applyAsDouble(t + h / 2) + f.applyAsDouble(t + h);
    }
    return sum * h / 6;
  }

  private static Map<LifeFunction, Double> sums(
      DoubleUnaryOperator p, DoubleUnaryOperator v, double n, int m, double u) {
    Map<LifeFunction, Double> sums = new EnumMap<>(LifeFunction.class);
    for (int k = 0; k < Math.round(n * m); k++) {
      double from = u + (double) k / m;
      double to = from + 1.0 / m;
      int year = k / m + 1;
      double due = v.applyAsDouble(from) * p.applyAsDouble(from) / m;
      double claim = v.applyAsDouble(to) * (p.applyAsDouble(from) - p.applyAsDouble(to));
      double arrears = v.applyAsDouble(to) * p.applyAsDouble(to) / m;
      sums.merge(LifeFunction.ANNUITY_DUE, due, Double::sum);
      sums.merge(LifeFunction.INCREASING_ANNUITY_DUE, year * due, Double::sum);
      sums.merge(LifeFunction.ANNUITY_IMMEDIATE, arrears, Double::sum);
      sums.merge(LifeFunction.A1, claim, Double::sum);
      sums.merge(LifeFunction.IA1, year * claim, Double::sum);
      sums.merge(LifeFunction.DA1, (Math.ceil(n) + 1 - year) * claim, Double::sum);
    }
    double endowment = v.applyAsDouble(u + n) * p.applyAsDouble(u + n);
    sums.put(LifeFunction.A, sums.get(LifeFunction.A1) + endowment);
    sums.put(LifeFunction.IA, sums.get(LifeFunction.IA1) + Math.ceil(n) * endowment);
    if (m == 1) {
      sums.put(LifeFunction.E, endowment);
      sums.put(LifeFunction.Q, p.applyAsDouble(u) - p.applyAsDouble(u + n));
    }
    return sums;
  }

  private static void assertSums(
      Basis basis,
      Status status,
      DoubleUnaryOperator p,
      DoubleUnaryOperator v,
      double n,
      int m,
      double u) {
    sums(p, v, n, m, u)
        .forEach(
            (function, expected) ->
                assertThat(basis.value(function, status, n, new Options(m, u, 1, Method.EXACT)))
                    .as(function.symbol())
                    .isCloseTo(expected, within(2e-12 * expected)));
  }

  @ParameterizedTest
  @CsvSource({
    "40, 20, 1, 0, 0.05", "20, 1, 1, 0, 0", "95, 30, 1, 0, 0.04", "60, 10, 1, 5, -0.01",
    "40.25, 20, 1, 0, 0.05", "50, 10.5, 12, 0, 0.03", "90.5, 20, 4, 2.25, 0.1", "100, 3, 12, 0, 0"
  })
  void oneLife(double x, double n, int m, double u, double i) {
    DoubleUnaryOperator v = t -> Math.pow(1 + i, -t);
    DoubleUnaryOperator onTable = t -> tableLives(x + t) / tableLives(x);
    Basis table = basis(Models.table(), i);
    assertSums(table, Status.aged(x), onTable, v, n, m, u);
    assertSums(table.withRule(Models.UDD), Status.aged(x), onTable, v, n, m, u);
    Basis law = basis(Models.standardUltimate(), i);
    assertSums(law, Status.aged(x), t -> makehamSurvival(x, t), v, n, m, u);
  }

  @ParameterizedTest
  @CsvSource({"1", "12"})
  void severalLives(int m) {
    Basis basis = basis(Models.standardUltimate(), 0.05);
    DoubleUnaryOperator v = t -> Math.pow(1.05, -t);
    DoubleUnaryOperator both = t -> makehamSurvival(60.5, t) * makehamSurvival(70, t);
    DoubleUnaryOperator third = t -> tableLives(85.25 + t) / tableLives(85.25);
    Status joint = Status.joint(Status.aged(60.5), Status.aged(70));
    assertSums(basis, joint, both, v, 30, m, 2);
    assertSums(
        basis,
        Status.lastSurvivor(joint, Status.aged(85.25).on(Models.table())),
        t -> 1 - (1 - both.applyAsDouble(t)) * (1 - third.applyAsDouble(t)),
        v,
        30,
        m,
        2);
    assertRelative(
        basis.value(LifeFunction.MU, joint, LIFE, Options.NONE),
        makeham(60.5) + makeham(70),
        1e-14);
  }

  @ParameterizedTest
  @CsvSource({"3, 1", "3.5, 4"})
  void varyingInterest(double duration, int m) {
    DoubleUnaryOperator v =
        t -> {
          double factor = 1;
          for (int year = 1; year < 40; year++) {
            double part = Math.min(year, duration + t) - Math.max(year - 1, duration);
            factor *= Math.pow(1 + 0.002 * year, -Math.max(0, part));
          }
          return factor;
        };
    Basis byYear =
        basis(Models.standardUltimate(), 0).withInterest(Interest.byPolicyYear(k -> 0.002 * k));
    Basis byAge = byYear.withInterest(Interest.byAge(x -> 0.002 * (x - 49)));
    DoubleUnaryOperator p = t -> makehamSurvival(50 + duration, t);
    assertSums(byYear, Status.selected(50, duration), p, v, 20, m, 1);
    assertSums(byAge, Status.aged(50 + duration), p, v, 20, m, 1);
    assertRelative(
        byAge.value(LifeFunction.ANNUITY_CONTINUOUS, Status.aged(50 + duration), 9, Options.NONE),
        simpson(t -> v.applyAsDouble(t) * p.applyAsDouble(t), 0, 9),
        1e-12);
    assertThat(value(byYear, LifeFunction.I, 70, LIFE)).isEqualTo(0.002);
    assertRelative(
        value(byAge, LifeFunction.D, 61, LIFE) / value(byAge, LifeFunction.D, 55, LIFE),
        value(byAge, LifeFunction.E, 55, 6),
        1e-13);
  }

  @ParameterizedTest
  @CsvSource({"40, 20, 0", "65.25, 12.5, 3"})
  void continuousValuesAndSecondMoments(double x, double n, double u) {
    Basis basis = basis(Models.standardUltimate(), 0.05);
    Status life = Status.aged(x);
    Options deferred = new Options(1, u, 1, Method.EXACT);
    assertRelative(
        basis.value(LifeFunction.ANNUITY_CONTINUOUS, life, n, deferred),
        simpson(t -> Math.pow(1.05, -t) * makehamSurvival(x, t), u, n),
        1e-12);
    assertRelative(
        basis.value(LifeFunction.COMPLETE_EXPECTATION, life, n, deferred),
        simpson(t -> makehamSurvival(x, t), u, n),
        1e-12);
    for (int moment = 1; moment <= 2; moment++) {
      double v = Math.pow(1.05, -moment);
      Options options = new Options(1, u, moment, Method.EXACT);
      double claims = simpson(t -> Math.pow(v, t) * makehamSurvival(x, t) * makeham(x + t), u, n);
      assertRelative(basis.value(LifeFunction.A1_BAR, life, n, options), claims, 1e-12);
      assertRelative(
          basis.value(LifeFunction.A_BAR, life, n, options),
          claims + Math.pow(v, u + n) * makehamSurvival(x, u + n),
          1e-12);
    }
  }

  @Test
  void theSecondMomentSquaresAnIncreasingBenefit() {
    double expected = 0;
    for (int k = 1; k <= 61; k++) {
      expected += Math.pow(k / Math.pow(1.05, k), 2) * (tableLives(39 + k) - tableLives(40 + k));
    }
    assertRelative(
        basis(Models.table(), 0.05)
            .value(LifeFunction.IA, Status.aged(40), LIFE, new Options(1, 0, 2, Method.EXACT)),
        expected / tableLives(40),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource({"20", "64", "100"})
  void columns(int x) {
    Basis basis = basis(Models.table(), 0.04);
    Map<LifeFunction, Double> sums = new EnumMap<>(LifeFunction.class);
    double monthly = 0;
    for (int y = x; y <= 100; y++) {
      double d = tableLives(y) * Math.pow(1.04, -y);
      double c = d * Models.tableRate(y) / 1.04;
      sums.putIfAbsent(LifeFunction.L, tableLives(y));
      sums.putIfAbsent(LifeFunction.D, d);
      sums.putIfAbsent(LifeFunction.C, c);
      sums.merge(LifeFunction.N, d, Double::sum);
      sums.merge(LifeFunction.M, c, Double::sum);
      sums.merge(LifeFunction.S, (y - x + 1) * d, Double::sum);
      sums.merge(LifeFunction.R, (y - x + 1) * c, Double::sum);
      sums.merge(LifeFunction.M_BAR, c * 0.04 / Math.log(1.04), Double::sum);
      sums.merge(LifeFunction.CURTATE_EXPECTATION, tableLives(y + 1) / tableLives(x), Double::sum);
      for (int k = 0; k < 12; k++) {
        monthly += tableLives(y + k / 12.0) * Math.pow(1.04, -y - k / 12.0) / 12;
      }
    }
    sums.put(LifeFunction.N_BAR, simpson(y -> tableLives(y) * Math.pow(1.04, -y), x, 101 - x));
    sums.forEach((function, sum) -> assertRelative(value(basis, function, x, LIFE), sum, 1e-12));
    assertRelative(
        basis.value(LifeFunction.N, Status.aged(x), LIFE, mthly(12, Method.EXACT)), monthly, 1e-12);
    assertRelative(
        value(basis, LifeFunction.D, x + 0.5, LIFE),
        tableLives(x + 0.5) * Math.pow(1.04, -x - 0.5),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource({"0.05", "0", "0.00001"})
  void theUddMethodIsExactUnderUniformDeaths(double i) {
    Basis basis = basis(Models.table(), i);
    for (LifeFunction function : LifeFunction.values()) {
      if (function.takesMethod(Method.UDD)) {
        int m = function.takesM() ? 12 : 1;
        double term = function.takesTerm() ? 15 : LIFE;
        double defer = function.takesDefer() ? 3 : 0;
        int moment = function.takesMoment() && !function.isAnnuity() ? 2 : 1;
        Status life = Status.aged(60);
        assertRelative(
            basis.value(function, life, term, new Options(m, defer, moment, Method.UDD)),
            basis.value(function, life, term, new Options(m, defer, moment, Method.EXACT)),
            1e-12);
      }
    }
  }

  @Test
  void woolhouseAndClaimsAcceleration() {
    Basis basis = basis(Models.standardUltimate(), 0.05);
    Status life = Status.aged(60);
    double delta = Math.log(1.05);
    double e = makehamSurvival(60, 10) * Math.pow(1.05, -10);
    double two = value(basis, LifeFunction.ANNUITY_DUE, 60, 10) - 11.0 / 24 * (1 - e);
    assertRelative(
        basis.value(LifeFunction.ANNUITY_DUE, life, 10, mthly(12, Method.WOOLHOUSE2)), two, 1e-13);
    assertRelative(
        basis.value(LifeFunction.ANNUITY_DUE, life, 10, mthly(12, Method.WOOLHOUSE)),
        two - 143.0 / 1728 * (delta + makeham(60) - e * (delta + makeham(70))),
        1e-13);
    assertRelative(
        basis.value(LifeFunction.A, life, 10, mthly(12, Method.CLAIMS_ACCELERATION)),
        Math.pow(1.05, 11.0 / 24) * value(basis, LifeFunction.A1, 60, 10) + e,
        1e-13);
    double d = value(basis, LifeFunction.D, 60, LIFE);
    double nbar = value(basis, LifeFunction.N, 60, LIFE) - d * (0.5 + (delta + makeham(60)) / 12);
    Options woolhouse = mthly(1, Method.WOOLHOUSE);
    assertRelative(basis.value(LifeFunction.N_BAR, life, LIFE, woolhouse), nbar, 1e-13);
    assertRelative(basis.value(LifeFunction.M_BAR, life, LIFE, woolhouse), d - delta * nbar, 1e-13);
  }
}
