package vitae.repl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** What people type who have not read the manual. */
class FirstEntriesTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          help => :explain
          ? => :explain
          Help() => :explain
          help ä => an annuity in advance
          ?E => a pure endowment
          help(E) => a pure endowment
          :help capped-rate => Mended:
          help warnings => missing-percent
          help sweep => as an input varies
          =1+1 => 2
          =2^3-2^2 => 4
          :list => nothing
          """)
  void areAnswered(String entry, String answer) {
    Outcome outcome = Outcome.typing(entry);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out()).contains(answer);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          ax => `a(x)`
          äx:n => `ä(x:n)`
          ä(40, 20) => `ä(40:20)`
          log => `ln(x)`
          :help log => `ln(x)`
          load term.vitae => `:load term.vitae`
          set x = 45 => `:set x = 45`
          vitae run term.vitae => `:load FILE`
          =-2^2 => (-2)^2
          =2^3^2 => (2^3)^2
          """)
  void areToldWhatToWrite(String entry, String advice) {
    Outcome outcome = Outcome.typing(entry);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"quit", "exit", "exit()", "QUIT", ":exit", ":q"})
  void leave(String entry) {
    assertThat(Outcome.typing("1\n" + entry + "\n2\n").succeeded()).isEqualTo("1\n");
  }

  @Test
  void aUsersOwnNameWins() {
    Outcome outcome =
        Outcome.typing("help = 1\nquit(x) = x\nexit = 3\nhelp\nquit(2)\nexit\nexit div 2\n");
    assertThat(outcome.succeeded()).isEqualTo("1\n2\n3\n1\n");
  }

  /** A(40) on the Standard Ultimate Life Table at 5%, from Dickson, Hardy and Waters. */
  @ParameterizedTest
  @ValueSource(strings = {"", "using standard_ultimate\n", "pricing = 1\n"})
  void theLinesOfferedForAMissingBasisWork(String earlier) {
    String offered =
        Outcome.typing(earlier + "A(40)")
            .err()
            .lines()
            .dropWhile(line -> !line.startsWith("  help:"))
            .skip(1)
            .collect(Collectors.joining("\n"));
    assertThat(Outcome.typing(earlier + offered + "\nround(A(40), 5)").succeeded())
        .isEqualTo("0.12106\n");
  }

  @Test
  void aBasisThatIsDeclaredButNotInUseIsNamed() {
    String basis = "basis mine { mortality = standard_ultimate; interest = 3% }\n";
    assertThat(Outcome.typing(basis + "single = A(40) + absent").err())
        .containsOnlyOnce("type `using mine`");
  }

  @Test
  void theListHoldsWhatIsInForce() {
    String entries = "a = 1\nb = 2 * a\na = 3\nproduct p { input x = 1 }\n:set x = 4\n:list\n";
    assertThat(Outcome.typing(entries).succeeded())
        .isEqualTo("b = 2 * a\na = 3\nproduct p { input x = 1 }\n:set x = 4\n");
  }
}
