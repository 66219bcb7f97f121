package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import vitae.life.Decrements.Assumption;
import vitae.life.Decrements.Cause;
import vitae.life.Decrements.Given;
import vitae.life.Decrements.Timing;

class DecrementsTest {
  private static Decrements table(Given given, Assumption assume, Timing third, double... rates) {
    return new Decrements(
        "cover",
        (kind, message, remedy) -> {},
        given,
        assume,
        List.of(
            new Cause("death", x -> rates[0], Timing.THROUGHOUT),
            new Cause("illness", x -> rates[1], Timing.THROUGHOUT),
            new Cause("lapse", x -> rates[2], third)),
        new Decrements.Population(0, Double.POSITIVE_INFINITY, 1000, null));
  }

  private static double value(Decrements table, LifeFunction f, int cause, double x, double n) {
    return table.value(f, cause, Status.aged(x), n, Options.NONE, Interest.constant(0.05));
  }

  @Test
  void splittingUndoesBuildingAndEveryLifeIsAccountedFor() {
    double[] rates = {0.05, 0.2, 0.3};
    for (Assumption assume : Assumption.values()) {
      for (Timing timing : Timing.values()) {
        Decrements built = table(Given.INDEPENDENT, assume, timing, rates);
        double[] dependent = new double[3];
        double claims = 0;
        for (int j = 0; j < 3; j++) {
          dependent[j] = value(built, LifeFunction.Q, j, 40, 1);
          claims += value(built, LifeFunction.A1_BAR, j, 40.3, 2.5);
        }
        Decrements split = table(Given.DEPENDENT, assume, timing, dependent);
        for (int j = 0; j < 3; j++) {
          assertThat(split.independent(j, Status.aged(40))).isCloseTo(rates[j], within(1e-13));
        }
        double annuity = value(split, LifeFunction.ANNUITY_CONTINUOUS, Decrements.ANY, 40.3, 2.5);
        double staying = value(split, LifeFunction.E, Decrements.ANY, 40.3, 2.5);
        assertThat(claims + staying + Math.log(1.05) * annuity).isCloseTo(1, within(1e-11));
      }
    }
  }

  @Test
  void constantForcesGiveTheExponentialModel() {
    Decrements table =
        table(Given.INDEPENDENT, Assumption.CONSTANT_FORCE, Timing.THROUGHOUT, 0.05, 0.2, 0.3);
    assertThat(value(table, LifeFunction.A_BAR, 0, 40.5, Basis.NO_TERM))
        .isCloseTo(Math.log(0.95) / Math.log(0.95 * 0.8 * 0.7 / 1.05), within(1e-11));
  }

  @Test
  void aCauseThatTakesEveryoneAtOnceLeavesNothingForTheOthers() {
    Decrements table = table(Given.INDEPENDENT, Assumption.UDD, Timing.YEAR_START, 0.05, 0.2, 1);
    assertThat(value(table, LifeFunction.A1_BAR, 0, 40, 5)).isZero();
    assertThat(value(table, LifeFunction.A1_BAR, 2, 40, 5)).isEqualTo(1);
  }

  @Test
  void dependentRatesCannotAddUpToMoreThanOne() {
    Decrements table = table(Given.DEPENDENT, Assumption.UDD, Timing.THROUGHOUT, 0.5, 0.5, 0.25);
    assertThatThrownBy(() -> value(table, LifeFunction.P, Decrements.ANY, 40, 1))
        .hasMessageContaining("at age 40 add up to 1.25");
  }
}
