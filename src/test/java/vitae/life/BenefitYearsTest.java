package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import vitae.life.BenefitYears.Timing;
import vitae.life.BenefitYears.Year;
import vitae.life.MarkovModel.Transition;
import vitae.life.StateContract.Rates;

/** Policy years from the polynomials of two years of age, against those taken date by date. */
class BenefitYearsTest {
  /** Nobody falls ill from 60, and nobody leaves the last state. */
  private static MarkovModel model(double recovery) {
    return new MarkovModel(
        "health",
        List.of("well", "ill", "dead"),
        List.of(
            new Transition(0, 1, x -> x < 60 ? Math.floor(x) / 900 : 0),
            new Transition(1, 0, x -> recovery),
            new Transition(0, 2, x -> 2e-5 * Math.pow(1.1, x)),
            new Transition(1, 2, x -> 0.05 + x / 1000)),
        thrown -> false);
  }

  private static BenefitYears years(
      MarkovModel model, Timing timing, int m, double phase, Interest interest, double duration) {
    Status.Life life = Status.selected(40 + phase - duration, duration);
    Rates rates = Rates.of(interest, life, life.attainedAge());
    return new BenefitYears(model, new BenefitYears.Terms(timing, m, phase, rates));
  }

  @Test
  void bothMethodsAgree() {
    MarkovModel model = model(0.3);
    for (Interest interest :
        List.of(
            Interest.constant(0.04),
            Interest.constant(0),
            Interest.constant(-0.03),
            Interest.byAge(x -> x / 1000),
            Interest.byPolicyYear(t -> t / 300))) {
      for (Timing timing : Timing.values()) {
        for (int m : new int[] {1, 2, 12}) {
          for (double phase : new double[] {0.002, 0.25, 0.5, 0.613, 0.998}) {
            BenefitYears years = years(model, timing, m, phase, interest, 0);
            for (int birthday : new int[] {40, 59, 60}) {
              assertAgree(years.fromPolynomials(birthday), years.dateByDate(birthday));
            }
          }
        }
      }
    }
  }

  private static void assertAgree(Year quick, Year direct) {
    assertThat(quick.discount()).isCloseTo(direct.discount(), within(1e-12));
    assertAgree(quick.probabilities(), direct.probabilities());
    assertThat(quick.values()).hasSameDimensionsAs(direct.values());
    for (int column = 0; column < direct.values().length; column++) {
      assertAgree(quick.values()[column], direct.values()[column]);
    }
  }

  /** The date-by-date method rounds each age to 12 decimals. What is impossible must stay 0. */
  private static void assertAgree(double[] quick, double[] direct) {
    for (int k = 0; k < direct.length; k++) {
      assertThat(quick[k]).isCloseTo(direct[k], within(direct[k] == 0 ? 0 : 1e-12));
    }
  }

  /** A payment that does not say that it is level is taken date by date. */
  private record Amounts(double first, Variation variation) implements Thiele.Payment {
    @Override
    public double at(int position, double age) {
      return first * (position - 2);
    }
  }

  private static double[] reserves(
      MarkovModel model, Variation variation, int m, double age, double term, Interest interest) {
    var lump = new Amounts(900, Variation.LEVEL);
    return new Thiele(model, new Amounts(-70, variation), new Amounts(20, variation), lump, m)
        .reserves(Status.aged(age), term, state -> 500 - 100 * state, interest);
  }

  @Test
  void levelReservesByYearsAgreeWithThoseByDates() {
    for (MarkovModel model : List.of(model(0.3), model(2))) {
      for (Interest interest :
          List.of(Interest.constant(0.04), Interest.byPolicyYear(t -> t / 300))) {
        for (int m : new int[] {1, 12}) {
          for (double age : new double[] {0, 57, 57.25, 58.613}) {
            for (double term : new double[] {0, 0.5, 1, 4, 4.5, 3.07}) {
              assertThat(reserves(model, Variation.LEVEL, m, age, term, interest))
                  .containsExactly(
                      reserves(model, Variation.ANY, m, age, term, interest), within(1e-8));
            }
          }
        }
      }
    }
  }

  @Test
  void largeForcesAndOtherChangesOfRateAreTakenDateByDate() {
    Interest curve = Interest.byPolicyYear(t -> t / 300);
    assertThat(years(model(4), Timing.ON_DATES, 12, 0.3, curve, 0).fromPolynomials(50)).isNull();
    for (double duration : new double[] {0.1, 0.9}) {
      assertThat(years(model(0.3), Timing.ON_DATES, 12, 0.3, curve, duration).fromPolynomials(50))
          .isNull();
    }
  }
}
