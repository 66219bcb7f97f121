package vitae.tools.convert;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Files that hold a conventional product, {@code sample}, on a random basis. */
final class Policies {
  private static final String PRODUCT =
      """
      import std.conventional

      mortality law = makeham(0.0005, %d * 1e-6, 1.1)
      mortality short_table { ages = 0..75; q(x) = if x == 75 then 1 else law.q(x) }

      product sample extends analysed_conventional {
        input x: age = %d
        input term: years = %d
        basis premium_basis { mortality = %s; %s }
        insured = %s
        death_benefit(t) = 1000 + 50 * (t mod 7)
        override maturity = 700
        override annuity(t) = if t > 10 then 40 else 0
        override premium_pattern(t) = if t <= %d then 1 + t / 10 else 0
      }
      """;

  private Policies() {}

  static Arbitrary<String> on(String... mortalities) {
    Arbitrary<String> interest =
        Combinators.combine(
                Arbitraries.of("interest = %d / 100", "interest(t: years) = (%d + t mod 3) / 100"),
                Arbitraries.integers().between(-1, 8))
            .as((form, percent) -> form.formatted(percent));
    return Combinators.combine(
            Arbitraries.integers().between(10, 90),
            Arbitraries.integers().between(25, 70),
            Arbitraries.of(1, 5, 20, 45, 70),
            Arbitraries.of(mortalities),
            interest,
            Arbitraries.of("x", "[x]", "x + 0.25", "[x] & [x - 3]", "[x] | [x - 3]"),
            Arbitraries.integers().between(1, 30))
        .as((b, x, n, m, i, life, paying) -> PRODUCT.formatted(b, x, n, m, i, life, paying));
  }
}
