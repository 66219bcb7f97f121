package vitae.compatibility;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import vitae.Outcome;

/** Runs command lines in this process, on a copy of a release's files, for which ./ stands. */
public final class Replay {
  private final Path folder;

  /** Copies the release's files into an empty folder. */
  public Replay(Path release, Path folder) throws IOException {
    this.folder = folder.toRealPath();
    copy(release.resolve("files"), folder);
  }

  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target = to.resolve(from.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target);
      }
    }
  }

  /** What a command gave, with its standard error, which is not recorded. */
  public record Run(Case.Result result, String err) {}

  /** Runs a command. One that ends in {@code < FILE} reads that file as its standard input. */
  public Run run(String command) throws IOException, GitAPIException {
    List<String> words = Case.words(command);
    if (words.get(0).equals("commit")) {
      commit(folder.resolve(words.get(1)));
      return new Run(new Case.Result(0, "", Map.of()), "");
    }
    String typed = "";
    int redirection = words.indexOf("<");
    if (redirection >= 0) {
      typed = Files.readString(folder.resolve(words.get(redirection + 1)));
      words = words.subList(0, redirection);
    }
    Outcome outcome =
        Outcome.typing(
            typed.replace(" ./", " " + folder + "/"),
            words.stream().map(word -> word.replaceFirst("^\\./", folder + "/")).toArray());
    Map<String, String> files = new LinkedHashMap<>();
    for (String name : written(words)) {
      if (Files.isRegularFile(folder.resolve(name))) {
        files.put(name, portable(summary(words.get(0), folder.resolve(name))));
      }
    }
    String out = outcome.out();
    if (words.contains("--help") || words.contains("-h") || words.contains("completion")) {
      out = matches("(?<![\\w-])(--[a-z][a-z-]+|-[a-zA-Z]\\b)", out, true);
    } else if (words.contains("--version") || words.contains("-V")) {
      out = matches("^vitae", out, true);
    } else if (out.startsWith("<!DOCTYPE")) {
      out = figures(out);
    }
    return new Run(new Case.Result(outcome.status(), portable(out), files), outcome.err());
  }

  private String portable(String text) {
    return text.replace(folder + "/", "./");
  }

  private static void commit(Path repository) throws GitAPIException {
    try (Git git = Git.init().setDirectory(repository.toFile()).call()) {
      git.add().addFilepattern(".").call();
      git.commit().setMessage("Start").setSign(false).setNoVerify(true).call();
    }
  }

  /** The files of results. A converted product is judged by running it, not by its text. */
  private static List<String> written(List<String> words) {
    List<String> names = new ArrayList<>();
    for (int k = 1; k < words.size(); k++) {
      if (words.get(k - 1).matches("--out|--junit") && !words.get(k).endsWith(".vitae")) {
        names.addAll(List.of(words.get(k), words.get(k) + ".manifest.json"));
      }
    }
    return names;
  }

  /** The part of a file that a later release must keep, as text. */
  private static String summary(String command, Path file) throws IOException {
    String name = file.getFileName().toString();
    if (name.endsWith(".xlsx")) {
      return command.equals("export") ? sheetsAndNames(file) : cells(file);
    }
    String text = Files.readString(file);
    if (name.endsWith(".xml")) {
      return matches("<\\w+|\\b(name|tests|failures|errors)=\"[^\"]*\"", text, false);
    }
    return name.endsWith(".html") ? figures(text) : text;
  }

  /** The figures with decimals in a page's table cells. */
  private static String figures(String page) {
    return matches("(?<=>)[-−]?[\\d,]+\\.\\d+%?(?=</td>)", page, false).replace('−', '-');
  }

  private static String sheetsAndNames(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      byte[] index = zip.getInputStream(zip.getEntry("xl/workbook.xml")).readAllBytes();
      return matches(
          "(?<= name=)\"(?!_xlnm)[^\"]+\"", new String(index, StandardCharsets.UTF_8), true);
    }
  }

  private static String cells(Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    try (ReadableWorkbook book = new ReadableWorkbook(file.toFile())) {
      for (Sheet sheet : book.getSheets().toList()) {
        text.append(sheet.getName()).append('\n');
        for (Row row : sheet.read()) {
          text.append(
              row.stream()
                  .map(cell -> cell == null ? "" : cell.getText())
                  .collect(joining(" ", "", "\n")));
        }
      }
    }
    return text.toString();
  }

  private static String matches(String regex, String text, boolean sorted) {
    Stream<String> found = Pattern.compile(regex).matcher(text).results().map(m -> m.group());
    return (sorted ? found.distinct().sorted() : found).collect(joining(" ", "", "\n"));
  }
}
