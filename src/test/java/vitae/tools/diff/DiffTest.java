package vitae.tools.diff;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;
import vitae.output.provenance.Git;

class DiffTest {
  private static final String BASES = "table fee(year) from \"fees.csv\"\nloading = 2\n";
  private static final String PRODUCT =
      """
      import "parts/bases.vitae"
      schedule charge(year) { 1..2: 5; 3..: 0 }
      product p {
        input size = 10
        timeline t: years in 1..3
        price = size * loading + fee(1)
        value(t) = price - charge(t)
        output price, value
      }
      """;

  @TempDir Path folder;
  private Path product;

  @BeforeEach
  void commit() throws Exception {
    Files.createDirectory(folder.resolve("parts"));
    product = Files.writeString(folder.resolve("p.vitae"), PRODUCT);
    Files.writeString(folder.resolve("parts/bases.vitae"), BASES);
    Files.writeString(folder.resolve("parts/fees.csv"), "year,fee\n1,3\n2,4\n");
    commitAll();
  }

  private void commitAll() throws Exception {
    Git.around(folder);
    try (var git = org.eclipse.jgit.api.Git.init().setDirectory(folder.toFile()).call()) {
      git.add().addFilepattern(".").call();
      git.commit().setMessage("Start").setAuthor("test", "").setCommitter("test", "").call();
    }
  }

  private Outcome diff(Object... options) {
    return Outcome.of(
        Stream.concat(
                Stream.of("diff", "HEAD:" + product.getFileName(), product), Stream.of(options))
            .toArray());
  }

  private JsonElement output(String name, Object... options) {
    return JsonParser.parseString(
            diff(Stream.concat(Stream.of("--format", "json"), Stream.of(options)).toArray())
                .succeeded())
        .getAsJsonObject()
        .getAsJsonObject("outputs")
        .get(name);
  }

  @Test
  void layoutCommentsAndOrderAreNoChange() throws IOException {
    Files.writeString(
        product,
        "# A note.\n"
            + PRODUCT
                .replace("size * loading", "(size*loading)")
                .replace("1..2: 5; 3..: 0", "3..: 0.0\n 1..2: 5")
            + "test \"t\" { expect true }");
    Files.writeString(folder.resolve("parts/fees.csv"), "Year;Fee\r\n2;4\r\n1;3,0\r\n");
    assertThat(diff("--exit-code").succeeded()).isEqualTo("No change in meaning.\n");
  }

  @Test
  void importsAndTablesComeFromTheRevisionAndTheStepsAddUp() throws IOException {
    Files.writeString(
        product, PRODUCT.replace("1..2: 5", "1..2: 6").replace("size = 10", "size = 20"));
    Files.writeString(folder.resolve("parts/bases.vitae"), BASES.replace("2", "3"));
    Files.writeString(folder.resolve("parts/fees.csv"), "year,fee\n1,3.5\n2,4\n");
    assertThat(output("value(2)"))
        .isEqualTo(
            JsonParser.parseString(
                "{old: 18, new: 57.5, movement: 39.5, steps: {'1. charge[1..2]': -1, '2. size': 20,"
                    + " '3. parts/bases.vitae: loading': 20, '4. fees.csv': 0.5}}"));
    assertThat(diff().succeeded()).contains("fee(year = 1): 3 -> 3.5", "- 1..2: 5\n   + 1..2: 6");
    assertThat(diff("--format", "markdown").succeeded())
        .contains("### Results", "| price | 23.0 | 63.5 | 40.5 |", "```diff");
    assertThat(diff("--exit-code").status()).isEqualTo(1);
  }

  @Test
  void changesThatCannotStandAloneAreMadeTogether() throws IOException {
    Files.writeString(
        product,
        PRODUCT
            .replace("1..2: 5; 3..: 0", "1: 5; 2..: 1")
            .replace("+ fee(1)", "+ extra\n  extra = 7"));
    assertThat(output("value(2)").getAsJsonObject().getAsJsonObject("steps").asMap().values())
        .extracting(JsonElement::getAsDouble)
        .containsExactly(4.0, 4.0);
  }

  @Test
  void aBookWithThePoliciesMostAffected() throws IOException {
    Files.writeString(folder.resolve("parts/bases.vitae"), BASES.replace("2", "3"));
    Path book =
        Files.writeString(
            folder.resolve("book.csv"),
            "id,size\n"
                + IntStream.rangeClosed(1, 20)
                    .mapToObj(k -> "p" + k + "," + k + "\n")
                    .collect(Collectors.joining()));
    assertThat(output("price", "--policies", book).getAsJsonObject().get("movement").getAsDouble())
        .isEqualTo(210);
    assertThat(diff("--policies", book).succeeded())
        .containsPattern("p20 +price +43 +63 +20\n +p19")
        .doesNotContain("p10");
  }

  @Test
  void aMissingRevisionOrFileIsSaidPlainly() {
    assertThat(Outcome.of("diff", "nowhere:p.vitae", product).err())
        .contains("there is no revision `nowhere`");
    assertThat(Outcome.of("diff", "HEAD:q.vitae", product).err())
        .contains("there is no file q.vitae in HEAD");
  }

  @Test
  void aNewUsersDay() throws Exception {
    Outcome.of("init", folder.resolve("new")).succeeded();
    commitAll();
    Path sample = folder.resolve("new/endowment.vitae");
    Function<String, Double> value =
        expression -> Double.valueOf(Outcome.of("eval", sample, "-e", expression).succeeded());
    double premium = value.apply("premium");
    Files.writeString(
        sample,
        Files.readString(sample)
            .replace("interest = 5%", "interest = 3%")
            .replace("2..3: 20%", "2..3: 15%"));

    JsonObject outputs =
        JsonParser.parseString(
                Outcome.of("diff", "HEAD:new/endowment.vitae", sample, "--format", "json")
                    .succeeded())
            .getAsJsonObject()
            .getAsJsonObject("outputs");
    assertThat(outputs.getAsJsonObject("premium").getAsJsonObject("steps").asMap().values())
        .extracting(JsonElement::getAsDouble)
        .containsExactly(value.apply("premium") - premium, 0.0);
    assertThat(
            outputs.getAsJsonObject("surrender_value(2)").getAsJsonObject("steps").asMap().values())
        .hasSize(2)
        .allMatch(step -> step.getAsDouble() != 0);
    assertThat(Outcome.of("explain", sample, "-e", "premium").succeeded())
        .startsWith("premium = " + value.apply("premium"))
        .contains("interest 3%");
    assertThat(Outcome.of("report", sample, "--out", folder.resolve("note.html")).status())
        .isZero();
    assertThat(folder.resolve("note.html"))
        .content()
        .contains(String.format(Locale.ROOT, "%,.2f", value.apply("premium")));
  }
}
