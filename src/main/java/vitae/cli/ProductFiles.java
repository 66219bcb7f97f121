package vitae.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the product files among files and folders. */
final class ProductFiles {
  private ProductFiles() {}

  static List<Path> under(List<Path> paths) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      if (!Files.isDirectory(path)) {
        files.add(path);
        continue;
      }
      try (Stream<Path> walk = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
        if (!files.addAll(
            walk.filter(file -> file.toString().endsWith(".vitae") && !Files.isDirectory(file))
                .sorted()
                .toList())) {
          throw new IOException("there is no .vitae file in " + path);
        }
      } catch (UncheckedIOException e) {
        throw new IOException("a folder in " + path + " cannot be read", e);
      }
    }
    return files;
  }
}
