package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;

/** The recursion and the fitted years against the sum that reads every formula at every date. */
class YearlyRecursionTest {
  private static final int CASES = Integer.getInteger("cases", 800);

  private static final List<LifeFunction> BENEFITS =
      Arrays.stream(LifeFunction.values())
          .filter(function -> function.kind() == LifeFunction.Kind.BENEFIT)
          .toList();

  private static final List<FractionalRule> RULES =
      List.of(
          FractionalRule.DEFAULT,
          FractionalRule.DEFAULT,
          FractionalRule.DEFAULT,
          FractionalRule.EXACT,
          Models.UDD.ignoringInterest(),
          FractionalRule.uniform("udd"),
          FractionalRule.constantForce("constant_force"),
          Models.CONSTANT_FORCE,
          Models.BALDUCCI,
          Models.LINEAR_D,
          FractionalRule.of("root", (s, q, i) -> 1 - q * s * Math.sqrt(s)));

  private static final int MORTALITIES = 9;

  private static Mortality mortality(int kind, Warnings warnings) {
    Mortality.Builder builder = Mortality.named("test", warnings);
    return switch (kind) {
      case 0 -> builder.ages(20, 100).table(Models::tableRate);
      case 1 -> builder.ages(20, 90).rates(Models::tableRate);
      case 2 -> builder.force(Models::makeham);
      case 3 -> builder.ages(0, 105).force(x -> 1 / (105 - x));
      case 4 -> builder.ages(0, 110).force(x -> Models.makeham(x) + 0.001 * Math.abs(x - 60.4));
      case 5 -> builder.ages(20, 95).closed(true).rates(Models::tableRate);
      case 6, 7 -> new Adjustments("rated", warnings).rated(mortality(kind - 4, warnings), 0.75);
      default ->
          builder.selectForce(
              Models.standardUltimate(), 2, (x, s) -> Math.pow(0.9, 2 - s) * Models.makeham(x + s));
    };
  }

  private record Case(
      int mortality,
      FractionalRule rule,
      double interest,
      Interest.Kind varies,
      LifeFunction function,
      Status status,
      double term,
      Options options) {
    Basis basis(Warnings warnings) {
      return on(YearlyRecursionTest.mortality(mortality, warnings));
    }

    /** Rates that vary have none for the distant years, which only some values need. */
    Basis on(Mortality lives) {
      Interest rates =
          switch (varies) {
            case CONSTANT -> Interest.constant(interest);
            case BY_AGE -> Interest.byAge(x -> x > 100 ? -2 : interest + x / 3000);
            case BY_POLICY_YEAR -> Interest.byPolicyYear(t -> t > 40 ? -2 : interest + 0.02 / t);
          };
      return new Basis(lives, rates, rule);
    }

    double value(Basis basis) {
      return basis.value(function, status, term, options);
    }

    double summed(Basis basis) {
      double years = function.checkedTerm(term, options);
      return basis.summation(function.benefit(), status, years, options, false).value();
    }
  }

  private static double oneOf(Random random, double... values) {
    return values[random.nextInt(values.length)];
  }

  private static Status life(Random random, int mortality) {
    int whole = 20 + random.nextInt(random.nextInt(4) == 0 ? 83 : 50);
    double part = oneOf(random, 0, random.nextInt(12) / 12.0, random.nextDouble(), 0.999);
    if (mortality == MORTALITIES - 1) {
      return random.nextBoolean()
          ? Status.selected(whole, part)
          : Status.selected(whole + part, oneOf(random, 0, 0, 1, 0.25));
    }
    return random.nextInt(8) == 0 ? Status.aged(whole).older(part) : Status.aged(whole + part);
  }

  private static Case draw(Random random) {
    int mortality = random.nextInt(MORTALITIES);
    LifeFunction function = BENEFITS.get(random.nextInt(BENEFITS.size()));
    Status status = life(random, mortality);
    Options.Order order = null;
    int lives = random.nextInt(9);
    if (lives < 3) {
      status = new Status.Pair(status, life(random, mortality), random.nextBoolean());
      if (lives == 0 && random.nextBoolean()) {
        status = new Status.Pair(life(random, mortality), status, random.nextBoolean());
      }
    } else if (lives == 3 && function.takesCertain()) {
      order = new Options.Order(life(random, mortality), false);
    } else if (lives < 6 && function.takesBefore() && !function.benefit().endows()) {
      order = new Options.Order(life(random, mortality), random.nextBoolean());
    }
    int whole = random.nextInt(45);
    double term =
        oneOf(random, whole, whole, 1, whole + 5 / 12.0, whole + random.nextDouble(), 0.5);
    if (function.term() == LifeFunction.Term.OPTIONAL && random.nextInt(3) == 0) {
      term = Basis.NO_TERM;
    }
    Options options =
        new Options(
            function.takesM() ? (int) oneOf(random, 1, 1, 4, 12) : 1,
            function.takesDefer() ? oneOf(random, 0, 0, 0, 10, 2.3) : 0,
            function.takesMoment() && !function.isAnnuity() ? (int) oneOf(random, 1, 1, 2) : 1,
            Method.EXACT,
            function.takesCertain() && order == null ? oneOf(random, 0, 0, 0, 5, 2.5) : 0,
            function.takesGrowth() ? oneOf(random, 0, 0, 0.03, -0.1) : 0,
            order);
    FractionalRule rule = RULES.get(random.nextInt(RULES.size()));
    double interest = oneOf(random, 0, -0.03, 0.04, 0.5, random.nextDouble() / 10);
    Interest.Kind varies =
        random.nextInt(3) > 0
            ? Interest.Kind.CONSTANT
            : random.nextInt(4) > 0 ? Interest.Kind.BY_POLICY_YEAR : Interest.Kind.BY_AGE;
    return new Case(mortality, rule, interest, varies, function, status, term, options);
  }

  /** Of two lives whose rule gives a negative death rate, either may be the one that is named. */
  private static String gist(String warning) {
    return warning.replaceAll("part of age \\d+", "part of an age");
  }

  /** The value, or NaN with the error added to the messages. */
  private static double attempt(DoubleSupplier value, Set<String> messages) {
    try {
      return value.getAsDouble();
    } catch (LifeException e) {
      messages.add(String.valueOf(e.getMessage()));
      return Double.NaN;
    }
  }

  @Test
  void givesTheValuesErrorsAndWarningsOfTheDirectSum() {
    Random random = new Random(18);
    int recursions = 0;
    List<String> faults = new ArrayList<>();
    for (int k = 0; k < CASES; k++) {
      Case c = draw(random);
      Set<String> expected = new TreeSet<>();
      Set<String> actual = new TreeSet<>();
      double summed =
          attempt(
              () -> c.summed(c.basis((kind, text, help) -> expected.add(gist(text)))), expected);
      Basis basis = c.basis((kind, text, help) -> actual.add(gist(text)));
      double value = attempt(() -> c.value(basis), actual);
      if (!actual.equals(expected)) {
        faults.add(c + " says " + actual + ", not " + expected);
      } else if (!Double.isNaN(summed)) {
        // The direct sum takes a rule's deaths as 1 less survival, which rounds each by 1e-16.
        double rounding = c.rule.hasFormula() || c.options.order() != null ? 1e-15 : 0;
        if (!(Math.abs(value - summed) <= 1e-12 * Math.abs(summed) + rounding)) {
          faults.add(c + " is " + value + ", not " + summed);
        }
        var recursion =
            new BasisRecursion(basis, c.function.benefit(), c.status, c.term, c.options);
        recursions += recursion.run() ? 1 : 0;
      }
    }
    assertThat(String.join("\n", faults)).isEmpty();
    assertThat(recursions).isGreaterThan(CASES / 3);
  }

  @Test
  void yearlyValuesAtWholeAgesGiveNoWarningOfTheRule() {
    Basis basis = Models.basis(Models.table(), 0.5).withRule(Models.LINEAR_D);
    Status couple = Status.joint(Status.aged(40), Status.aged(45));
    Models.assertRelative(
        basis.value(LifeFunction.ANNUITY_DUE, couple, 2, Options.NONE),
        1 + (1 - Models.tableRate(40)) * (1 - Models.tableRate(45)) / 1.5,
        1e-15);
  }

  @Test
  void aRatedForceIsThatMultipleOfIt() {
    Warnings ignored = (kind, text, help) -> {};
    Adjustments adjust = new Adjustments("rated", ignored);
    Basis rated = Models.basis(adjust.rated(adjust.rated(mortality(2, ignored), 0.5), 1), 0.04);
    Basis written = Models.basis(Models.mortality().force(x -> 3 * Models.makeham(x)), 0.04);
    for (double x = 20.25; x < 110; x += 7.1) {
      Models.assertRelative(
          rated.value(LifeFunction.A1_BAR, Status.aged(x), 10.5, Options.NONE),
          written.value(LifeFunction.A1_BAR, Status.aged(x), 10.5, Options.NONE),
          1e-13);
    }
  }

  @Test
  void noValueDependsOnThoseBeforeIt() {
    Random random = new Random(19);
    Warnings ignored = (kind, text, help) -> {};
    List<Mortality> shared = new ArrayList<>();
    for (int kind = 0; kind < MORTALITIES; kind++) {
      shared.add(mortality(kind, ignored));
    }
    Set<String> errors = new TreeSet<>();
    for (int k = 0; k < CASES / 4; k++) {
      Case c = draw(random);
      Basis used = c.on(shared.get(c.mortality));
      attempt(() -> used.value(c.function, c.status.older(1), c.term, c.options), errors);
      double alone = attempt(() -> c.value(c.basis(ignored)), errors);
      assertThat(Double.valueOf(attempt(() -> c.value(used), errors)))
          .as("%s", c)
          .isEqualTo(Double.valueOf(alone));
    }
  }

  @Test
  void aFormulaIsReadOnceForAllAgesAndRates() {
    int[] reads = {0};
    Mortality law =
        Models.mortality()
            .force(
                x -> {
                  reads[0]++;
                  return Models.makeham(x);
                });
    FractionalRule rule =
        FractionalRule.of(
                "counted",
                (s, q, i) -> {
                  reads[0]++;
                  return Math.pow(1 - q, s);
                })
            .ignoringInterest();
    int afterFirst = 0;
    for (int k = 0; k < 20; k++) {
      for (FractionalRule each : List.of(FractionalRule.DEFAULT, rule)) {
        Basis basis = new Basis(law, Interest.constant(k / 300.0), each);
        Status life = Status.aged(40.1 + k / 7.0);
        basis.value(LifeFunction.ANNUITY_DUE, life, 30 - k, Models.mthly(12, Method.EXACT));
        basis.value(LifeFunction.A_BAR, life, 30 - k, Options.NONE);
      }
      afterFirst = k == 0 ? reads[0] : afterFirst;
    }
    assertThat(reads[0]).isPositive().isEqualTo(afterFirst);
  }
}
