package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

class StatesTest {
  private static final String MODELS = "src/test/resources/states/identities.vitae";
  private static final String RESERVES = "src/test/resources/states/reserves.vitae";
  private static final String DURATIONS = "src/test/resources/states/durations.vitae";

  @Test
  void modelsAgreeWithClosedFormsMortalitiesAndDecrements() {
    assertThat(Outcome.of("test", MODELS).succeeded()).endsWith(" passed, 0 failed\n");
  }

  @Test
  void sharedSolutionsAgreeWithTheSumsOfTheirParts() {
    Outcome outcome = Outcome.of("test", "src/test/resources/states/shared.vitae");
    assertThat(outcome.succeeded()).endsWith(" passed, 0 failed\n");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void forcesByDurationFromTablesAgreeWithClosedFormsAndLargerMarkovModels() {
    Outcome outcome = Outcome.of("test", "src/test/resources/states/tabled.vitae");
    assertThat(outcome.succeeded()).endsWith(" passed, 0 failed\n");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void reservesAgreeWithSumsOfProbabilities() {
    assertThat(Outcome.of("test", RESERVES).succeeded()).endsWith(" passed, 0 failed\n");
  }

  @Test
  void forcesByDurationAgreeWithClosedFormsAndLargerMarkovModels() {
    assertThat(Outcome.of("test", DURATIONS).succeeded()).endsWith(" passed, 0 failed\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          level(-1, 0, 0).p(healthy, sick, 40) => the force of `healthy -> sick` is -1
          flat.p(healthy, sick, 40, -1) => cannot be negative
          flat.p(healthy, sick, 40, 1e9) => no life is followed
          flat.ebar(healthy, dead, 40) => have not died away
          flat.abar(healthy, sick, 40 & 50) => follows one age
          level(1e9, 1e9, 0).p(healthy, sick, 40) => cannot be solved between ages 40 and 41
          """)
  void refusesWhatHasNoValue(String expression, String message) {
    Outcome outcome = Outcome.of("eval", MODELS, "-e", expression);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          flat.p(sick, sick, 40, since = -1) => `since` is -1, but cannot be negative
          flat.abar(sick, sick, 40:5, waiting = -1) => `waiting` is -1, but cannot be negative
          flat.ebar(healthy, sick, 40, waiting = 1) => have not died away
          faulty.stay(sick, 40, 2) => and duration 1.0
          faulty.p(healthy, dead, 40) => cannot be solved accurately near age 40
          restless(1e9).p(healthy, sick, 40) => cannot be solved accurately near age 4
          """)
  void refusesWhatHasNoValueByDuration(String expression, String message) {
    Outcome outcome = Outcome.of("eval", DURATIONS, "-e", expression);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(message);
  }

  @ParameterizedTest
  @CsvSource({"monthly", "continuous"})
  void aReserveDoesNotDependOnWhatWasWorkedOutBefore(String reserve) {
    String wanted = reserve + "(1.5) - floor(" + reserve + "(1.5))";
    String alone = Outcome.of("eval", RESERVES, "-e", wanted).succeeded();
    String later = "0 * (%s(2.7) + %s(0)) + %s".formatted(reserve, reserve, wanted);
    assertThat(Outcome.of("eval", RESERVES, "-e", later).succeeded()).isEqualTo(alone);
  }

  @Test
  void anAnnuityAtAnExactAgeDoesNotDependOnOtherLives() {
    String wanted = "flat.ä(healthy, sick, 45.31:4.69, m = 12)";
    String others =
        "0 * (flat.ä(healthy, sick, 40.31:9.69, m = 12) + flat.abar(sick, sick, 45.7:2)) + ";
    assertThat(Outcome.of("eval", MODELS, "-e", others + wanted).succeeded())
        .isEqualTo(Outcome.of("eval", MODELS, "-e", wanted).succeeded());
  }

  @Test
  void anErrorInAPaymentNamesTheFormulasThatLedToIt() {
    String reserve = "health.reserve(sick, 58:3, income = undefined, m = 1)";
    assertThat(Outcome.of("eval", RESERVES, "-e", reserve).err())
        .contains("sqrt(-1) has no value, in `share(y = 59)`", "is needed by `undefined(");
  }

  @Test
  void aValueByDurationDoesNotDependOnWhatWasWorkedOutBefore() {
    String alone = Outcome.of("eval", DURATIONS, "-e", "claim(sick, 2.5, 1)").succeeded();
    String later = "0 * claim(healthy, 0, 0) + claim(sick, 2.5, 1)";
    assertThat(Outcome.of("eval", DURATIONS, "-e", later).succeeded()).isEqualTo(alone);
  }
}
