package vitae.independent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The life underwriting risk of a mixed book, with each policy valued backward from its end. */
class Solvency2FiguresTest {
  /** The matrix of Article 136(3) of Delegated Regulation (EU) 2015/35. */
  private static final double[][] CORRELATION = {
    {1, -0.25, 0.25, 0.25, 0, 0, 0.25},
    {-0.25, 1, 0, 0.25, 0.25, 0.25, 0},
    {0.25, 0, 1, 0.5, 0, 0, 0.25},
    {0.25, 0.25, 0.5, 1, 0.5, 0.5, 0.25},
    {0, 0.25, 0, 0.5, 1, 0, 0},
    {0, 0.25, 0, 0.5, 0, 1, 0.25},
    {0.25, 0, 0.25, 0.25, 0, 0.25, 1}
  };

  private record Policy(
      String kind, int age, int term, double amount, double premium, double surrender) {
    double death(int year, String stress) {
      double q = 1 - StandardUltimate.survival(age + year - 1, 1);
      return Math.min(
          1,
          q * (stress.equals("mortality_up") ? 1.15 : stress.equals("mortality_down") ? 0.8 : 1)
              + (stress.equals("catastrophe") && year == 1 ? 0.0015 : 0));
    }

    double lapse(int year, String stress) {
      if (kind.equals("ANNUITY") || year == term) {
        return 0;
      }
      return stress.equals("lapse_up") ? 0.06 : stress.equals("lapse_down") ? 0.02 : 0.04;
    }

    double staying(int year, String stress) {
      return (1 - death(year, stress)) * (1 - lapse(year, stress));
    }

    double benefit(int year, String stress) {
      double q = death(year, stress);
      if (kind.equals("ANNUITY")) {
        return (1 - q) * amount * (stress.equals("revision_up") ? 1.03 : 1);
      }
      double leaving = lapse(year, stress) * (surrender + (amount - surrender) * year / term);
      return q * amount + (kind.equals("TERM") ? 0 : (1 - q) * (year == term ? amount : leaving));
    }

    double value(SmithWilson curve, String stress) {
      double value = 0;
      for (int year = term; year >= 1; year--) {
        double expense =
            stress.equals("expenses_up")
                ? 49.5 * Math.pow(1.03, year - 1)
                : 45 * Math.pow(1.02, year - 1);
        double v = curve.price(year) / curve.price(year - 1);
        value = expense - premium + v * (benefit(year, stress) + staying(year, stress) * value);
      }
      return value;
    }

    double loss(SmithWilson curve, String stress) {
      if (stress.equals("mass_lapse")) {
        return kind.equals("ANNUITY") ? 0 : 0.4 * Math.max(0, surrender - value(curve, ""));
      }
      return Math.max(0, value(curve, stress) - value(curve, ""));
    }
  }

  private final SmithWilson curve = SmithWilson.converging();
  private final StatedFigures stated = new StatedFigures("solvency2/life_company.vitae");
  private final List<Policy> policies =
      StatedFigures.rows("solvency2/policies.csv").stream()
          .map(
              row ->
                  new Policy(
                      row[1],
                      Integer.parseInt(row[2]),
                      Integer.parseInt(row[3]),
                      Double.parseDouble(row[4]),
                      Double.parseDouble(row[5]),
                      Double.parseDouble(row[6])))
          .toList();

  Solvency2FiguresTest() throws IOException {}

  @Test
  void correlation() {
    assertThat(capital(100, 200, 50, 80, 10, 300, 40)).isCloseTo(474.8684028, within(5e-8));
  }

  @Test
  void capitalAndRiskMargins() {
    stated.confirm(
        "company().best_estimate", policies.stream().mapToDouble(p -> p.value(curve, "")).sum());
    double capital =
        capital(
            loss("mortality_up"),
            loss("mortality_down"),
            0,
            loss("expenses_up"),
            loss("revision_up"),
            Math.max(loss("mass_lapse"), Math.max(loss("lapse_up"), loss("lapse_down"))),
            loss("catastrophe"));
    stated.confirm("company().life_scr", capital);
    stated.confirm("(eu_before_2027).risk_margin", 0.06 * capital * runOff(t -> 1));
    stated.confirm(
        "(eu_from_2027).risk_margin",
        0.0475 * capital * runOff(t -> Math.max(Math.pow(0.96, t), 0.5)));
    stated.confirm(
        "(uk).risk_margin", 0.04 * capital * runOff(t -> Math.max(Math.pow(0.9, t), 0.25)));
  }

  private double loss(String stress) {
    double loss = policies.stream().mapToDouble(p -> p.loss(curve, stress)).sum();
    stated.confirm("company().loss(" + stress + ")", loss);
    return loss;
  }

  private static double capital(double... charges) {
    double square = 0;
    for (int i = 0; i < charges.length; i++) {
      for (int j = 0; j < charges.length; j++) {
        square += CORRELATION[i][j] * charges[i] * charges[j];
      }
    }
    return Math.sqrt(square);
  }

  /** The discounted years for which capital is held, for each 1 that is held now. */
  private double runOff(IntToDoubleFunction weight) {
    double years = 0;
    for (int t = 0; t < 42; t++) {
      years += weight.applyAsDouble(t) * benefitsAfter(t) / benefitsAfter(0) * curve.price(t + 1);
    }
    return years;
  }

  private double benefitsAfter(int t) {
    double value = 0;
    for (Policy policy : policies) {
      double inForce = 1;
      for (int year = 1; year <= policy.term; year++) {
        value += year > t ? inForce * policy.benefit(year, "") * curve.price(year) : 0;
        inForce *= policy.staying(year, "");
      }
    }
    return value / curve.price(t);
  }
}
