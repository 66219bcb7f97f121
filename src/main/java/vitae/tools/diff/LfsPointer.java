package vitae.tools.diff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import vitae.data.DataException;
import vitae.source.Storage;

/** The short text that Git LFS commits in place of a file, with the SHA-256 of the contents. */
record LfsPointer(String hash) {
  private static final int MAX_BYTES = 1024;
  private static final Pattern FORMAT =
      Pattern.compile(
          "version https://git-lfs\\.github\\.com/spec/v1\\R(?:.*\\R)*?oid sha256:([0-9a-f]{64})");

  static Optional<LfsPointer> in(byte[] file) {
    Matcher matcher = FORMAT.matcher(file.length > MAX_BYTES ? "" : new String(file, ISO_8859_1));
    return matcher.lookingAt() ? Optional.of(new LfsPointer(matcher.group(1))) : Optional.empty();
  }

  /** Where the contents are, once fetched, below the repository's LFS folder. */
  Path below(Path store) {
    return store.resolve(Path.of("objects", hash.substring(0, 2), hash.substring(2, 4), hash));
  }

  /** The disk, on which a pointer that stands in for a file is refused as such. */
  static Storage refusedOnDisk() {
    Storage disk = Storage.disk();
    return new Storage() {
      @Override
      public boolean has(Path path) {
        return disk.has(path);
      }

      @Override
      public byte[] read(Path path, int most) throws IOException {
        byte[] bytes = disk.read(path, most);
        if (in(bytes).isPresent()) {
          throw new DataException(
              path + " is a Git LFS pointer, not the file itself", "run `git lfs pull`");
        }
        return bytes;
      }

      @Override
      public Optional<Path> onDisk(Path path) {
        return disk.onDisk(path).filter(file -> file.toFile().length() > MAX_BYTES);
      }

      @Override
      public String identity(Path path) {
        return disk.identity(path);
      }
    };
  }
}
