package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The fenced blocks of the manual that tests other than {@link DocsTest} run. */
public final class Manual {
  public static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$");

  private Manual() {}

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
