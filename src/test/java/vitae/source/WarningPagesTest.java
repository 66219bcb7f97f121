package vitae.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import vitae.Outcome;

/**
 * Runs the examples on the help page of each warning.
 *
 * <p>A page has a summary of one line, the reason, and two blocks indented by four spaces, under
 * {@code Wrong:} and {@code Mended:}. A block starts with the text of {@code example.vitae}. A line
 * {@code --- NAME} starts another file, {@code $ vitae ...} is a command, and {@code vitae> ...} is
 * typed into the REPL. With neither, the example is checked and run. The mended block keeps the
 * files and commands of the wrong one that it does not give again.
 */
class WarningPagesTest {
  private static final Pattern PAGE =
      Pattern.compile(
          "[^\n"
              + "]{10,90}\\.\n\n"
              + "(?s:.+)\n\n"
              + "Wrong:\n\n"
              + "((?: {4}.*\n"
              + "|\n"
              + ")+)Mended:\n\n"
              + "((?: {4}.*\n"
              + "|\n"
              + ")+)");
  private static final String UNENDED = " (with no line break at its end)";
  private static final Pattern FILE_NAME = Pattern.compile("\\w+\\.(vitae|csv|xlsx|json|html)");

  @TempDir Path folder;

  private final Map<String, String> files = new LinkedHashMap<>();
  private List<String> commands =
      List.of("$ vitae check example.vitae", "$ vitae run example.vitae");

  @ParameterizedTest
  @EnumSource(WarningKind.class)
  void theWrongExampleDrawsTheWarningAndTheMendedOneNone(WarningKind kind) throws IOException {
    Matcher page = PAGE.matcher(kind.page());
    assertThat(page.matches()).as("the form of the page of %s", kind.id()).isTrue();

    assertThat(String.join("", run(page.group(1)).stream().map(Outcome::err).toList()))
        .as("the wrong example of %s", kind.id())
        .containsPattern("warning: .* \\[" + kind.id() + "]\n");
    for (Outcome mended : run(page.group(2))) {
      mended.succeeded();
      assertThat(mended.err())
          .as("the mended example of %s", kind.id())
          .doesNotContain("warning:", "error:");
    }
  }

  @Test
  void everyPageBelongsToAKind() throws IOException {
    try (Stream<Path> pages = Files.list(Path.of("src/main/resources/vitae/source/warnings"))) {
      assertThat(pages.map(page -> page.getFileName().toString().replace(".txt", "")))
          .containsExactlyInAnyOrderElementsOf(WarningKind.ids());
    }
  }

  private List<Outcome> run(String block) throws IOException {
    read(block);
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      if (file.getKey().endsWith(".xlsx")) {
        writeUncalculatedWorkbook(path, file.getValue());
      } else {
        Files.writeString(path, file.getValue());
      }
    }
    if (commands.get(0).startsWith("vitae> ")) {
      return List.of(
          Outcome.typing(inFolder(String.join("\n", commands).replace("vitae> ", "")), "repl"));
    }
    return commands.stream()
        .map(line -> Stream.of(line.split(" ")).skip(2).map(this::inFolder).toArray())
        .map(Outcome::of)
        .toList();
  }

  private void read(String block) {
    Map<String, String> given = new LinkedHashMap<>();
    List<String> typed = new ArrayList<>();
    String name = "example.vitae";
    for (String line : block.stripTrailing().stripIndent().lines().toList()) {
      if (line.startsWith("--- ")) {
        name = line.substring("--- ".length());
      } else if (line.startsWith("$ ") || line.startsWith("vitae> ")) {
        typed.add(line);
      } else {
        given.merge(name, line + "\n", String::concat);
      }
    }
    given.forEach(
        (file, text) ->
            files.put(
                file.replace(UNENDED, ""), file.endsWith(UNENDED) ? text.stripTrailing() : text));
    commands = typed.isEmpty() ? commands : typed;
  }

  private String inFolder(String text) {
    return FILE_NAME
        .matcher(text)
        .replaceAll(name -> Matcher.quoteReplacement(folder.resolve(name.group()).toString()));
  }

  /** Saves comma-separated cells as a script does, with no formula calculated. */
  private static void writeUncalculatedWorkbook(Path path, String cells) throws IOException {
    try (OutputStream file = Files.newOutputStream(path);
        Workbook workbook = new Workbook(file, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Sheet1");
      List<String> lines = cells.lines().toList();
      for (int row = 0; row < lines.size(); row++) {
        String[] line = lines.get(row).split(",");
        for (int column = 0; column < line.length; column++) {
          if (line[column].startsWith("=")) {
            sheet.formula(row, column, line[column].substring(1));
          } else {
            sheet.value(row, column, line[column]);
          }
        }
      }
    }
    try (FileSystem parts = FileSystems.newFileSystem(path)) {
      Path sheet = parts.getPath("xl/worksheets/sheet1.xml");
      Files.writeString(sheet, Files.readString(sheet).replace("</f>", "</f><v>0</v>"));
      Path book = parts.getPath("xl/workbook.xml");
      Files.writeString(
          book,
          Files.readString(book)
              .replace("</workbook>", "<calcPr fullCalcOnLoad=\"1\"/></workbook>"));
    }
  }
}
