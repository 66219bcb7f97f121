package vitae.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;

/**
 * Writes a file so that it appears whole or not at all. Until {@link #commit} the bytes go to a
 * temporary file beside it, which is removed on exit. A device or pipe is written to directly.
 */
public final class AtomicFile implements AutoCloseable {
  private final Path path;
  private final Path target;
  private final Path temporary;
  private final OutputStream stream;

  public AtomicFile(Path path) {
    this.path = path;
    try {
      boolean device = Files.exists(path) && !Files.isRegularFile(path);
      target = !device && Files.exists(path) ? path.toRealPath() : path;
      if (Files.exists(target) && !Files.isWritable(target)) {
        throw unwritable();
      }
      temporary =
          device
              ? path
              : target.resolveSibling(
                  "." + target.getFileName() + "." + ProcessHandle.current().pid());
      if (!device) {
        temporary.toFile().deleteOnExit();
      }
      stream = new BufferedOutputStream(Files.newOutputStream(temporary), 1 << 16);
    } catch (IOException e) {
      throw unwritable();
    }
  }

  /** Replaces the file with this text in UTF-8. */
  public static void write(Path path, String text) {
    write(path, text.getBytes(UTF_8));
  }

  public static void write(Path path, byte[] bytes) {
    try (AtomicFile file = new AtomicFile(path)) {
      try {
        file.stream.write(bytes);
      } catch (IOException e) {
        throw file.unwritable();
      }
      file.commit();
    }
  }

  public OutputStream stream() {
    return stream;
  }

  /** Moves the temporary file over the target, keeping the target's permissions. */
  public void commit() {
    try {
      stream.close();
      if (!temporary.equals(path)) {
        if (Files.exists(target)
            && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
        }
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw unwritable();
    }
  }

  /** The error for any failure of {@link #stream}. */
  public DataException unwritable() {
    return new DataException(
        "cannot write " + path, "check that its folder exists, may be written to, and has room");
  }

  @Override
  public void close() {
    try (stream) {
      if (!temporary.equals(path)) {
        Files.deleteIfExists(temporary);
      }
    } catch (IOException e) {
      throw unwritable();
    }
  }
}
