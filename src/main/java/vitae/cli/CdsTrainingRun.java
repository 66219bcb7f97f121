package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs the usual commands on samples, so that bin/vitae can archive the classes that they load. */
public final class CdsTrainingRun {
  private static final List<String> SAMPLES =
      List.of(
          "sample.vitae",
          "company.vitae",
          "library.vitae",
          "models.vitae",
          "monthly.vitae",
          "book.csv",
          "mortality.csv",
          "paths.csv",
          "rates.csv",
          "select.csv");

  /** A word with a single dot is the name of a file. */
  private static final List<String> COMMANDS =
      List.of(
          "run sample.vitae",
          "run sample.vitae --format json --set x=45",
          "eval sample.vitae -e total",
          "check sample.vitae",
          "test sample.vitae",
          "explain sample.vitae -e total",
          "run sample.vitae --policies book.csv --totals --format json",
          "run sample.vitae --over x=40..41 --over s --across s",
          "run sample.vitae --over x=40 --series --out out.xlsx",
          "run sample.vitae --policies book.csv --out out.csv",
          "export sample.vitae --out out.xlsx",
          "report sample.vitae --out out.html",
          "run company.vitae --format json",
          "run company.vitae --threads 2",
          "run library.vitae",
          "run models.vitae",
          "run models.vitae --policies book.csv --totals",
          "run monthly.vitae --product cash_flows --policies book.csv --totals",
          "run monthly.vitae --product fund --policies book.csv --totals",
          "run models.vitae --scenarios paths.csv");

  private CdsTrainingRun() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("vitae");
    try {
      for (String name : SAMPLES) {
        try (InputStream in = CdsTrainingRun.class.getResourceAsStream("training/" + name)) {
          Files.copy(requireNonNull(in), folder.resolve(name));
        }
      }
      COMMANDS.forEach(line -> run(line, folder));
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private static void run(String line, Path folder) {
    Console quiet = Console.silent();
    String[] words =
        Stream.of(line.split(" "))
            .map(word -> word.matches("\\w+\\.\\w+") ? folder.resolve(word).toString() : word)
            .toArray(String[]::new);
    if (Main.run(quiet.in(), quiet.out(), quiet.err(), words) != 0) {
      throw new IllegalStateException(line + " failed");
    }
  }
}
