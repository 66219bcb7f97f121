package vitae.tools.explain;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** Policy Pk has the face k, which is negative for an odd k, and the cohort k mod 3. */
class BookExplainTest {
  private static final int POLICIES = 300;
  private static final String PRODUCTS =
      """
      product member {
        input id: text
        input cohort: integer
        input face: money
        input load: rate = 100%
        timeline t: years in 0..2
        cost = load * face
        benefit(0) = face
        benefit(t): money = benefit(t - 1) + fund().held(t - 1) / 150
        cover = sum(r.amount for r in riders where r.policy == id)
      }
      product rider { input policy: text; input amount: money }
      book inforce of member from "policies.csv" column face = "Sum insured"
      book riders of rider from "riders.csv"
      product group {
        input cohort: integer
        timeline t: years in 1..3
        paid(t) = sum(t * p.face for p in inforce where p.cohort == cohort)
      }
      product fund {
        timeline t: years in 0..2
        held(t): money = sum(p.benefit(t) for p in inforce)
        capital = sum((p with { load = 150% }).cost - p.cost for p in inforce)
      }
      """;

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void write() throws IOException {
    file = Files.writeString(folder.resolve("main.vitae"), PRODUCTS);
    Files.writeString(
        folder.resolve("policies.csv"),
        IntStream.rangeClosed(1, POLICIES)
            .mapToObj(k -> "P" + k + "," + k % 3 + "," + (k % 2 == 0 ? k : -k) + "\n")
            .collect(Collectors.joining("", "id,cohort,Sum insured\n", "")));
    Files.writeString(
        folder.resolve("riders.csv"), "rider,policy,amount\nR1,P7,5\nR2,P9,1\nR3,P7,8\n");
  }

  private Outcome explain(String expression, Object... options) {
    return Outcome.of(
        Stream.concat(Stream.of("explain", file, "-e", expression), Stream.of(options)).toArray());
  }

  private JsonObject tree(String expression, Object... options) {
    Object[] all = Stream.concat(Stream.of("--format", "json"), Stream.of(options)).toArray();
    return JsonParser.parseString(explain(expression, all).succeeded()).getAsJsonObject();
  }

  private static List<String> parts(JsonObject step) {
    return step.getAsJsonArray("parts").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(part -> part.get("name").getAsString() + " " + part.get("value").getAsString())
        .toList();
  }

  @Test
  void aSumShowsItsLargestPoliciesAndTheRest() {
    JsonObject total = tree("held(0)", "--depth", 1);
    assertThat(total.get("note").getAsString()).isEqualTo("over 300 policies in policies.csv");
    assertThat(parts(total))
        .hasSize(11)
        .startsWith("policy P300 300", "policy P299 -299")
        .endsWith("policy P291 -291", "290 other policies 145");
  }

  @Test
  void aGroupAtAStepTakesOnlyItsOwnPolicies() {
    // The faces -3, 6, ..., 270 make 45 pairs of 3.
    assertThat(parts(tree("group(0).paid(2)", "--depth", 1)))
        .startsWith("policy P300 600", "policy P297 -594")
        .endsWith("90 other policies 270");
  }

  @Test
  void aFundThatFeedsBackOpensToItsEarlierTotal() {
    // The fund holds 150, so each policy gains 1.
    assertThat(parts(tree("held(1)", "--depth", 1)))
        .startsWith("policy P300 301", "policy P298 299", "policy P299 -298");
    assertThat(explain("held(1)").succeeded()).contains("fund().held(t = 0) = 150");
  }

  @Test
  void aNamedPolicyOpensToItsCellsThroughAStress() {
    assertThat(explain("capital", "--policy", "P4").succeeded())
        .contains("policy P4 = 2  # policies.csv, row 5", "policy P300 = 150 [+]")
        .contains("input, from policies.csv, row 5, column `Sum insured`")
        .contains("289 other policies = 70.5")
        .containsPattern("load = 1.5 .*input, given");
    assertThat(explain("capital", "--policy", "P0").err())
        .contains("takes a policy with the id P0");
    assertThat(Outcome.typing(":explain capital --policy P4 --depth 1\n", "repl", file).succeeded())
        .contains("policy P4 = 2");
  }

  @Test
  void oneDecidingPolicyIsShownAndAJoinShowsItsRows() {
    assertThat(parts(tree("min(p.face for p in inforce)"))).containsExactly("policy P299 -299");
    assertThat(parts(tree("all(p.face < 7 for p in inforce)"))).containsExactly("policy P8 false");
    assertThat(parts(tree("any(p.face > 999 for p in inforce)"))).isEmpty();
    assertThat(explain("max(p.cover for p in inforce)").succeeded())
        .contains("policy P7 = 13", "policy R3 = 8", "policy R1 = 5", "where r.policy is \"P7\"")
        .doesNotContain("R2");
  }

  @Test
  void compiledPassesAndTheInterpreterAgree() {
    for (String expression :
        List.of(
            "held(2)",
            "capital",
            "mean(p.face for p in inforce where p.face > 9)",
            "count(p.face > 0 for p in inforce)",
            "first(p.id for p in inforce where p.face > 9)",
            "prod(1 + p.cohort / 1000 for p in inforce)")) {
      assertThat(explain(expression, "--threads", 3).succeeded())
          .isEqualTo(explain(expression, "--plain").succeeded());
    }
  }
}
