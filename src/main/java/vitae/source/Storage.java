package vitae.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Where product files and tables are read from: the disk, a git revision, or memory. */
public interface Storage {
  /** The disk as it is. */
  static Storage disk() {
    return new DiskStorage();
  }

  /** Whether there is a file, and not a folder, at the path. */
  boolean has(Path path);

  /**
   * A file's bytes, of which no more than {@code most + 1} need be given. The exception's message
   * is fit to show to a user.
   */
  byte[] read(Path path, int most) throws IOException;

  /**
   * Where a file that may be too large to hold can be streamed from; empty if only {@link #read}
   * can give it.
   */
  default Optional<Path> onDisk(Path path) {
    return Optional.empty();
  }

  /** Whether a file lies on other machines, so that it is not worth fetching for a mere warning. */
  default boolean isRemote(Path path) {
    return false;
  }

  /** The same text for any two paths that lead to one file. */
  default String identity(Path path) {
    return path.toAbsolutePath().normalize().toString();
  }
}
