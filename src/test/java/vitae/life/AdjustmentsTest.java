package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class AdjustmentsTest {
  private static final Offset<Double> CLOSE = within(1e-13);

  private final List<String> warnings = new ArrayList<>();
  private final Warnings collect = (kind, message, remedy) -> warnings.add(message);
  private final Mortality table = Mortality.named("t", collect).ages(1, 100).table(x -> x / 100);
  private final Mortality select =
      Mortality.named("s", collect).selectRates(table, 2, (x, s) -> (x + s) / 200);

  private Adjustments adjust() {
    return new Adjustments("adjusted", collect);
  }

  private static double q(Mortality mortality, Status life) {
    return mortality.value(LifeFunction.Q, life, 1, Options.NONE);
  }

  @Test
  void adjustmentsComposeOnSelectAndUltimateRates() {
    Mortality all = adjust().rated(adjust().scaled(adjust().setback(select, 10), 0.5), 1);
    assertThat(q(all, Status.selected(50, 0))).isCloseTo(1 - 0.9 * 0.9, CLOSE);
    assertThat(q(all, Status.selected(48, 2))).isCloseTo(1 - 0.8 * 0.8, CLOSE);
    assertThat(q(all, Status.aged(110))).isEqualTo(1);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aRatedForceStaysAForce() {
    Mortality law = Mortality.named("law", collect).force(x -> x / 1000);
    Mortality rated = adjust().rated(adjust().setback(law, 2.5), 1);
    assertThat(rated.value(LifeFunction.MU, Status.aged(42.75), Basis.NO_TERM, Options.NONE))
        .isCloseTo(0.0805, CLOSE);
  }

  @Test
  void theCapWarnsOnceAndOnlyWhenItBites() {
    Mortality doubled = adjust().scaled(table, 2);
    assertThat(q(doubled, Status.aged(40))).isCloseTo(0.8, CLOSE);
    assertThat(warnings).isEmpty();
    assertThat(q(doubled, Status.aged(60)) + q(doubled, Status.aged(70))).isEqualTo(2);
    assertThat(warnings).singleElement().asString().contains("age 60", "capped at 1");
  }

  @Test
  void aTemporaryExtraRunsFromSelection() {
    Mortality extra = adjust().flatExtra(select, 0.005, 3);
    assertThat(q(extra, Status.selected(40, 0))).isCloseTo(0.205, CLOSE);
    assertThat(q(extra, Status.selected(40, 2))).isCloseTo(0.425, CLOSE);
    assertThat(q(extra, Status.selected(40, 3))).isCloseTo(0.43, CLOSE);
    assertThat(warnings).isEmpty();
    assertThat(q(extra, Status.aged(40))).isCloseTo(0.4, CLOSE);
    assertThat(warnings).singleElement().asString().contains("a plain age bears none");
  }

  @Test
  void improvementRunsBothWaysFromTheBaseYear() {
    Mortality cohort = adjust().improved(table, (x, y) -> (y - 2000) / 1000, 2012, 1960, true);
    assertThat(q(cohort, Status.aged(54))).isCloseTo(0.54 * 0.987 * 0.986, CLOSE);
    assertThat(q(cohort, Status.aged(50))).isCloseTo(0.50 / 0.989 / 0.988, CLOSE);
    assertThat(q(cohort, Status.aged(100))).isEqualTo(1);
  }

  @Test
  void aBlendOutlastsItsShorterTable() {
    Mortality blend = adjust().blend(select, adjust().setback(table, 10), 0.6);
    assertThat(q(blend, Status.selected(40, 0))).isCloseTo(0.6 * 0.2 + 0.4 * 0.3, CLOSE);
    assertThat(q(blend, Status.aged(105))).isCloseTo(0.6 + 0.4 * 0.95, CLOSE);
    assertThat(q(blend, Status.aged(110))).isEqualTo(1);
  }

  @Test
  void theClosingAndTheRefusalOfSelectionCarryOver() {
    Mortality open = Mortality.named("open", collect).ages(0, 9).table(x -> 0.1);
    Mortality half = adjust().scaled(open, 0.5);
    assertThat(q(half, Status.aged(10))).isEqualTo(1);
    assertThat(warnings).singleElement().asString().contains("q = 1 at age 10");
    assertThatThrownBy(() -> q(half, Status.selected(3, 0))).hasMessageContaining("no select");
  }

  @Test
  void preservingFindsTheRateThatEndsTheYear() {
    FractionalRule rule = FractionalRule.of("decay", (s, q, i) -> Math.exp(-s * q)).preserving();
    for (double q : new double[] {0, 1e-6, 0.02, 0.9}) {
      assertThat(rule.survival(0.25, q, 0.03)).isCloseTo(Math.pow(1 - q, 0.25), CLOSE);
    }
    FractionalRule flat = FractionalRule.of("flat", (s, q, i) -> 1).preserving();
    assertThatThrownBy(() -> flat.survival(1, 0.1, 0)).hasMessageContaining("no rate makes");
  }
}
