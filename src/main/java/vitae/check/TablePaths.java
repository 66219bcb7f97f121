package vitae.check;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.source.Source;
import vitae.source.Storage;

/** Where the file that a declaration names is looked for. */
public final class TablePaths {
  private TablePaths() {}

  /** In the data folder, by its path or else its bare name; failing that, beside the source. */
  public static Optional<Path> find(
      Path written, Source source, @Nullable Path data, Storage storage) {
    Path beside = source.folder().resolve(written);
    Stream<Path> places =
        data == null || written.getFileName() == null
            ? Stream.of(beside)
            : Stream.of(data.resolve(written), data.resolve(written.getFileName()), beside);
    return places.filter(storage::has).findFirst();
  }
}
