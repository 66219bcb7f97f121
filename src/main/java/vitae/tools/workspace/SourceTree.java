package vitae.tools.workspace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the product files of a folder. */
public final class SourceTree {
  private SourceTree() {}

  /** In order, at any depth, leaving out what is hidden, such as {@code .git}. */
  public static List<Path> under(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    collect(folder, new HashSet<>(), files);
    return files.stream().sorted().toList();
  }

  /** The product files directly in the folder, in order. */
  public static List<Path> in(Path folder) throws IOException {
    return entries(folder).stream().filter(SourceTree::isProductFile).toList();
  }

  private static void collect(Path folder, Set<Path> seen, List<Path> files) throws IOException {
    if (!seen.add(folder.toRealPath())) {
      return;
    }
    for (Path entry : entries(folder)) {
      if (Files.isDirectory(entry)) {
        collect(entry, seen, files);
      } else if (isProductFile(entry)) {
        files.add(entry);
      }
    }
  }

  private static boolean isProductFile(Path path) {
    return path.toString().endsWith(".vitae") && !Files.isDirectory(path);
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."))
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new IOException("the folder " + folder + " cannot be read", e);
    }
  }
}
