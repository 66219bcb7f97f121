package vitae.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** The disk as an editor sees it, with the text of each open document in place of its file. */
final class OpenDocuments implements Storage {
  /** An open document, under the address that the editor knows it by. */
  record Buffer(String uri, String text) {}

  private final Map<String, Buffer> open = new LinkedHashMap<>();

  /** The files that have been read from the disk. */
  final FileStamps stamps = new FileStamps();

  /** A document that is not a file, such as an untitled one, stands in the working folder. */
  static Path path(String uri) {
    try {
      return uri.startsWith("file:")
          ? Path.of(URI.create(URI.create(uri.replace(" ", "%20")).toASCIIString()))
          : substitutePath(uri);
    } catch (IllegalArgumentException notALocalFile) {
      return substitutePath(uri);
    }
  }

  private static Path substitutePath(String uri) {
    return Path.of(uri.replaceAll("\\W", "_")).toAbsolutePath();
  }

  void put(String uri, String text) {
    close(uri);
    open.put(identity(path(uri)), new Buffer(uri, text));
  }

  /** Looks up the real path of each document again, since a file or link may have been created. */
  void refresh() {
    List.copyOf(open.values()).forEach(buffer -> put(buffer.uri(), buffer.text()));
  }

  void close(String uri) {
    open.values().removeIf(buffer -> buffer.uri().equals(uri));
  }

  List<String> uris() {
    return open.values().stream().map(Buffer::uri).toList();
  }

  String uri(Path path) {
    Buffer buffer = open.get(identity(path));
    return buffer == null ? path.normalize().toUri().toString() : buffer.uri();
  }

  /** A copy in which some files have other texts. */
  OpenDocuments with(Map<Path, String> texts) {
    OpenDocuments copy = new OpenDocuments();
    copy.open.putAll(open);
    texts.forEach((path, text) -> copy.put(uri(path), text));
    return copy;
  }

  Parsed parse(Path path) throws IOException {
    return Syntax.parse(SourceFiles.read(path, this));
  }

  CheckedFile check(Path path) throws IOException {
    return CheckedFile.of(parse(path), this);
  }

  /** The text as the editor holds it, before its accents are composed. */
  String typed(Source source) {
    Buffer buffer = open.get(identity(Path.of(source.name())));
    try {
      return buffer != null
          ? buffer.text()
          : Files.readString(Path.of(source.name())).replaceFirst("^\uFEFF", "");
    } catch (IOException notPlainUtf8) {
      return source.text();
    }
  }

  @Override
  public boolean has(Path path) {
    return buffer(path) != null || Storage.disk().has(path);
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    Buffer buffer = buffer(path);
    return buffer == null ? Storage.disk().read(path, most) : buffer.text().getBytes(UTF_8);
  }

  @Override
  public Optional<Path> onDisk(Path path) {
    return buffer(path) == null ? Storage.disk().onDisk(path) : Optional.empty();
  }

  @Override
  public String identity(Path path) {
    return Storage.disk().identity(path);
  }

  /**
   * The open document at a path. If there is none, the file is about to be read, and is stamped.
   */
  private @Nullable Buffer buffer(Path path) {
    Buffer buffer = open.get(identity(path));
    if (buffer == null) {
      stamps.record(path);
    }
    return buffer;
  }
}
