package vitae.tools.convert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import vitae.Outcome;

/** The reserves of a conventional product agree with each other, and with its converted account. */
class ConvertTest {
  private static final String ENDOWMENT = "products/conventional/endowment.vitae";
  private static final String TERM =
      """
      import std.conventional
      fractional convex(s, q, i) = 1 - q * s ^ 1.1
      product cover extends conventional {
        input x: age
        input label: text = "none"
        basis premium_basis { mortality = standard_ultimate; interest = 4%% }
        insured = x
        term = 10
        death_benefit(t) = 1000
        %s
      }
      """;

  private Path folder = Path.of("");

  @BeforeTry
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("convert");
  }

  @AfterTry
  void removeFolder() throws IOException {
    Files.deleteIfExists(Path.of(old()));
    Files.deleteIfExists(Path.of(converted()));
    Files.delete(folder);
  }

  @Provide
  Arbitrary<String> policies() {
    return Policies.on("law", "standard_select", "short_table");
  }

  @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
  void reservesAgreeAndMoveByTheirParts(@ForAll("policies") String product) throws IOException {
    Files.writeString(Path.of(old()), product);
    for (String gap :
        List.of(
            "prospective_reserve(t)",
            "retrospective_reserve(t)",
            "recursive_reserve(t)",
            "net_reserve(t - 1) + movement_premium(t) - movement_annuity(t) + movement_interest(t)"
                + " - movement_mortality_charge(t) + movement_compensation(t)")) {
      assertThat(value(old(), "max(abs(" + gap + " - net_reserve(t)) for t)")).isLessThan(1e-6);
    }
  }

  @Property(tries = 8, seed = "3", shrinking = ShrinkingMode.OFF)
  void everyRuleAndTimingKeepsTheReserves(@ForAll("policies") String product) throws IOException {
    Files.writeString(Path.of(old()), product);
    for (String rule :
        List.of("udd", "constant_force", "balducci", "linear_d", "linear_discount", "exact")) {
      if (rule.equals("exact") && product.contains("mortality = short_table")) {
        continue;
      }
      for (ChargeTiming timing : ChargeTiming.values()) {
        convert(old(), rule, timing.toString()).succeeded();
        Outcome.of("test", converted()).succeeded();
      }
    }
  }

  @Example
  void eachTimingTakesTheChargeWhenItSays() {
    String b = "premium_basis";
    String due = "50_000 * %s.q(40) / %s.p(40)".formatted(b, b);
    convertsSoThat("year_end", "fund.risk_charge(12) - " + due, "fund.risk_charge(1)");
    convertsSoThat(
        "year_start", "fund.risk_charge(1) - 50_000 * " + b + ".A1(40:1)", "fund.risk_charge(12)");
    convertsSoThat(
        "level",
        "fund.risk_charge(1) - fund.risk_charge(12)",
        "12 * fund.risk_charge(5) * monthly_basis.ä(40:1, m = 12) - 50_000 * " + b + ".A1(40:1)");
    convertsSoThat("linear", "fund(6) - net_premium / monthly_basis.E(40:0.5) + " + due + " / 2");
  }

  @Example
  void theNewProductServesOtherInputs() {
    convert(ENDOWMENT, "balducci", "level").succeeded();
    assertThat(value(converted(), "this(x = 61, term = 9, sum_insured = 7000).fund(108)"))
        .isCloseTo(7000, within(1e-7));
  }

  @Example
  void keepsTheUsersOwnNamesRulesAndSettings() throws IOException {
    Files.writeString(Path.of(old()), TERM.formatted("month = 3; growth = 2%; new = 1; k = 2"));
    convert(old(), "convex", "year_start", "--set", "x=33", "--set", "label=a b").succeeded();
    Outcome.of("test", converted()).succeeded();
  }

  @Example
  void writesNothingThatItCannotReconcile() throws IOException {
    refuses("", "udd", "`x`");
    refuses("fund = 1", "udd", "needs the name `fund`", "--set", "x=40");
    refuses("", "uniform", "is not a fractional-age rule", "--set", "x=40");
    refuses("override net_reserve(3) = 5", "udd", "was not written", "--set", "x=40");
    Files.writeString(Path.of(old()), "product plain { a = 1 }");
    assertThat(convert(old(), "udd", "level").err()).contains("does not extend `conventional`");
    assertThat(
            Outcome.of("convert", old(), "--fractional=udd", "--charge=level", "--out", old())
                .err())
        .contains("cannot replace");
  }

  private void refuses(String line, String rule, String message, String... more)
      throws IOException {
    Files.writeString(Path.of(old()), TERM.formatted(line));
    Outcome outcome = convert(old(), rule, "level", more);
    assertThat(outcome.status()).isNotZero();
    assertThat(outcome.err()).contains(message);
    assertThat(Path.of(converted())).doesNotExist();
  }

  private void convertsSoThat(String timing, String... zeros) {
    convert(ENDOWMENT, "udd", timing).succeeded();
    for (String zero : zeros) {
      assertThat(value(converted(), zero)).as(zero).isCloseTo(0, within(1e-8));
    }
  }

  private String old() {
    return folder.resolve("old.vitae").toString();
  }

  private String converted() {
    return folder.resolve("new.vitae").toString();
  }

  private Outcome convert(String file, String rule, String timing, String... more) {
    Stream<String> usual =
        Stream.of("convert", file, "--fractional", rule, "--charge", timing, "--out", converted());
    return Outcome.of(Stream.concat(usual, Stream.of(more)).toArray());
  }

  private static double value(String file, String expression) {
    return Double.parseDouble(Outcome.of("eval", file, "-e", expression).succeeded());
  }
}
