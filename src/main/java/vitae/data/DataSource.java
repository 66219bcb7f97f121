package vitae.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import vitae.source.Storage;
import vitae.source.UnusableFileException;

/**
 * The bytes of a data file.
 *
 * @param path where a file that is too large to hold is read from, when {@code bytes} is null
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record DataSource(Path path, byte @Nullable [] bytes) {
  private static final int LARGEST = 64 << 20;

  /** A file that is read into memory at once. */
  public static DataSource held(Path path, Storage storage) {
    try {
      byte[] bytes = storage.read(path, LARGEST);
      if (bytes.length > LARGEST) {
        throw new DataException(
            path + " is larger than 64 MB",
            "split it, or leave out the rows and columns that are not needed");
      }
      return new DataSource(path, bytes);
    } catch (IOException e) {
      throw new DataException(
          UnusableFileException.problem(e), UnusableFileException.remedy(e, "check the path"));
    }
  }

  /** A file of any size on the disk, or a pipe. */
  public static DataSource streamed(Path path) {
    if (!Storage.disk().has(path)) {
      throw new DataException("there is no file " + path, "check the path");
    }
    return new DataSource(path, null);
  }

  public String name() {
    return String.valueOf(path.getFileName());
  }

  /** False for a pipe, which can be read only once. */
  public boolean canBeReopened() {
    return bytes != null || Files.isRegularFile(path);
  }

  InputStream open() throws IOException {
    // Unlike a channel's stream, this one can tell how much of a pipe is waiting.
    return bytes != null
        ? new ByteArrayInputStream(bytes)
        : new java.io.FileInputStream(path.toFile());
  }

  /** The first bytes, each as one character; empty for a pipe. */
  String start() {
    if (!canBeReopened()) {
      return "";
    }
    try (InputStream in = open()) {
      return new String(in.readNBytes(64), ISO_8859_1);
    } catch (IOException e) {
      throw unreadable();
    }
  }

  DataException unreadable() {
    return new DataException(path + " is not a file that can be read", "check its permissions");
  }
}
