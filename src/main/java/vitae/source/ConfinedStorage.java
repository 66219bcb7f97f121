package vitae.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The files in and below one folder. What lies outside it is refused alike, whether it exists or
 * not. A subclass may admit further places, by overriding {@link #inside}.
 */
public class ConfinedStorage implements Storage {

  private final Path named;
  private final Path root;
  private final boolean searched;

  private ConfinedStorage(Path named, Path root, boolean searched) {
    this.named = named;
    this.root = root;
    this.searched = searched;
  }

  protected ConfinedStorage(Path folder) throws IOException {
    this(folder.toAbsolutePath(), realFolder(folder), false);
  }

  public static ConfinedStorage of(Path folder) throws IOException {
    return new ConfinedStorage(folder);
  }

  private static Path realFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(folder.toString());
    }
    return folder.toRealPath();
  }

  /** The real path of the folder. */
  public Path root() {
    return root;
  }

  /** The same folder, for a checker that tries several places for each table. */
  public ConfinedStorage searched() {
    return new ConfinedStorage(named, root, true);
  }

  /**
   * A path outside is said to exist, so that {@link #read} explains the refusal; but not in a
   * search, which must go on to the next place.
   */
  @Override
  public boolean has(Path path) {
    Path real = inside(path);
    return real == null ? !isSearchedPast(path) : Files.isRegularFile(real);
  }

  /** Whether a path that is outside is only one of the places that a search tries. */
  protected boolean isSearchedPast(Path path) {
    return searched;
  }

  /** The error for reading a path that is outside. */
  protected IOException refusal(Path path) {
    return new IOException(path + " is outside the folder to which this product is confined");
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    Path real = inside(path);
    if (real == null) {
      throw refusal(path);
    }
    if (!Files.isRegularFile(real)) {
      throw new IOException("there is no file " + path);
    }
    return Storage.disk().read(real, most);
  }

  @Override
  public Optional<Path> onDisk(Path path) {
    return Optional.ofNullable(inside(path)).filter(Files::isRegularFile);
  }

  @Override
  public String identity(Path path) {
    Path real = inside(path);
    return real == null ? Storage.super.identity(path) : real.toString();
  }

  /** Where a path leads, or null if any step of it leaves the folder. */
  public @Nullable Path inside(Path path) {
    Path whole = path.toAbsolutePath();
    Path start = whole.startsWith(named) ? named : root;
    if (!whole.startsWith(start)) {
      return null;
    }
    Path at = root;
    for (int k = start.getNameCount(); k < whole.getNameCount(); k++) {
      at = at.resolve(whole.getName(k)).normalize();
      if (at.startsWith(root) && Files.exists(at, java.nio.file.LinkOption.NOFOLLOW_LINKS)) {
        try {
          at = at.toRealPath();
        } catch (IOException brokenLink) {
          return null;
        }
      }
      if (!at.startsWith(root)) {
        return null;
      }
    }
    return at;
  }
}
