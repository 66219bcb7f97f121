package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's links, its contents, and the paths that it and the code give. */
class DocsLinksTest {
  private static final Path ROOT = Path.of("");

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : Manual.pages(ROOT)) {
      Manual.brokenLinks(page).forEach(link -> broken.add(page + ": " + link));
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void aBrokenLinkIsFound(@TempDir Path folder) throws IOException {
    Path page =
        Files.writeString(
            folder.resolve("a.md"),
            "# The `--strict` option\n[1](a.md#the---strict-option) [2](b.md) [`3`](#gone)\n");
    assertThat(Manual.brokenLinks(page)).containsExactly("b.md", "#gone");
  }

  @Test
  void theContentsListEveryPage() throws IOException {
    List<Path> listed = new ArrayList<>(List.of(Path.of("README.md"), Path.of("docs/README.md")));
    Manual.links(Path.of("docs/README.md"))
        .forEach(link -> listed.add(Path.of("docs", link.replaceFirst("#.*", ""))));
    // The index of the library lists the generated pages.
    assertThat(Manual.pages(ROOT))
        .filteredOn(page -> !page.startsWith("docs/library/std"))
        .isSubsetOf(listed);
  }

  @Test
  void theSampleProductsThatTheManualNamesExist() throws IOException {
    for (Path page : Manual.pages(ROOT)) {
      assertThat(paths("(?<![\\w/])products/[\\w/]+(\\.\\w+)?", page))
          .allSatisfy(path -> assertThat(path).as("named in %s", page).exists());
    }
  }

  @Test
  void thePagesThatTheCodeNamesExist() throws IOException {
    for (String folder : List.of("src/main", "src/test/java", "products", "bin")) {
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        for (Path file :
            files.filter(f -> f.toString().matches(".*\\.(java|vitae|txt|md|cmd)")).toList()) {
          assertThat(paths("docs/[\\w/-]+\\.md", file))
              .allSatisfy(path -> assertThat(path).as("named in %s", file).exists());
        }
      }
    }
  }

  private static List<Path> paths(String pattern, Path file) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(file))
        .results()
        .map(MatchResult::group)
        .map(Path::of)
        .toList();
  }
}
