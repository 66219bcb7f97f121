package vitae.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.source.ConfinedStorage;
import vitae.source.UnusableFileException;

/**
 * All that the workbench may read: its folder, the folder of {@code --data}, and each file of
 * {@code --book}. Relative paths start at its folder. Immutable.
 */
final class ReadableFiles extends ConfinedStorage {
  private final @Nullable ConfinedStorage data;
  private final Map<String, Path> books = new LinkedHashMap<>();

  /** {@code root} is a real path. */
  ReadableFiles(Path root, ServedPaths paths) throws IOException {
    super(root);
    if (paths.data() == null) {
      data = null;
    } else if (Files.isDirectory(paths.current().resolve(paths.data()))) {
      data = ConfinedStorage.of(paths.current().resolve(paths.data()).toRealPath());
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

  @Nullable Path data() {
    return data == null ? null : data.root();
  }

  Map<String, Path> books() {
    return new LinkedHashMap<>(books);
  }

  @Override
  public @Nullable Path inside(Path path) {
    if (books.containsValue(path)) {
      return path;
    }
    Path whole = root().resolve(path);
    Path real = super.inside(whole);
    return real != null || data == null ? real : data.inside(whole);
  }

  /** The search for {@code ../rates.csv} in the data folder must go on to its bare name. */
  @Override
  protected boolean isSearchedPast(Path path) {
    return data != null && path.startsWith(data.root().resolve(".."));
  }

  @Override
  protected IOException refusal(Path path) {
    return new UnusableFileException(
        path + " is outside the folder that is served",
        "give `vitae serve` a folder that holds both this file and the product");
  }

  @Override
  public String identity(Path path) {
    return super.identity(root().resolve(path));
  }
}
