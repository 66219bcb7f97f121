package vitae.tools.help;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;
import vitae.model.StandardLibrary;

class NameHelpTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          forward_rate => write `import std.markets`
          zillmer_rate => as `tariff.zillmer_rate`; write `import std.tariff`, and extend
          tariff.net_premium => net_benefits_from(1) / net_pattern_from(1)
          term_rider.death_benefit => death_benefit(t) = amount
          term_rider => premium_basis, insured, term, amount
          option_b => enum benefit_option { option_a, option_b }
          asset_share.transfer => The shareholders' transfer
          investment_return => import std.with_profits
          std.dates => age_nearest_birthday
          riders => waiver_rider
          library => std.us_tax
          ä => an annuity in advance
          round => mode
          year_of => `monthly_universal_life.year_of`
          makeham => A + B * c ^ x
          schedule => docs/reference/language.md
          """)
  void theCommandAndTheReplKnowNamesThatAreNotImported(String name, String answer) {
    assertThat(Outcome.of("help", name).succeeded()).contains(answer);
    assertThat(Outcome.typing(":help " + name).succeeded()).contains(answer);
  }

  @Test
  void everyNameIsFoundAloneAndInItsProduct() {
    for (LibraryEntry entry : LibraryIndex.get().entries()) {
      assertThat(NameHelp.on(entry.name()).orElse(""))
          .as(entry.name())
          .contains(entry.doc(), "import");
      if (!entry.product().isEmpty()) {
        assertThat(NameHelp.on(entry.product() + "." + entry.name()).orElse(""))
            .contains(entry.signature(), "import " + entry.module());
      }
    }
  }

  @Test
  void theImportOfEveryNameOutsideProductsIsKnown() {
    assertThat(LibraryIndex.get().entries())
        .filteredOn(
            entry -> entry.product().isEmpty() && !entry.module().equals(StandardLibrary.PRELUDE))
        .isNotEmpty()
        .allSatisfy(
            entry ->
                assertThat(StandardLibrary.importOf(entry.name()).orElse(""))
                    .as(entry.name())
                    .endsWith("`import " + entry.module() + "`"));
  }

  @Test
  void aNameOfSeveralProductsIsGivenForEach() {
    assertThat(Outcome.of("help", "surrender_value").succeeded())
        .contains("`tariff.surrender_value`", "`with_profits.surrender_value`");
  }

  @Test
  void anImportedProductListsWhatItRequires() {
    assertThat(Outcome.typing("import std.tariff\n:help tariff").succeeded())
        .contains("You must define:", "zillmer_rate");
  }

  @Test
  void aUsersOwnNameWins() {
    assertThat(Outcome.typing("alpha = 7\n:help alpha").succeeded())
        .contains("alpha = 7")
        .doesNotContain("std.tariff");
  }

  @Test
  void aMisspeltNameIsSuggested() {
    Outcome command = Outcome.of("help", "zilmer_rate");
    assertThat(command.status()).isEqualTo(2);
    assertThat(command.err()).contains("did you mean `zillmer_rate`?");
    assertThat(Outcome.typing(":help zilmer_rate").err()).contains("did you mean `zillmer_rate`?");
  }
}
