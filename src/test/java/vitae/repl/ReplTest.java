package vitae.repl;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import vitae.Outcome;

class ReplTest {
  @Test
  void redefinitionReachesWhatDependsOnItAndErrorsLoseNothing() {
    Outcome outcome =
        Outcome.typing(
            """
            a = 2
            b = a * 10
            a = 3
            a = "text"
            1 / 0
            b
            f(0) = 1
            f(n) = n * f(n - 1)
            f(5)
            schedule s(k) {
              1: 5

              2..: 7
            }
            s(9)
            :type b > 1
            """);
    assertThat(outcome.succeeded()).isEqualTo("30\n120\n7\nboolean\n");
    assertThat(outcome.err()).contains("needs a number", "division by zero");
  }

  @Test
  void anIndentedOperatorCarriesOnAPipedDefinition() {
    assertThat(Outcome.typing("a = 1\n  + 2\n-a\nb = a\n:quit\nb\n").succeeded()).isEqualTo("-3\n");
  }

  @Test
  void worksInTheProductOfALoadedFile() {
    Outcome outcome =
        Outcome.typing(
            """
            :load products/conventional/whole_life.vitae
            round(net_premium, 2)
            sum_insured = 1000
            :reload
            round(net_premium, 2)
            :help renewal_premium
            """);
    assertThat(outcome.succeeded())
        .startsWith("1321.31\n13.21\nrenewal_premium: money\nThe net premium from year 2 on");
  }
}
