package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static vitae.life.Models.LIFE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Guarantees, growth, moments and the order of deaths, in random combinations. Each expected value
 * is a sum over the quarters in which the lives may die, of the power of what is then paid.
 */
class BenefitOptionsTest {
  private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(6);
  private static final double QUARTER = 0.25;

  /** A status, with its survival function written out. */
  private record Lives(Status status, DoubleUnaryOperator survival) {
    double p(double t) {
      return survival.applyAsDouble(t);
    }

    /** By a five-point difference, which stays inside a quarter at Gauss's points. */
    double density(double t) {
      double h = 1e-3;
      return (8 * (p(t - h) - p(t + h)) - (p(t - 2 * h) - p(t + 2 * h))) / (12 * h);
    }
  }

  /** One random contract. Every time in it is a whole number of quarters. */
  private static final class Contract {
    final Random random;
    final double duration;
    final DoubleUnaryOperator rateInYear;
    final Basis basis;
    final Lives lives;
    final Lives other;
    final double term;
    final double defer;
    final int moment;
    final double growth;
    final double[] discounts = new double[200];

    Contract(int seed) {
      random = new Random(seed * 7919L);
      duration = pick(0, 0.5, 1, 3);
      double level = pick(0, 0.05, -0.01);
      boolean varies = random.nextInt(3) == 0;
      rateInYear = year -> varies ? 0.02 + 0.01 * (year % 3) : level;
      Interest interest = varies ? Interest.byPolicyYear(rateInYear) : Interest.constant(level);
      basis = new Basis(Models.standardUltimate(), interest, FractionalRule.DEFAULT);
      lives = lives();
      other = life();
      term = pick(3, 4.25, 7.5);
      defer = pick(0, 0, 2, 0.75);
      moment = (int) pick(1, 1, 2, 3);
      growth = pick(0, 0.05, -0.02);
      discounts[0] = 1;
      for (int k = 1; k < discounts.length; k++) {
        discounts[k] = discounts[k - 1] * Math.exp(-delta((k - 1) * QUARTER) * QUARTER);
      }
    }

    double pick(double... choices) {
      return choices[random.nextInt(choices.length)];
    }

    /** On Makeham's law, on its select form, or on a table with uniform deaths. */
    Lives life() {
      double x = pick(70, 83, 91);
      int kind = random.nextInt(3);
      if (kind == 0) {
        double age = x + 0.25;
        return new Lives(
            new Status.Life(age, duration, false, null),
            t -> Models.makehamSurvival(age + duration, t));
      }
      DoubleUnaryOperator sinceIssue = kind == 1 ? t -> select(x, t) : t -> tabular(x, t);
      Mortality own = kind == 1 ? Models.standardSelect() : Models.table();
      return new Lives(
          new Status.Life(x, duration, kind == 1, own),
          t -> sinceIssue.applyAsDouble(duration + t) / sinceIssue.applyAsDouble(duration));
    }

    Lives lives() {
      Lives x = life();
      Lives y = life();
      Lives z = life();
      return switch (random.nextInt(5)) {
        case 0 -> new Lives(Status.joint(x.status, y.status), t -> x.p(t) * y.p(t));
        case 1 ->
            new Lives(
                Status.lastSurvivor(x.status, y.status), t -> 1 - (1 - x.p(t)) * (1 - y.p(t)));
        case 2 ->
            new Lives(
                new Status.AtLeast(2, List.of(x.status, y.status, z.status)),
                t -> {
                  double a = x.p(t);
                  double b = y.p(t);
                  double c = z.p(t);
                  return a * b + a * c + b * c - 2 * a * b * c;
                });
        default -> x;
      };
    }

    double delta(double t) {
      return Math.log1p(rateInYear.applyAsDouble(Math.floor(duration + t) + 1));
    }

    double v(double t) {
      int k = (int) (t / QUARTER);
      return discounts[k] * Math.exp(-delta(t) * (t - k * QUARTER));
    }

    /** The yearly amount just after t. */
    double amount(LifeFunction function, double t) {
      double years = Math.floor(t - defer);
      double step =
          function.symbol().startsWith("I")
              ? years + 1
              : function.symbol().startsWith("D") ? Math.ceil(term) - years : 1;
      return step * Math.pow(1 + growth, years);
    }

    void check(LifeFunction function, int m, double certain, Options.Order order, double expected) {
      Options options = new Options(m, defer, moment, Method.EXACT, certain, growth, order);
      assertThat(basis.value(function, lives.status, term, options))
          .as("%s of %s for %s with %s", function.symbol(), lives.status, term, options)
          .isCloseTo(expected, within(2e-8 * expected + 1e-12));
    }
  }

  private static double select(double x, double t) {
    double s = Math.min(t, 2);
    double a = Math.log(1 / 0.9);
    double b = Math.log(1.124 / 0.9);
    double hazard =
        0.81
            * (0.00022 * Math.expm1(a * s) / a
                + 2.7e-6 * Math.pow(1.124, x) * Math.expm1(b * s) / b);
    return Math.exp(-hazard) * Models.makehamSurvival(x + s, t - s);
  }

  private static double tabular(double x, double t) {
    double alive = 1;
    for (int k = 0; k < t && alive > 0; k++) {
      alive *= 1 - Math.min(1, t - k) * Models.tableRate(x + k);
    }
    return alive;
  }

  /** Integrates quarter by quarter. */
  private static double integral(DoubleUnaryOperator f, double from, double to) {
    double sum = 0;
    for (double a = from; a < to; ) {
      double b = Math.min(to, (Math.floor(a / QUARTER) + 1) * QUARTER);
      double middle = (a + b) / 2;
      double half = (b - a) / 2;
      sum += half * GAUSS.integrate(u -> f.applyAsDouble(middle + half * u));
      a = b;
    }
    return sum;
  }

  private static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  private static LifeFunction oneOf(Contract c, String symbols) {
    String[] all = symbols.split(" ");
    String symbol = all[c.random.nextInt(all.length)];
    return Stream.of(LifeFunction.values())
        .filter(function -> function.symbol().equals(symbol))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void periodicAnnuities(int seed) {
    Contract c = new Contract(seed);
    LifeFunction function = oneOf(c, "ä a Iä Ia Dä Da");
    int m = (int) c.pick(1, 2, 4);
    boolean reversion = seed % 3 == 0;
    double certain = reversion ? 0 : c.pick(0, 2, 1.25, 10);
    double lag = function.symbol().endsWith("ä") ? 0 : 1.0 / m;
    // Each payment's date, its present value, and the date to which the annuitant must live for it.
    List<double[]> payments = new ArrayList<>();
    for (double t = 0; lag == 0 ? t < c.term : t + lag <= c.term; t += 1.0 / m) {
      double date = c.defer + t + lag;
      boolean guaranteed = lag == 0 ? t < certain : t + lag <= certain;
      double value = c.amount(function, c.defer + t) / m * c.v(date);
      payments.add(new double[] {date, value, guaranteed ? c.defer : date});
    }
    double expected = 0;
    for (int first = 0; first < (reversion ? payments.size() : 1); first++) {
      double before = first == 0 ? 1 : c.other.p(payments.get(first - 1)[0]);
      double starts = reversion ? before - c.other.p(payments.get(first)[0]) : 1;
      double paid = 0;
      for (int last = first; last < payments.size(); last++) {
        paid += payments.get(last)[1];
        double beyond = last + 1 < payments.size() ? c.lives.p(payments.get(last + 1)[2]) : 0;
        expected += starts * (c.lives.p(payments.get(last)[2]) - beyond) * Math.pow(paid, c.moment);
      }
    }
    c.check(
        function,
        m,
        certain,
        reversion ? new Options.Order(c.other.status, false) : null,
        expected);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void continuousAnnuities(int seed) {
    Contract c = new Contract(seed);
    LifeFunction function = oneOf(c, "abar Iabar Dabar");
    boolean reversion = seed % 4 == 0;
    double certain = reversion ? 0 : c.pick(0, 2, 1.25);
    double end = c.defer + c.term;
    DoubleUnaryOperator rate = t -> c.amount(function, t) * c.v(t);
    double[] byQuarter = new double[(int) (end / QUARTER) + 1];
    for (int k = (int) (c.defer / QUARTER) + 1; k < byQuarter.length; k++) {
      byQuarter[k] = byQuarter[k - 1] + integral(rate, (k - 1) * QUARTER, k * QUARTER);
    }
    DoubleUnaryOperator paidTo =
        t -> byQuarter[(int) (t / QUARTER)] + integral(rate, Math.floor(t / QUARTER) * QUARTER, t);
    // The mean of the power of what is paid, if the annuitant's payments stop at t.
    DoubleUnaryOperator stopping =
        t -> {
          double all = paidTo.applyAsDouble(Math.max(t, c.defer + certain));
          if (!reversion) {
            return Math.pow(all, c.moment);
          }
          return (1 - c.other.p(c.defer)) * Math.pow(all, c.moment)
              + integral(
                  u -> c.other.density(u) * Math.pow(all - paidTo.applyAsDouble(u), c.moment),
                  c.defer,
                  t);
        };
    double expected =
        integral(t -> c.lives.density(t) * stopping.applyAsDouble(t), c.defer, end)
            + c.lives.p(end) * stopping.applyAsDouble(end);
    c.check(
        function,
        1,
        certain,
        reversion ? new Options.Order(c.other.status, false) : null,
        expected);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void insurances(int seed) {
    Contract c = new Contract(seed);
    int order = seed % 3;
    LifeFunction function =
        oneOf(c, "A1 IA1 DA1 A1bar IA1bar DA1bar" + (order == 0 ? " A IA Abar IAbar" : ""));
    boolean atOnce = function.symbol().endsWith("bar");
    int m = atOnce ? 1 : (int) c.pick(1, 2, 4);
    double end = c.defer + c.term;
    double expected =
        integral(
            t -> {
              double date = atOnce ? t : Math.min(end, c.defer + Math.ceil((t - c.defer) * m) / m);
              double allowed = order == 0 ? 1 : order == 1 ? c.other.p(t) : 1 - c.other.p(t);
              return c.lives.density(t)
                  * allowed
                  * Math.pow(c.amount(function, t) * c.v(date), c.moment);
            },
            c.defer,
            end);
    if (!function.symbol().contains("1")) {
      expected += c.lives.p(end) * Math.pow(c.amount(function, end - 0.1) * c.v(end), c.moment);
    }
    c.check(
        function,
        m,
        0,
        order == 0 ? null : new Options.Order(c.other.status, order == 1),
        expected);
  }

  private static Options ordered(Status other, boolean before) {
    return Options.NONE.with(0, 0, new Options.Order(other, before));
  }

  /** Under a constant force or Balducci's rule, all who reach the table's last age die at once. */
  @Test
  void theOrdersOfDeathAddUpUnderEveryRule() {
    for (FractionalRule rule : Models.RULES) {
      Basis basis = new Basis(Models.table(), Interest.constant(0.04), rule);
      for (double age : new double[] {85, 90, 92.5}) {
        Status x = Status.aged(90);
        Status y = Status.aged(age);
        for (LifeFunction function : List.of(LifeFunction.A, LifeFunction.A_BAR)) {
          double first = basis.value(function, x, LIFE, ordered(y, true));
          assertThat(first + basis.value(function, x, LIFE, ordered(y, false)))
              .isCloseTo(basis.value(function, x, LIFE, Options.NONE), within(1e-9));
          assertThat(first + basis.value(function, y, LIFE, ordered(x, true)))
              .isCloseTo(
                  basis.value(function, Status.joint(x, y), LIFE, Options.NONE), within(1e-9));
        }
      }
    }
  }

  /** Discount and growth are each out of range long before these lives are gone. */
  @Test
  void growthAtTheRateOfInterestLeavesTheExpectationOfLife() {
    Basis basis = Models.basis(Models.mortality().rates(x -> 0.004), 0.2);
    Options growing = Options.NONE.with(0, 0.2, null);
    Models.assertRelative(
        basis.value(LifeFunction.ANNUITY_DUE, Status.aged(40), LIFE, growing), 1 / 0.004, 1e-10);
  }

  @Test
  void growthThatOutrunsInterestAndDeathsIsRefused() {
    Basis basis = Models.basis(Models.mortality().rates(x -> 0.01), 0.02);
    Options growing = Options.NONE.with(0, 0.05, null);
    assertThatThrownBy(() -> basis.value(LifeFunction.ANNUITY_DUE, Status.aged(40), LIFE, growing))
        .hasMessageContaining("does not converge");
  }
}
