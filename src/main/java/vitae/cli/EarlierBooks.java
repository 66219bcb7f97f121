package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import vitae.model.Book;
import vitae.model.Program;
import vitae.source.Spelling;
import vitae.source.Storage;
import vitae.tools.diff.VersionSource;

/** The options of {@code diff} that give the old version other files of policies than the new. */
final class EarlierBooks {
  @Option(
      names = "--old-book",
      paramLabel = "NAME=FILE",
      description = "Reads a book of the old version from this file, or REVISION:path.")
  private Map<String, String> books = new LinkedHashMap<>();

  @Option(
      names = "--old-policies",
      paramLabel = "FILE",
      description = "Likewise for the policies of --policies.")
  @Nullable String policies;

  boolean areGiven() {
    return !books.isEmpty() || policies != null;
  }

  /** Has the books of the old version read the files that were given for them. */
  void applyTo(Program program) throws IOException {
    List<String> names = program.books().stream().map(Book::name).toList();
    for (Map.Entry<String, String> given : books.entrySet()) {
      int position = names.indexOf(given.getKey());
      if (position < 0) {
        throw new UsageException(
            "--old-book names `" + given.getKey() + "`, which is not a book of the old version",
            names.isEmpty()
                ? "it has no books; for a file of policies, give --policies and --old-policies"
                : Spelling.suggest(
                    given.getKey(), names, "its books are " + String.join(", ", names)));
      }
      read(program.books().get(position), given.getValue());
    }
    Program.BookScope scope = program.bookScope();
    if (policies != null && scope != null) {
      read(scope.book(), policies);
    }
  }

  private static void read(Book book, String written) throws IOException {
    Path own = book.file().path();
    VersionSource source = VersionSource.of(written, own == null ? "" : own.toString());
    if (!source.storage().has(source.file())) {
      throw new IOException("there is no file " + written);
    }
    book.readFrom(book.file().at(source.file(), source.storage()));
  }

  /** Extracts are seldom committed, so a book that a revision lacks is read from the disk. */
  static void readUncommittedFromDisk(Program program, VersionSource side, Console console) {
    Storage disk = Storage.disk();
    for (Book book : program.books()) {
      Path path = book.file().path();
      if (path != null && !book.file().storage().has(path) && disk.has(path)) {
        book.readFrom(book.file().at(path, disk));
        console.note(
            "%s reads the book `%s` as it is today; `--old-book %2$s=FILE` gives an earlier extract"
                .formatted(side.name(), book.name()));
      }
    }
  }
}
