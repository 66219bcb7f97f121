package vitae.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The file system as a {@link Storage}. */
final class DiskStorage implements Storage {
  @Override
  public boolean has(Path path) {
    return Files.exists(path) && !Files.isDirectory(path);
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    if (!Files.exists(path)) {
      throw new IOException("there is no file " + path);
    }
    try (InputStream in = Files.newInputStream(path)) {
      return in.readNBytes(most + 1);
    } catch (IOException e) {
      throw new UnusableFileException(
          path + " is not a file that can be read",
          Files.isDirectory(path) ? "it is a folder; name a file in it" : "check its permissions");
    }
  }

  @Override
  public Optional<Path> onDisk(Path path) {
    return Optional.of(path).filter(Files::isRegularFile);
  }

  @Override
  public String identity(Path path) {
    try {
      return path.toRealPath().toString();
    } catch (IOException notAFile) {
      return Storage.super.identity(path);
    }
  }
}
