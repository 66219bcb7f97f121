package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

class ControlCharactersTest {
  /** Escape, bell, the C1 control sequence introducer and the right-to-left override. */
  private static final String RAW =
      new String(new int[] {'a', 0x1B, 0x07, 0x9B, 0x202E, 'z'}, 0, 6);

  private static final String SHOWN = "a\\u001b\\u0007\\u009b\\u202ez";
  private static final String PRODUCT =
      """
      product p {
        input n = 1
        input name: text = "@"
        require n < 5, "@"
        ## @
        label = name
        output label, n as count
      }
      test "@" { expect p().label == "" }
      """;

  @TempDir Path folder;

  private Outcome run(String line) throws IOException {
    Map<String, Object> words =
        Map.of(
            "F", write("p.vitae", PRODUCT),
            "G", write("q.vitae", PRODUCT.replace("= \"@\"", "= \"b\"")),
            "P", write("book.csv", "id,n,name\n@,1,@\n"),
            "BAD", write("bad.csv", "id,n\n@,@\n"),
            "RAW", RAW);
    return Outcome.typing(
        ":help label\nlabel\n",
        Stream.of(line.split(" ")).map(word -> words.getOrDefault(word, word)).toArray());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("@", RAW));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "test F",
        "run F",
        "run F --set n=7",
        "run F --policies P",
        "run F --policies P --group-by name",
        "run F --policies BAD",
        "run F --format RAW",
        "run F --product RAW",
        "eval F -e label",
        "eval -e RAW",
        "explain F -e label",
        "diff F G",
        "repl F"
      })
  void aControlCharacterIsShownAsText(String line) throws IOException {
    Outcome outcome = run(line);
    assertThat(outcome.out() + outcome.err())
        .contains(SHOWN)
        .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
  }

  @Test
  void theMarkerStaysUnderItsPlace() {
    assertThat(Outcome.of("eval", "-e", "\"" + RAW + "\" == nothing").err())
        .contains("\"" + SHOWN + "\" == nothing\n" + " ".repeat(SHOWN.length() + 10) + "^^^^^^^\n");
  }

  @Test
  void dataIsExact() throws IOException {
    assertThat(run("run F --policies P --format csv").succeeded()).contains(RAW + "," + RAW);
    assertThat(
            JsonParser.parseString(run("run F --format json").succeeded())
                .getAsJsonObject()
                .getAsJsonObject("values")
                .get("label")
                .getAsString())
        .isEqualTo(RAW);
  }
}
