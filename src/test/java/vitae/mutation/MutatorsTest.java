package vitae.mutation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import vitae.mutation.EffectCache.Effect;
import vitae.source.Source;

/** The slips that the mutation measure makes, and how it judges them. */
class MutatorsTest {
  private static Source source(String text) {
    return new Source("product.vitae", Path.of(""), text);
  }

  private static void assertMutants(SlipKind kind, String formula, String... expected) {
    assertEquals(
        List.of(expected),
        Mutators.of(source("y = " + formula)).stream()
            .filter(mutant -> mutant.kind() == kind)
            .map(mutant -> mutant.source().text().substring(4).replaceAll(" +", " ").strip())
            .toList());
  }

  @Test
  void dropsFactorsAndSigns() {
    assertMutants(SlipKind.TWELVE, "12 * a + b / 12 + 12", "a + b / 12 + 12", "12 * a + b + 12");
    assertMutants(SlipKind.TWELVE, "a ^ (1 / 12) - 1", "a - 1");
    assertMutants(SlipKind.THOUSAND, "a / 1_000 + b / 10000", "a + b / 10000");
    assertMutants(SlipKind.PERCENT, "4% + 2.5‰ # 3%", "4 + 2.5‰ # 3%", "4% + 2.5 # 3%");
  }

  @Test
  void dropsTime() {
    assertMutants(SlipKind.MINUS_TIME, "A(x + t : n - t) * v ^ -t", "A(x + t : n ) * v ^ -t");
    assertMutants(SlipKind.PLUS_TIME, "q(x + t - 1) + t * 2", "q(x - 1) + t * 2");
    assertMutants(SlipKind.CONVERSION, "x + years(t - 1)", "x + (t - 1)");
  }

  @Test
  void changesSelections() {
    assertMutants(SlipKind.SELECTION, "A([x] + t : n)", "A(x + t : n)");
    assertMutants(
        SlipKind.RESELECTION, "A([x] + f(t) - 1 : n) + q([x])", "A([x + f(t) - 1] : n) + q([x])");
  }

  @Test
  void dropsGroupsAndKeepsCalls() {
    assertMutants(
        SlipKind.BRACKETS,
        "if c then (a + b) * f(c) else 2 * (a - b)",
        "if c then a + b * f(c) else 2 * (a - b)",
        "if c then (a + b) * f(c) else 2 * a - b");
  }

  @Test
  void leavesTestsAlone() {
    List<Mutant> mutants =
        Mutators.of(source("product p { y = 1% }\ntest \"t\" { expect p().y == 1% }"));
    assertEquals(List.of(1), mutants.stream().map(mutant -> mutant.place().line()).toList());
  }

  @Test
  void judgesByOutputsAndNewWarnings() {
    String product = "product p { input r: rate = %s; timeline t in 1..2; y(t) = t / r }";
    CheckedFile original = CheckedFile.of(source(product.formatted("4%")));
    Map<String, Object> results = original.results();
    assertEquals(Map.of("p.y(1)", 25.0, "p.y(2)", 50.0), results);

    CheckedFile bare = CheckedFile.of(source(product.formatted("4")));
    assertEquals(Effect.CHANGES, EffectCache.run(bare, results));
    assertEquals(List.of("missing-percent"), bare.newWarnings(original));
    assertEquals(List.of(), bare.newWarnings(bare));
    assertEquals(
        Effect.NONE, EffectCache.run(CheckedFile.of(source(product.formatted("0.04"))), results));
    assertEquals(
        Effect.FAILS, EffectCache.run(CheckedFile.of(source(product.formatted("0"))), results));
    assertTrue(CheckedFile.of(source(product.formatted("true"))).isRefused());
  }
}
