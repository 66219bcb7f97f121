package vitae.tools.diff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import vitae.check.CheckRequest;
import vitae.model.Program;
import vitae.source.RecordingStorage;
import vitae.source.SourceFiles;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** One version of a product, checked. Its request's storage is a {@link RecordingStorage}. */
public record ProductVersion(VersionSource side, CheckRequest request, Program program) {
  /** The key of the main file among {@link #outlines}. */
  static final String MAIN = "";

  Path folder() {
    return request.file().source().folder().toAbsolutePath().normalize();
  }

  /** A path as it is seen from the main file. */
  String key(Path path) {
    return folder().relativize(path.toAbsolutePath().normalize()).toString();
  }

  /** The main file and each that it imports. */
  Map<String, FileOutline> outlines() throws IOException {
    Map<String, FileOutline> outlines = new LinkedHashMap<>();
    add(MAIN, request.file(), outlines);
    return outlines;
  }

  private void add(String key, Parsed file, Map<String, FileOutline> outlines) throws IOException {
    String chosen =
        key.equals(MAIN) && request.product() == null && program.bookScope() == null
            ? program.scope().name()
            : "";
    if (outlines.putIfAbsent(key, FileOutline.of(file, chosen)) == null) {
      for (Decl decl : file.declarations()) {
        if (decl instanceof Decl.Import statement && statement.quoted()) {
          Path path = file.source().folder().resolve(statement.path());
          add(key(path), Syntax.parse(SourceFiles.read(path, request.storage())), outlines);
        }
      }
    }
  }

  /** The canonical form of this version's program, or of another that is read from its paths. */
  CheckedMeaning meaning(Program checked) {
    String main = request.file().source().name();
    Map<String, String> keys = new HashMap<>(Map.of(main, MAIN));
    return new CheckedMeaning(
        checked,
        source ->
            keys.computeIfAbsent(source.name(), name -> isRead(name) ? key(Path.of(name)) : name));
  }

  /** Whether a source is a file, rather than a part of the standard library or an option. */
  private boolean isRead(String name) {
    return ((RecordingStorage) request.storage()).files().containsKey(Path.of(name).normalize());
  }

  /** The contents of the files of this name that were read. */
  List<ByteBuffer> contents(String fileName) {
    return ((RecordingStorage) request.storage())
        .files().entrySet().stream()
            .filter(file -> fileName.equals(String.valueOf(file.getKey().getFileName())))
            .map(file -> ByteBuffer.wrap(file.getValue()))
            .toList();
  }
}
