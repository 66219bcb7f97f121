package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The pages of the manual, and their fenced blocks. */
public final class Manual {
  public static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$");
  private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");

  private Manual() {}

  /** The README in a clone or a package, and the pages in every folder of its manual. */
  public static List<Path> pages(Path root) throws IOException {
    try (Stream<Path> docs = Files.walk(root.resolve("docs"))) {
      return Stream.concat(
              Stream.of(root.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  /** The links of a page that lead to no file, or to no heading in it. */
  public static List<String> brokenLinks(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String link : links(page)) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      if (!Files.exists(target) || (parts.length > 1 && !anchors(target).contains(parts[1]))) {
        broken.add(link);
      }
    }
    return broken;
  }

  /** Where the links and pictures of a page lead, other than to the web. */
  static List<String> links(Path page) throws IOException {
    return LINK.matcher(prose(page).replaceAll("`[^`]*`", ""))
        .results()
        .map(link -> link.group(1))
        .filter(link -> !link.matches("https?://.*"))
        .toList();
  }

  /** The anchors that GitHub and editors give the headings of a page. */
  private static List<String> anchors(Path page) throws IOException {
    return prose(page)
        .lines()
        .filter(line -> line.matches("#+ .*"))
        .map(line -> line.replaceFirst("#+ ", "").toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\p{L}\\d_ -]", "").replace(' ', '-'))
        .toList();
  }

  private static String prose(Path page) throws IOException {
    return BLOCK.matcher(Files.readString(page)).replaceAll("");
  }

  /** The blocks of a page that are in this language and are marked with the test's name, joined. */
  public static String block(String page, String language, Class<?> test) throws IOException {
    List<String> found =
        BLOCK
            .matcher(Files.readString(Path.of(page)))
            .results()
            .filter(
                block ->
                    block.group(1).equals(language) && block.group(2).equals(test.getSimpleName()))
            .map(block -> block.group(3))
            .toList();
    assertThat(found).isNotEmpty();
    return String.join("", found);
  }
}
