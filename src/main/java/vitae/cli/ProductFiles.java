package vitae.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import vitae.source.Storage;
import vitae.tools.workspace.SourceTree;

/** Finds the product files among files and folders. A path at fault does not stop the others. */
final class ProductFiles {
  /** A path that cannot be used. */
  record Fault(Path path, String message) {}

  final List<Path> files = new ArrayList<>();
  final List<Fault> faults = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();

  /**
   * Shows each fault on the console. A file that is reached twice is listed once. No paths stand
   * for the current folder.
   */
  ProductFiles(List<Path> paths, Console console) {
    for (Path path : paths.isEmpty() ? List.of(Path.of(".")) : paths) {
      try {
        List<Path> found = Files.isDirectory(path) ? SourceTree.under(path) : List.of(path);
        if (found.isEmpty()) {
          throw new IOException("there is no .vitae file in " + path);
        }
        found.stream().filter(file -> seen.add(Storage.disk().identity(file))).forEach(files::add);
      } catch (IOException e) {
        faults.add(new Fault(path, report(e, console)));
      }
    }
  }

  /** Shows why a path cannot be read, and gives the message. */
  static String report(IOException failure, Console console) {
    console.error(failure);
    return String.valueOf(failure.getMessage());
  }

  /** As in "1 file" and "2 files". */
  static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
