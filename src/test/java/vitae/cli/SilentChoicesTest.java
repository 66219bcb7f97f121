package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** A command says what it has ignored or chosen, and still does its work. */
class SilentChoicesTest {
  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(
        folder.resolve("p.vitae"),
        """
        table fee(k) from "fees.csv"
        product one { input n = 1; y = n + fee(1) }
        product two { input n = 2; y = n + fee(1) }
        """);
    Files.writeString(folder.resolve("book.csv"), "id,n\n1,5\n");
    for (String table : new String[] {"fees.csv", "new/fees.csv", "misnamed/fees_2026.csv"}) {
      Files.createDirectories(folder.resolve(table).getParent());
      Files.writeString(folder.resolve(table), "k,fee\n1,10\n");
    }
  }

  /** A word that starts with {@code ~} is a path in the folder. */
  private Outcome run(String line) {
    Outcome outcome =
        Outcome.of(
            Stream.of(line.split(" "))
                .map(word -> word.startsWith("~") ? folder.resolve(word.substring(1)) : word)
                .toArray());
    outcome.succeeded();
    return outcome;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run ~p.vitae --set n=3 --set n=4 | `--set n=3` has no effect",
        "run ~p.vitae --policies ~book.csv --tail 99 | --tail has no effect without --scenarios",
        "run ~p.vitae --percentiles 50 | --percentiles has no effect",
        "eval ~p.vitae -e y --decimal comma | --decimal has no effect",
        "run ~p.vitae --data ~misnamed | --data has no effect",
        "run ~p.vitae --format json --out ~r.csv | is written as json, despite its name",
        "report ~p.vitae --out ~r.pdf | is written as HTML, despite its name",
        "eval ~p.vitae -e y | last product, `two`; --product chooses among one, two",
        "run ~p.vitae --policies ~book.csv --totals | last product, `two`",
        "run ~p.vitae --format csv | last product, `two`",
        "repl ~p.vitae | last product, `two`"
      })
  void whatIsIgnoredOrChosenIsSaid(String line, String remark) {
    assertThat(run(line).err()).contains(remark);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run ~p.vitae --set n=3 --data ~new",
        "run ~p.vitae --product one --policies ~book.csv --decimal comma",
        "run ~p.vitae --product one --scenarios ~book.csv --tail 50",
        "eval ~p.vitae -e one().y+fee(1)",
        "table ~fees.csv --decimal point"
      })
  void nothingIsSaidOtherwise(String line) {
    assertThat(run(line).err()).isEmpty();
  }

  @Test
  void resettingOneNameDoesNotForgetTheOthers() {
    Outcome outcome = Outcome.typing("a = 1\nb = 2\n:reset a\nb\n");
    assertThat(outcome.succeeded()).isEqualTo("2\n");
    assertThat(outcome.err()).contains("`:reset` needs nothing after it");
  }
}
