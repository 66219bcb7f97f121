package vitae.serve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import vitae.source.Storage;

/**
 * The files that one check read, as they were then, and whether they are still so. Safe to share
 * once it is sealed.
 */
final class FileSnapshot implements Storage {
  /** A file system may give the same time to two writes that are as far apart as this. */
  private static final long CLOCK_MILLISECONDS = 2000;

  private record Stamp(FileTime modified, long size, @Nullable Object key) {}

  private final ReadableFiles files;

  /** A file that was looked for and not found has an empty stamp. */
  private final Map<Path, Optional<Stamp>> stamps = new ConcurrentHashMap<>();

  private final Map<Path, byte[]> contents = new ConcurrentHashMap<>();
  private volatile boolean sealed;

  /** Whether the files are old enough for any further write to change a stamp. */
  private volatile boolean settled;

  FileSnapshot(ReadableFiles files) {
    this.files = files;
  }

  ReadableFiles files() {
    return files;
  }

  /** Where each file that was found lies. */
  List<Path> found() {
    return stamps.keySet().stream().flatMap(path -> files.onDisk(path).stream()).toList();
  }

  /** Ends the recording. Any other file is read from the folder each time that it is asked for. */
  void seal() {
    sealed = true;
  }

  @Override
  public boolean has(Path path) {
    record(path);
    return contents.containsKey(path) || files.has(path);
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    record(path);
    byte[] bytes = contents.get(path);
    if (bytes == null) {
      bytes = files.read(path, most);
      if (!sealed) {
        contents.put(path, bytes);
      }
    }
    return bytes;
  }

  /** A book is streamed from the folder, so of it only the stamp is kept. */
  @Override
  public Optional<Path> onDisk(Path path) {
    record(path);
    return files.onDisk(path);
  }

  @Override
  public String identity(Path path) {
    return files.identity(path);
  }

  private void record(Path path) {
    if (!sealed) {
      stamps.computeIfAbsent(path, this::stamp);
    }
  }

  /** Whether the check would read the same again. */
  boolean isCurrent() {
    long now = System.currentTimeMillis();
    boolean old = sealed;
    for (Map.Entry<Path, Optional<Stamp>> file : stamps.entrySet()) {
      Optional<Stamp> stamp = stamp(file.getKey());
      if (!stamp.equals(file.getValue())) {
        return false;
      }
      old &=
          stamp.isEmpty() || Math.abs(now - stamp.get().modified.toMillis()) > CLOCK_MILLISECONDS;
    }
    if (!settled) {
      if (!contents.entrySet().stream().allMatch(file -> holds(file.getKey(), file.getValue()))) {
        return false;
      }
      settled = old;
    }
    return true;
  }

  private boolean holds(Path path, byte[] bytes) {
    try {
      // The sizes agree, and a file that is too large was read only in part.
      return Arrays.equals(bytes, files.read(path, bytes.length - 1));
    } catch (IOException gone) {
      return false;
    }
  }

  private Optional<Stamp> stamp(Path path) {
    Path real = files.inside(path);
    if (real == null) {
      return Optional.empty();
    }
    try {
      BasicFileAttributes file = Files.readAttributes(real, BasicFileAttributes.class);
      return Optional.of(new Stamp(file.lastModifiedTime(), file.size(), file.fileKey()));
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
