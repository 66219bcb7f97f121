package vitae.tools.diff;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/**
 * Edits a product at random. Whenever some policy's results differ, {@code diff} must report a
 * change; and for an edit that cannot matter it must report none. The default policy reads almost
 * nothing, so its results do not give the change away.
 */
class RandomEditsTest {
  private static final int TRIES = Integer.getInteger("mutations", 120);
  private static final Map<String, String> FILES =
      Map.of(
          "p.vitae",
          """
          import "parts.vitae"
          product p extends base {
            input live = false
            input s: sex = M
            using pricing
            override bonus(t = n - 1) = 70
            override bonus(t = 2) = 30
            loading = 3
            grade(a = n, b) = 1
            grade(a, b = 2) = 2
            grade(a = 1, b) = 3
            grade(a, b) = 4
            account fund over t {
              credit paid = bonus(t) + fee(t) + loading
              credit growth = balance * 5%
              charge cost = scale(s, t)
            }
            total = if live then fund(n) + rider(n, 2).share + grade(n, 2) + grade(1, n) + A(60:n) else 0
            output total
          }
          """,
          "parts.vitae",
          """
          enum sex { M, F }
          loading = 9
          table fee(year) from "fees.csv" extend
          mortality deaths from "deaths.csv" closed
          basis pricing { mortality = deaths; interest = 4% }
          schedule scale(s: sex, year) { M, 1: 2; F, 1: 3; _, 2..: 4 }
          product rider {
            input cover = 1
            input term = 1
            input rebate = 0
            table cap(year) from "caps.csv" extend
            require cover < cap(cover)
            share = cover / term - rebate + loading
          }
          product base {
            input n: years in 1..4 = 4
            timeline t: years in 1..n until t > 2
            bonus(t = n) = 500
            bonus(t = 1) = 100
            bonus(t = 3) = 200
            bonus(t) = 0
          }
          """,
          "fees.csv",
          "year,fee\n1,3\n2,4\n",
          "caps.csv",
          "year,cap\n1,2\n2,3\n3,4\n",
          "deaths.csv",
          "age,q\n60,0.1\n61,0.2\n62,0.3\n");
  private static final List<String> NAMES = FILES.keySet().stream().sorted().toList();
  private static final List<Pattern> TOKENS =
      List.of(
          Pattern.compile("\\d+"),
          Pattern.compile(" [-+*/<>] "),
          Pattern.compile("\\b(n|t|a|b|cover|term|loading)\\b"),
          Pattern.compile("\\b(M|F|credit|charge|extend|closed)\\b"));

  @TempDir Path folder;

  @Test
  void differentResultsAreAlwaysAChange() throws IOException {
    Path old = write("old", FILES);
    Object expected = results(old);
    Random random = new Random(1);
    int differing = 0;
    for (int k = 0; k < TRIES; k++) {
      String name = NAMES.get(random.nextBoolean() ? 3 + random.nextInt(2) : random.nextInt(5));
      Map<String, String> files = new HashMap<>(FILES);
      files.put(name, mutated(FILES.getOrDefault(name, ""), random));
      Path now = write("new", files);
      if (Outcome.of("run", now).status() == 0 && !results(now).equals(expected)) {
        differing++;
        Outcome diff = Outcome.of("diff", "--exit-code", old, now);
        assertThat(diff.out()).as("%s", files.get(name)).startsWith("Changes\n\n1. ");
        assertThat(diff.status()).isEqualTo(1);
      }
    }
    assertThat(differing).as("edits that changed a result").isGreaterThan(TRIES / 10);
  }

  @Test
  void layoutAndTheOrderOfIndependentStatementsAreNeverAChange() throws IOException {
    Path old = write("old", FILES);
    Random random = new Random(2);
    for (int k = 0; k < TRIES / 10; k++) {
      Map<String, String> files = new HashMap<>(FILES);
      files.replaceAll((name, text) -> name.endsWith(".vitae") ? rearranged(text, random) : text);
      assertThat(Outcome.of("diff", "--exit-code", old, write("new", files)).out())
          .as("%s", files)
          .isEqualTo("No change in meaning.\n");
    }
  }

  /** Moves a line a short way, deletes one, or puts one token in the place of another. */
  private static String mutated(String text, Random random) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    int line = random.nextInt(lines.size());
    int kind = random.nextInt(6);
    if (kind < 4) {
      String taken = lines.remove(line);
      if (kind > 0) {
        lines.add(Math.min(lines.size(), line + kind), taken);
      }
      return String.join("\n", lines);
    }
    List<MatchResult> tokens =
        TOKENS.get(random.nextInt(TOKENS.size())).matcher(text).results().toList();
    if (tokens.isEmpty()) {
      return text;
    }
    MatchResult lost = tokens.get(random.nextInt(tokens.size()));
    return text.substring(0, lost.start())
        + tokens.get(random.nextInt(tokens.size())).group()
        + text.substring(lost.end());
  }

  /** Moves the independent statements within their blocks, and changes spaces and comments. */
  private static String rearranged(String text, Random random) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    Pattern independent =
        Pattern.compile(
            "^ *(enum|loading|table|mortality|basis|schedule|using|require|share|total|output|timeline|bonus\\(t\\)|input"
                + " (live|s)\\b)");
    for (int k = 0; k < 200; k++) {
      int line = random.nextInt(lines.size() - 1);
      List<String> pair = lines.subList(line, line + 2);
      if (pair.stream().anyMatch(independent.asPredicate())
          && pair.stream()
              .noneMatch(one -> one.endsWith("{") || one.isBlank() || one.strip().equals("}"))) {
        Collections.reverse(pair);
      }
    }
    return String.join(random.nextBoolean() ? " # A note {\n\n" : "\r\n", lines)
        .replace(" = ", random.nextBoolean() ? "=" : "  =  ")
        .replace(" + ", random.nextBoolean() ? "+" : " + ");
  }

  /** For each policy tried, its results; nothing if it is refused. */
  private static Object results(Path file) {
    List<Object> results = new ArrayList<>();
    for (int n = 1; n <= 3; n++) {
      Outcome run =
          Outcome.of(
              "run",
              file,
              "--format=json",
              "--set=live=true",
              "--set=n=" + n,
              "--set=s=" + (n == 2 ? "F" : "M"));
      results.add(JsonParser.parseString(run.out()));
    }
    return results;
  }

  private Path write(String side, Map<String, String> files) throws IOException {
    Path home = Files.createDirectories(folder.resolve(side));
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(home.resolve(file.getKey()), file.getValue());
    }
    return home.resolve("p.vitae");
  }
}
