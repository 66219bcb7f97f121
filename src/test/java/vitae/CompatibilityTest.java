package vitae;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import vitae.compatibility.Case;
import vitae.compatibility.Comparison;
import vitae.compatibility.JavaExample;
import vitae.compatibility.PublicSignatures;
import vitae.compatibility.Replay;
import vitae.compatibility.Transcript;

/** What each release did is still done. See {@code src/test/compatibility/README.md}. */
class CompatibilityTest {
  private static final String ONLY = System.getenv().getOrDefault("ONLY", "");
  private static final String CORRECTED = System.getenv().getOrDefault("CORRECTED", "");

  @TestFactory
  List<DynamicTest> everyReleaseKeepsWorking(@TempDir Path scratch) throws IOException {
    assertThat(CORRECTED.isBlank() || !ONLY.isBlank()).as("CORRECTED needs ONLY").isTrue();
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> folders = Files.list(Path.of("src/test/compatibility"))) {
      for (Path release : folders.filter(Files::isDirectory).sorted().toList()) {
        Path copy = Files.createDirectory(scratch.resolve(release.getFileName()));
        Replay replay = new Replay(release, copy);
        for (Path transcript : Transcript.in(release)) {
          tests.addAll(commands(release.getFileName() + ": ", transcript, replay));
        }
        Stream.of(
                dynamicTest(release + ": java example", () -> example(release, copy)),
                dynamicTest(release + ": java api", () -> signatures(release, "vitae/api/")),
                dynamicTest(release + ": java spark", () -> sparkSignatures(release)))
            .filter(test -> test.getDisplayName().split(": ")[1].contains(ONLY))
            .forEach(tests::add);
      }
    }
    assertThat(tests).as("the cases that hold `%s`", ONLY).isNotEmpty();
    return tests;
  }

  private static List<DynamicTest> commands(String prefix, Path transcript, Replay replay)
      throws IOException {
    List<Case> cases = new ArrayList<>(Transcript.read(transcript));
    List<DynamicTest> tests = new ArrayList<>();
    List<Case> skipped = new ArrayList<>();
    for (Case next : cases) {
      if (next.command().contains(ONLY)) {
        List<Case> preparation = skipped.stream().filter(Case::preparesFiles).toList();
        skipped.clear();
        tests.add(
            dynamicTest(
                prefix + next.command(),
                () -> {
                  for (Case earlier : preparation) {
                    replay.run(earlier.command());
                  }
                  check(transcript, cases, next, replay.run(next.command()));
                }));
      } else {
        skipped.add(next);
      }
    }
    return tests;
  }

  private static void check(Path transcript, List<Case> cases, Case next, Replay.Run run)
      throws IOException {
    assertThat(next.result()).as("the recorded result").isNotNull();
    assertThat(run.err()).doesNotContain("a fault in Vitae itself", "\tat vitae.");
    if (run.result().status() != 0) {
      assertThat(run.result().out() + run.err()).as("the cause of the failure").isNotBlank();
    }
    List<String> differences = Comparison.differences(next, next.result(), run.result());
    if (differences.isEmpty()) {
      return;
    }
    String report =
        "%s%n$ %s%n%s%n%d in all%n%s"
            .formatted(
                transcript,
                next.command(),
                String.join("\n", differences.stream().limit(5).toList()),
                differences.size(),
                String.join("\n", run.err().lines().limit(4).toList()));
    if (CORRECTED.isBlank()) {
      throw new AssertionError(report);
    }
    cases.set(cases.indexOf(next), next.corrected(run.result(), CORRECTED));
    Transcript.write(transcript, cases);
    System.out.println("Corrected in " + report);
  }

  /** The reason for declining a policy is a message, and may be reworded. */
  private static void example(Path release, Path scratch) throws Exception {
    String recorded = Files.readString(release.resolve("java/output.txt"));
    assertThat(JavaExample.output(release, scratch).replaceAll("declined: .+", "declined"))
        .isEqualToNormalizingNewlines(recorded.replaceAll("declined: .+", "declined"));
  }

  private static void sparkSignatures(Path release) throws IOException {
    assumeTrue(
        CompatibilityTest.class.getResource("/vitae/spark") != null,
        "only the profile `spark` compiles the adapter");
    signatures(release, "vitae/spark/");
  }

  private static void signatures(Path release, String prefix) throws IOException {
    List<String> recorded =
        Files.readAllLines(release.resolve("signatures.txt")).stream()
            .filter(line -> line.startsWith(prefix))
            .toList();
    List<String> today = new ArrayList<>();
    for (String type : recorded.stream().map(line -> line.split(" ")[0]).distinct().toList()) {
      today.addAll(PublicSignatures.of(type));
    }
    assertThat(recorded).isNotEmpty();
    assertThat(recorded.stream().filter(line -> !today.contains(line))).as("lost").isEmpty();
  }
}
