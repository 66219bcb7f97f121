package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import vitae.life.Decrements.Assumption;
import vitae.life.Decrements.Cause;
import vitae.life.Decrements.Given;
import vitae.life.Decrements.Timing;

/** Values on a decrement table by policy year, against the sum payment by payment. */
class DecrementRecursionTest {
  private static final List<LifeFunction> FUNCTIONS =
      List.of(
          LifeFunction.ANNUITY_DUE,
          LifeFunction.ANNUITY_IMMEDIATE,
          LifeFunction.ANNUITY_CONTINUOUS,
          LifeFunction.A1,
          LifeFunction.A1_BAR,
          LifeFunction.A_BAR);

  /** Some retire at 60, and all the rest at 65, which is the last age that has rates. */
  private static Decrements service(Assumption assume, Timing lapse, Timing retirement) {
    return new Decrements(
        "service",
        (kind, message, remedy) -> {},
        Given.INDEPENDENT,
        assume,
        List.of(
            new Cause("death", x -> 1e-5 * Math.pow(1.12, x), Timing.THROUGHOUT),
            new Cause("lapse", x -> x < 55 ? 0.3 - x / 200 : 0, lapse),
            new Cause("retirement", x -> x == 65 ? 1 : x == 60 ? 0.4 : 0, retirement)),
        new Decrements.Population(20, 65, 1000, null));
  }

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Test
  void agreesWithTheDirectSum() {
    List<Decrements> tables = new ArrayList<>();
    for (Assumption assume : Assumption.values()) {
      for (Timing lapse : Timing.values()) {
        for (Timing retirement : Timing.values()) {
          tables.add(service(assume, lapse, retirement));
        }
      }
    }
    List<Interest> rates =
        List.of(
            Interest.constant(0.05),
            Interest.constant(0),
            Interest.constant(-0.02),
            Interest.byPolicyYear(t -> 0.01 + t / 500),
            Interest.byAge(x -> 0.08 - x / 1000));
    Random random = new Random(18);
    int cases = 6000;
    int finished = 0;
    for (int k = 0; k < cases; k++) {
      Benefit benefit =
          any(random, FUNCTIONS).benefit().with(any(random, List.of(Benefit.Amount.values())));
      double age =
          any(random, List.of(30, 54, 59, 60, 64))
              + any(random, List.of(0.0, 0.25, 0.999, random.nextDouble()));
      double term = any(random, List.of(1.0, 2.0, 7.5, 65 - age, 40.0, 1 + random.nextDouble()));
      var options =
          new Options(
              benefit.isContinuous() ? 1 : any(random, List.of(1, 4, 12)),
              any(random, List.of(0.0, 0.0, 1.0, 0.3)),
              benefit.isInsurance() ? any(random, List.of(1, 1, 2)) : 1,
              Method.EXACT,
              benefit.isAnnuity() ? any(random, List.of(0.0, 0.0, 2.0, 0.5)) : 0,
              any(random, List.of(0.0, 0.03)),
              null);
      int cause = benefit.isInsurance() ? random.nextInt(4) - 1 : Decrements.ANY;
      var curve = new DecrementCurve(any(random, tables), cause, age);
      Interest interest = any(random, rates);
      double years = Times.snap(term, options.m());
      var recursion =
          new DecrementRecursion(curve, interest, benefit, Status.aged(age), years, options);
      double direct = recursion.summation().value();
      assertThat(recursion.value())
          .as("case %s: %s of cause %s at %s:%s, %s", k, benefit, cause, age, years, options)
          .isCloseTo(direct, within(1e-12 * direct));
      finished +=
          new DecrementRecursion(curve, interest, benefit, Status.aged(age), years, options).run()
              ? 1
              : 0;
    }
    assertThat(finished).isGreaterThan(cases * 2 / 3);
  }

  @Test
  void readsNoAgeBeyondTheLastPayment() {
    Decrements table =
        new Decrements(
            "cover",
            (kind, message, remedy) -> {},
            Given.DEPENDENT,
            Assumption.UDD,
            List.of(new Cause("death", x -> 0.5, Timing.THROUGHOUT)),
            new Decrements.Population(40, 41, 1000, null));
    assertThat(annuity(table, 40, 3)).isCloseTo(1.75, within(1e-15));
    assertThat(annuity(table, 40.5, 2)).isCloseTo(1.5, within(1e-15));
    assertThatThrownBy(() -> annuity(table, 40.5, 3)).hasMessageContaining("no rates for age 42");
  }

  private static double annuity(Decrements table, double age, double term) {
    return table.value(
        LifeFunction.ANNUITY_DUE,
        Decrements.ANY,
        Status.aged(age),
        term,
        Options.NONE,
        Interest.constant(0));
  }
}
