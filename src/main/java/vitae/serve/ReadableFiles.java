package vitae.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.source.ConfinedStorage;
import vitae.source.Storage;
import vitae.source.UnusableFileException;

/**
 * All that the workbench may read: its folder, the folder of {@code --data}, and each file of
 * {@code --book}. Relative paths start at its folder. Immutable.
 */
final class ReadableFiles implements Storage {
  private final Path root;
  private final @Nullable Path data;
  private final Map<String, Path> books = new LinkedHashMap<>();
  private final List<ConfinedStorage> folders = new ArrayList<>();

  /** {@code root} is a real path. */
  ReadableFiles(Path root, ServedPaths paths) throws IOException {
    this.root = root;
    folders.add(ConfinedStorage.of(root));
    if (paths.data() == null) {
      data = null;
    } else if (Files.isDirectory(paths.current().resolve(paths.data()))) {
      data = paths.current().resolve(paths.data()).toRealPath();
      folders.add(ConfinedStorage.of(data));
    } else {
      throw new IOException("there is no folder " + paths.data());
    }
    for (Map.Entry<String, Path> book : paths.books().entrySet()) {
      Path file = paths.current().resolve(book.getValue()).toAbsolutePath();
      if (!Files.isRegularFile(file)) {
        throw new IOException("there is no file " + book.getValue());
      }
      books.put(book.getKey(), file);
    }
  }

  Path root() {
    return root;
  }

  @Nullable Path data() {
    return data;
  }

  Map<String, Path> books() {
    return new LinkedHashMap<>(books);
  }

  /** Where a path leads, or null if it may not be read. */
  @Nullable Path permitted(Path path) {
    if (books.containsValue(path)) {
      return path;
    }
    for (ConfinedStorage folder : folders) {
      Path real = folder.inside(root.resolve(path));
      if (real != null) {
        return real;
      }
    }
    return null;
  }

  /**
   * A path outside is said to exist, so that {@link #read} explains the refusal. But the search for
   * {@code ../rates.csv} in the data folder must go on to its bare name.
   */
  @Override
  public boolean has(Path path) {
    Path real = permitted(path);
    if (real != null) {
      return Files.isRegularFile(real);
    }
    return data == null || !path.startsWith(data.resolve(".."));
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    Path real = permitted(path);
    if (real == null) {
      throw new UnusableFileException(
          path + " is outside the folder that is served",
          "give `vitae serve` a folder that holds both this file and the product");
    } else if (!Files.isRegularFile(real)) {
      throw new IOException("there is no file " + path);
    }
    return Storage.disk().read(real, most);
  }

  @Override
  public Optional<Path> onDisk(Path path) {
    return Optional.ofNullable(permitted(path)).filter(Files::isRegularFile);
  }

  @Override
  public String identity(Path path) {
    Path real = permitted(path);
    return (real == null ? root.resolve(path).normalize() : real).toString();
  }
}
