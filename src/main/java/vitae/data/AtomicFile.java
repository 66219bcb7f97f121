package vitae.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a file so that it appears whole or not at all. */
public final class AtomicFile {
  private AtomicFile() {}

  /** Replaces the file with this text in UTF-8; a device or pipe is simply written to. */
  public static void write(Path path, String text) {
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        Files.writeString(path, text);
        return;
      }
      Path target = Files.exists(path) ? path.toRealPath() : path;
      Path draft =
          target.resolveSibling("." + target.getFileName() + "." + ProcessHandle.current().pid());
      try {
        Files.move(Files.writeString(draft, text), target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new DataException(
          "cannot write " + path, "check that its folder exists and may be written to");
    }
  }
}
