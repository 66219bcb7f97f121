package vitae.lsp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The time and size that files had when they were read, to tell whether any has changed since. */
final class FileStamps {
  private record Stamp(FileTime modified, long size) {}

  /** A file that was looked for and not found has no stamp. */
  private final Map<Path, Optional<Stamp>> stamps = new HashMap<>();

  void record(Path file) {
    stamps.computeIfAbsent(file, FileStamps::stamp);
  }

  void clear() {
    stamps.clear();
  }

  boolean anyChanged() {
    return stamps.entrySet().stream().anyMatch(old -> !old.getValue().equals(stamp(old.getKey())));
  }

  private static Optional<Stamp> stamp(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return Optional.of(new Stamp(attributes.lastModifiedTime(), attributes.size()));
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
