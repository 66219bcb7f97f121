package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.Examples;
import vitae.Manual;
import vitae.Outcome;
import vitae.Shell;
import vitae.model.StandardLibrary;

/**
 * The zip, unpacked read-only under a path with spaces, and run by a link with no Maven at hand.
 */
@Tag("distribution")
class PackageIT {
  private static final String NAME = "vitae-" + System.getProperty("vitae.version");

  @TempDir static Path folder;
  private static Path root;

  @BeforeAll
  static void unpack() throws Exception {
    Path place = Files.createDirectory(folder.resolve("Program Files"));
    root = place.resolve(NAME);
    Files.copy(Path.of("target", NAME + ".zip"), place.resolve(NAME + ".zip"));
    String printed =
        new Shell(place)
            .with("XDG_CACHE_HOME", folder.resolve("first cache"))
            .run(Manual.block("docs/install.md", "sh", PackageIT.class))
            .succeeded();
    assertThat(printed).contains("1,321.31");
    new Shell(folder)
        .run(
            """
            chmod -R a-w "$1"
            mkdir tools
            ln -s "../Program Files/$2/bin/vitae" tools/vitae
            for tool in bash cksum cp dirname git grep head locale mkdir mv readlink rm; do
              ln -s "$(command -v $tool)" tools
            done
            """,
            root,
            NAME)
        .succeeded();
  }

  @AfterAll
  static void allowDeleting() throws Exception {
    new Shell(folder).run("chmod -R u+w .").succeeded();
  }

  private static Shell shell() {
    return shell(Path.of(System.getProperty("java.home")));
  }

  private static Shell shell(Path java) {
    return new Shell(folder)
        .with("PATH", folder.resolve("tools"))
        .with("JAVA_HOME", java)
        .with("XDG_CACHE_HOME", folder.resolve("a cache"));
  }

  private static List<Path> files(Path under) throws IOException {
    try (Stream<Path> files = Files.walk(under)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("vitae.cli.Runtimes#oldestAndNewest")
  void runsQuietlyAndWritesNothingIntoItself(Path java) throws Exception {
    List<Path> before = files(root);
    Files.writeString(folder.resolve("book.csv"), "id,x\n1,50\n");
    Outcome outcome =
        shell(java)
            .run(
                """
                vitae run "$1" --policies book.csv --format csv
                vitae run "$1" --policies book.csv --out results.xlsx
                echo '6 * 7' | vitae
                """,
                root.resolve("products/conventional/whole_life.vitae"));
    // Hardy, Dickson and Waters, example SN2.3.
    assertThat(outcome.succeeded()).contains("\n1,1321.3").endsWith("\n42\n");
    assertThat(outcome.err()).isEmpty();
    assertThat(files(root)).isEqualTo(before);
  }

  @Test
  void itsReadmeStartsFromTheZip() throws Exception {
    assertThat(root.resolve("README.md")).content().doesNotContain("mvn", "Maven");
    String script = Manual.block("src/assembly/README.md", "sh", PackageIT.class);
    assertThat(shell().run("cd \"$1\"\n" + script, root).succeeded())
        .contains("1,321.31", " 0 failed");
  }

  @Test
  void holdsTheManualAndTheStandardLibrary() throws Exception {
    for (Path page : Manual.pages(root)) {
      assertThat(Manual.brokenLinks(page)).as("%s", page).isEmpty();
    }
    assertThat(root.resolve("std/tariff.vitae"))
        .hasSameBinaryContentAs(Path.of("src/main/resources/std/tariff.vitae"));
    assertThat(shell().run("vitae help library").succeeded()).contains(StandardLibrary.modules());
  }

  @Test
  void aNewUserGoesFromTheZipToAPriceARateBookAndAReview() throws Exception {
    follow("tutorial.md");
    assertThat(follow("recipes/price-a-tariff.md").folder().resolve("note.html"))
        .content()
        .contains("gross_premium");
    follow("recipes/add-a-rider.md");
    // Two classes, 48 ages and three terms, below the header.
    assertThat(follow("recipes/make-a-rate-book.md").folder().resolve("rates.csv"))
        .content()
        .hasLineCount(1 + 2 * 48 * 3);
    follow("recipes/convert-and-reconcile.md");
    follow("recipes/review-a-change.md")
        .commands(Manual.block("docs/recipes/review-a-change.md", "shell", PackageIT.class));
  }

  /** Follows a page of the packaged manual in a new folder. */
  private static Examples follow(String page) throws Exception {
    Path place = Files.createTempDirectory(folder, "my products");
    Shell shell = shell();
    Stream.of("AUTHOR_NAME", "AUTHOR_EMAIL", "COMMITTER_NAME", "COMMITTER_EMAIL")
        .forEach(name -> shell.with("GIT_" + name, "test"));
    Examples examples =
        new Examples(
            place,
            (command, typed) ->
                shell.run("cd \"$1\"; printf %s \"$2\" | " + command, place, typed));
    Matcher block = Manual.BLOCK.matcher(Files.readString(root.resolve("docs").resolve(page)));
    while (block.find()) {
      examples.follow(block.group(1), block.group(2), block.group(3));
    }
    return examples;
  }

  @Test
  void needsOnlyTheModulesOfARuntimeAndNoPlaceToWrite() throws Exception {
    Outcome outcome =
        shell()
            .with("JAVA_OPTS", "--limit-modules java.se")
            .with("XDG_CACHE_HOME", root.resolve("vitae.jar/not a folder"))
            .run("vitae test \"$1\"", root.resolve("products/conventional"));
    assertThat(outcome.succeeded()).contains("passed");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void saysSoWhenJavaIsMissingOrTooOld() throws Exception {
    Outcome missing = shell(null).run("vitae --version");
    assertThat(missing.status()).isOne();
    assertThat(missing.err()).contains("there is no Java");

    Path old = Files.createDirectories(folder.resolve("old/bin")).resolve("java");
    Files.writeString(old, "#!/bin/sh\necho 'Unrecognized option' >&2\nexit 1\n");
    assertThat(old.toFile().setExecutable(true)).isTrue();
    Outcome refused = shell(folder.resolve("old")).run("vitae --version");
    assertThat(refused.status()).isOne();
    assertThat(refused.err()).contains("is too old");
  }

  @Test
  void holdsEachLibraryThatTheJarNamesAndGivesItsLicence() throws IOException {
    List<String> jars =
        files(root.resolve("lib")).stream()
            .skip(1)
            .map(jar -> jar.getFileName().toString())
            .toList();
    try (java.util.jar.JarFile jar =
        new java.util.jar.JarFile(root.resolve("vitae.jar").toFile())) {
      String path = jar.getManifest().getMainAttributes().getValue("Class-Path");
      assertThat(path.replace("lib/", "").split(" ")).containsExactlyInAnyOrderElementsOf(jars);
    }
    assertThat(Files.readString(root.resolve("licenses/README.md")))
        .contains(jars.stream().map(jar -> "`" + jar.replaceFirst("-\\d.*", "") + "`").toList());
    assertThat(root.resolve("licenses/commons-math3/META-INF/NOTICE.txt"))
        .content()
        .contains("Apache Commons Math");
    assertThat(root.resolve("licenses/org.eclipse.jgit/about.html")).exists();
  }

  @Test
  void theWindowsLaunchersHaveWindowsLineEnds() {
    assertThat(root.resolve("bin/vitae.cmd")).content().endsWith("exit /b %status%\r\n");
    assertThat(root.resolve("bin/vitae.ps1")).content().endsWith("exit $status\r\n");
  }
}
