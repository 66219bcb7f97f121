package vitae.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A storage that remembers each file read from it, and gives the same bytes when asked again. */
public final class RecordingStorage implements Storage {
  private final Storage storage;
  private final Map<Path, byte[]> files = new LinkedHashMap<>();

  private final List<Path> streamed = new ArrayList<>();

  public RecordingStorage(Storage storage) {
    this.storage = storage;
  }

  /** What has been read, in order. */
  public Map<Path, byte[]> files() {
    return Collections.unmodifiableMap(files);
  }

  /** Notes a file that is read straight from the disk, since it may be too large to hold. */
  public void noteStreamed(Path path) {
    streamed.add(path.normalize());
  }

  public List<Path> streamed() {
    return Collections.unmodifiableList(streamed);
  }

  @Override
  public boolean has(Path path) {
    return storage.has(path);
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    byte[] bytes = files.get(path.normalize());
    if (bytes == null) {
      bytes = storage.read(path, most);
      files.put(path.normalize(), bytes);
    }
    return bytes;
  }

  @Override
  public Optional<Path> onDisk(Path path) {
    Optional<Path> place = storage.onDisk(path);
    place.filter(file -> !streamed.contains(file.normalize())).ifPresent(this::noteStreamed);
    return place;
  }

  @Override
  public boolean isRemote(Path path) {
    return storage.isRemote(path);
  }

  @Override
  public String identity(Path path) {
    return storage.identity(path);
  }
}
