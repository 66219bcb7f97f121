package vitae.tools.diff;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;
import vitae.output.provenance.Git;

class BookDiffTest {
  private static final String PRODUCTS =
      """
      product term { input face: money; value = 2 * face; output value }
      product saver extends term { override value = 3 * face }
      book inforce of term by kind { T, TERM: term; S: saver } from "policies.csv"
      product company {
        liability = sum(p.value for p in inforce)
        excess = max(liability - 100, 0)
      }
      """;

  /** The liability is 20 + 40 + 90. */
  private static final String OLD = "id,kind,face\nA,T,10\nB,T,20\nC,S,30\n";

  /** C has left, B is a saver of 25, and D is new: 20 + 75 + 80. */
  private static final String NEW = "id,face,kind\nD,40,T\nB,25,S\nA,10.0,term\n";

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void start() throws IOException {
    file = write("main.vitae", PRODUCTS);
    write("policies.csv", NEW);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome against(String extract, Object... options) throws IOException {
    String book = "inforce=" + write("old.csv", extract);
    return Outcome.of(
        Stream.concat(Stream.of("diff", file, "--old-book", book), Stream.of(options)).toArray());
  }

  private static JsonObject figure(Outcome diff, String name) {
    JsonObject all = JsonParser.parseString(diff.succeeded()).getAsJsonObject();
    return all.getAsJsonObject("outputs").getAsJsonObject(name);
  }

  private static List<String> split(JsonObject figure, String field) {
    return figure.getAsJsonObject(field).entrySet().stream()
        .map(step -> step.getKey().replaceFirst("\\d+\\. ", "") + " " + step.getValue())
        .toList();
  }

  private void commit(String pattern) throws Exception {
    Git.around(folder);
    try (var git = org.eclipse.jgit.api.Git.init().setDirectory(folder.toFile()).call()) {
      git.add().addFilepattern(pattern).call();
      git.commit().setMessage("Start").setAuthor("test", "").setCommitter("test", "").call();
    }
  }

  @Test
  void aFigureThatIsNotLinearIsSplitInTurnAndAlone() throws IOException {
    Outcome diff = against(OLD, "--format", "json");
    // The liability runs 150, 60, 95, 175; under each cause alone it is 60, 185, 230.
    JsonObject excess = figure(diff, "excess");
    assertThat(split(excess, "steps"))
        .containsExactly(
            "inforce: exits -50", "inforce: changed records 0", "inforce: new business 75");
    assertThat(split(excess, "alone"))
        .containsExactly(
            "inforce: exits -50", "inforce: changed records 35", "inforce: new business 80");
    assertThat(excess.get("interaction").getAsDouble()).isEqualTo(-40);
    assertThat(figure(diff, "liability").get("interaction").getAsDouble()).isZero();
    assertThat(against(OLD).succeeded())
        .contains("1 of 3 in the old file: C", "B: kind T -> S, face 20 -> 25", "interaction");
  }

  @Test
  void aRevisionHasItsOwnFormulasAndItsOwnBookHoweverLong() throws Exception {
    write("policies.csv", "id,kind,face,note\nA,T,10,\nB,T,20,\nC,S,30,\n" + zeros());
    commit(".");
    write("policies.csv", NEW);
    write("main.vitae", PRODUCTS.replace("3 * face", "4 * face"));
    assertThat(split(figure(Outcome.of("diff", file, "--format", "json"), "liability"), "steps"))
        .containsExactly(
            "saver.value 30",
            "inforce: exits -120",
            "inforce: changed records 60",
            "inforce: new business 80");
  }

  /** Policies with no face, of more than a megabyte in all. */
  private static String zeros() {
    StringBuilder rows = new StringBuilder();
    for (int k = 0; k < 1100; k++) {
      rows.append("Z").append(k).append(",T,0,").append("x".repeat(1000)).append('\n');
    }
    return rows.toString();
  }

  @Test
  void aBookThatIsNotCommittedIsReadFromTheDisk() throws Exception {
    commit("main.vitae");
    Outcome diff = Outcome.of("diff", "HEAD:", file);
    assertThat(diff.succeeded()).contains("No change");
    assertThat(diff.err()).contains("--old-book inforce=FILE");
  }

  @Test
  void orderAndFormatAreNoChangeUnlessFirstReadsTheOrder() throws IOException {
    String same = "id;kind;face;agent\nA;T;10,00;x\nB;s;25;y\nD;TERM;40;z\n";
    assertThat(against(same, "--exit-code").succeeded()).isEqualTo("No change in meaning.\n");
    write(
        "main.vitae",
        PRODUCTS.replace("excess =", "top = first(p.face for p in inforce); excess ="));
    assertThat(against(same).succeeded()).contains("1. inforce: order of rows");
  }

  @Test
  void aChangeOfTheBookIsListedThoughNothingMoves() throws IOException {
    assertThat(against(NEW.replace("D,", "E,")).succeeded()).contains("exits", "new business");
  }

  @Test
  void doubtfulIdsAreSaid() throws IOException {
    assertThat(against("id,kind,face\nA,T,10\nB,T,1\nB,T,2\n,T,3\nd,T,40\n").succeeded())
        .contains("1 row of the old file has no id", "the id of an earlier row, such as B")
        .contains("\"d\" in the old file is not \"D\" in the new")
        .doesNotContain("changed records");
  }

  @Test
  void aNewInputWhoseColumnWasThereIsNoChangeToTheRecords() throws IOException {
    write("old.csv", "id,kind,face,load\nA,T,10,2\nB,T,20,2\n");
    write("policies.csv", "id,kind,face,load\nA,T,10,2\n");
    Path old = write("old.vitae", PRODUCTS.replace("policies.csv", "old.csv"));
    write("main.vitae", PRODUCTS.replace("value = 2 *", "input load: number; value = load * 2 *"));
    Outcome diff = Outcome.of("diff", old, file, "--format", "json");
    assertThat(split(figure(diff, "liability"), "steps"))
        .containsExactly("term.value 60", "inforce: exits -80");
    assertThat(diff.succeeded()).contains("book inforce").doesNotContain("changed records");
  }

  @Test
  void twoExtractsOfOneProductAreSplitWithTheOptionsForReadingThem() throws IOException {
    Path old = write("a.csv", "SA;No\n1,5;A\n2,5;B\n4;C\n");
    Path now = write("b.csv", "SA;No\n8;D\n3,5;B\n1,5;A\n");
    Outcome diff =
        Outcome.of(
            "diff",
            file,
            "--product",
            "term",
            "--old-policies",
            old,
            "--policies",
            now,
            "--id",
            "No",
            "--column",
            "face=SA",
            "--decimal",
            "comma",
            "--format",
            "json");
    assertThat(split(figure(diff, "value"), "steps"))
        .containsExactly(
            "policies: exits -8", "policies: changed records 2", "policies: new business 16");
    JsonObject all = JsonParser.parseString(diff.succeeded()).getAsJsonObject();
    assertThat(all.getAsJsonArray("most_affected").toString())
        .isEqualTo("[{\"policy\":\"B\",\"output\":\"value\",\"old\":5,\"new\":7,\"movement\":2}]");
    assertThat(
            split(
                figure(against(OLD, "--policies", "inforce", "--format", "json"), "value"),
                "steps"))
        .containsExactly(
            "inforce: exits -90", "inforce: changed records 35", "inforce: new business 80");
  }
}
