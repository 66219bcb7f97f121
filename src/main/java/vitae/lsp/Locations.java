package vitae.lsp;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.lsp4j.Location;
import org.jspecify.annotations.Nullable;
import vitae.source.Source;
import vitae.source.Span;

/** Turns spans into locations that an editor can open, even those in the standard library. */
final class Locations {
  private @Nullable Path folder;

  /** Where a span is. One in the library is given in a read-only copy, which goes on exit. */
  Location locate(Span span, OpenDocuments documents) throws IOException {
    Source source = span.source();
    Path file = source.isStandard() ? copy(source) : Path.of(source.name());
    return new Location(documents.uri(file), new PositionMapper(source, documents).range(span));
  }

  private Path copy(Source source) throws IOException {
    if (folder == null) {
      folder = Files.createTempDirectory("vitae-std");
      folder.toFile().deleteOnExit();
    }
    Path file = folder.resolve(source.name() + ".vitae");
    if (!Files.exists(file)) {
      File written = Files.writeString(file, source.text()).toFile();
      written.setReadOnly();
      written.deleteOnExit();
    }
    return file;
  }
}
