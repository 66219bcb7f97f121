package vitae.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import vitae.source.Storage;
import vitae.source.UnusableFileException;

/**
 * The bytes of a data file, once it is unpacked.
 *
 * @param path where a file that is too large to hold is read from, when {@code bytes} is null
 * @param archive the gzip or zip file at {@code path}, if its text is unpacked as it is read
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record DataSource(Path path, byte @Nullable [] bytes, @Nullable Archive archive) {
  /** The most bytes that are held in memory. */
  static final int LARGEST = 64 << 20;

  /** Bytes that need no unpacking; with none, the file on the disk. */
  public DataSource(Path path, byte @Nullable [] bytes) {
    this(path, bytes, null);
  }

  /** The contents of a file of any form that is read. */
  public static DataSource of(Path path, byte[] contents) {
    return Containers.unpacked(new DataSource(path, contents));
  }

  /** A file that is read into memory at once. */
  public static DataSource held(Path path, Storage storage) {
    try {
      byte[] bytes = storage.read(path, LARGEST);
      if (bytes.length > LARGEST) {
        throw new DataException(
            path + " is larger than 64 MB",
            "split it, or leave out the rows and columns that are not needed");
      }
      return of(path, bytes);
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
    return Containers.unpacked(new DataSource(path, null));
  }

  public String name() {
    return String.valueOf(path.getFileName());
  }

  /** False for a pipe, which can be read only once. */
  public boolean canBeReopened() {
    return bytes != null || Files.isRegularFile(path);
  }

  InputStream open() throws IOException {
    if (bytes != null) {
      return new ByteArrayInputStream(bytes);
    } else if (archive != null) {
      return archive.open();
    }
    // Unlike a channel's stream, this one can tell how much of a pipe is waiting.
    InputStream in = new FileInputStream(path.toFile());
    return canBeReopened() ? in : Containers.unpackedPipe(in, name());
  }

  /** How many bytes {@link #open} gives, or 0 if that is not known. */
  long size() throws IOException {
    if (bytes != null) {
      return bytes.length;
    }
    return archive != null ? archive.size() : Files.size(path);
  }

  /** The first bytes, each as one character; empty for a pipe. */
  String start() {
    return start(64);
  }

  String start(int length) {
    if (!canBeReopened()) {
      return "";
    }
    try (InputStream in = open()) {
      return new String(in.readNBytes(length), ISO_8859_1);
    } catch (IOException e) {
      throw unreadable();
    }
  }

  boolean isParquet() {
    return Containers.isParquet(start());
  }

  DataException unreadable() {
    return new DataException(path + " is not a file that can be read", "check its permissions");
  }
}
