package vitae.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads and writes files of cases, in the form that the compatibility suite's README gives. */
public final class Transcript {
  private Transcript() {}

  /** The transcripts of a release. */
  public static List<Path> in(Path release) throws IOException {
    try (Stream<Path> files = Files.list(release.resolve("transcripts"))) {
      return files.sorted().toList();
    }
  }

  /** The cases of a transcript, which empty lines part. */
  public static List<Case> read(Path file) throws IOException {
    return Stream.of(Files.readString(file).strip().split("(\r?\n){2,}"))
        .map(text -> parse(file, text))
        .toList();
  }

  private static Case parse(Path file, String text) {
    List<String> comments = new ArrayList<>();
    String command = "";
    double tolerance = Case.ARITHMETIC;
    Integer status = null;
    Map<String, String> outputs = new LinkedHashMap<>();
    StringBuilder lines = new StringBuilder();
    String output = "";
    for (String line : text.lines().toList()) {
      String[] parts = line.split(" ", 2);
      String rest = parts.length > 1 ? parts[1] : "";
      switch (parts[0]) {
        case "#" -> comments.add(line);
        case "$" -> command = rest;
        case "within" -> tolerance = Double.parseDouble(rest);
        case "exit" -> status = Integer.valueOf(rest);
        case "|" -> lines.append(rest).append('\n');
        case "file" -> {
          outputs.put(output, lines.toString());
          output = rest;
          lines.setLength(0);
        }
        default -> throw new IllegalArgumentException(file + " has a stray line: " + line);
      }
    }
    outputs.put(output, lines.toString());
    String out = outputs.remove("");
    return new Case(
        comments,
        command,
        tolerance,
        status == null ? null : new Case.Result(status, out, outputs));
  }

  /** Replaces a transcript. */
  public static void write(Path file, List<Case> cases) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Case next : cases) {
      lines.addAll(next.comments());
      lines.add("$ " + next.command());
      if (next.tolerance() != Case.ARITHMETIC) {
        lines.add("within " + next.tolerance());
      }
      Case.Result result = next.result();
      if (result != null) {
        lines.add("exit " + result.status());
        lines.addAll(quoted(result.out()));
        for (Map.Entry<String, String> written : result.files().entrySet()) {
          lines.add("file " + written.getKey());
          lines.addAll(quoted(written.getValue()));
        }
      }
      lines.add("");
    }
    Files.writeString(file, String.join("\n", lines));
  }

  private static List<String> quoted(String text) {
    return text.lines().map(line -> ("| " + line).stripTrailing()).toList();
  }
}
