package vitae.tools.diff;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.data.ReadOptions;
import vitae.model.Aggregation;
import vitae.model.Book;
import vitae.model.Program;
import vitae.source.Storage;

/** How the policies of each book differ between two versions, and the books that lie between. */
final class BookChanges {
  /** The last key of the change that stands for the order of a book's rows. */
  static final String ROW_ORDER = "order of rows";

  private static final String WHOLE_FILE = "file";

  private final Map<String, BookVersion> before;
  private final Map<String, BookVersion> after;
  private final Map<String, MatchedRecords> matched = new HashMap<>();
  private final Set<String> differing = new HashSet<>();
  private final List<Change> all = new ArrayList<>();

  BookChanges(Program old, Program now) throws IOException {
    before = BookVersion.allOf(old);
    after = BookVersion.allOf(now);
    for (Map.Entry<String, BookVersion> book : after.entrySet()) {
      BookVersion was = before.get(book.getKey());
      if (was != null) {
        compare(book.getKey(), was, book.getValue());
      }
    }
  }

  List<Change> all() {
    return all;
  }

  /** Whether some book is not the same file in both versions, if only in the order of its rows. */
  boolean filesDiffer() {
    return !differing.isEmpty();
  }

  private void compare(String key, BookVersion was, BookVersion is) throws IOException {
    String oldAbsence = was.absence();
    String newAbsence = is.absence();
    if (oldAbsence != null || newAbsence != null) {
      if (oldAbsence == null || newAbsence == null) {
        addUncompared(key, is, Objects.requireNonNullElse(oldAbsence, newAbsence));
      }
      return;
    } else if (was.hasSameFileAs(is)) {
      return;
    }
    differing.add(key);
    MatchedRecords records;
    try {
      records = new MatchedRecords(was, is);
    } catch (DataException e) {
      addUncompared(key, is, e.getMessage());
      return;
    }
    matched.put(key, records);
    for (BookCause cause : BookCause.values()) {
      if (records.count(cause) > 0) {
        add(key, is, cause.label(), records.describe(cause), records.count(cause));
      }
    }
    if (is.book().uses().stream().anyMatch(use -> use.node().aggregation() == Aggregation.FIRST)) {
      add(key, is, ROW_ORDER, List.of("`first` takes the first policy in the file"), 0);
    }
  }

  private void addUncompared(String key, BookVersion is, @Nullable String reason) {
    add(key, is, WHOLE_FILE, List.of("its policies cannot be compared: " + reason), 0);
  }

  private void add(String key, BookVersion is, String cause, List<String> lines, long policies) {
    String label = is.book().name() + ": " + cause;
    all.add(new Change(List.of(Change.BOOK, key, cause), label, "", "", lines, policies));
  }

  /** Does some work with a program whose books are the old ones with some changes applied. */
  <T> T during(Program mixture, Collection<Change> applied, Function<Program, T> work) {
    List<Path> written = new ArrayList<>();
    try {
      try {
        for (Map.Entry<String, BookVersion> entry : BookVersion.allOf(mixture).entrySet()) {
          BookVersion own = entry.getValue();
          own.book().readFrom(own.adapted(file(entry.getKey(), own, applied, written)));
        }
        return work.apply(mixture);
      } finally {
        for (Path file : written) {
          Files.deleteIfExists(file);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Book.File file(
      String key, BookVersion own, Collection<Change> applied, List<Path> written)
      throws IOException {
    BookVersion is = after.getOrDefault(key, before.getOrDefault(key, own));
    List<Change> changes = all.stream().filter(c -> c.path().get(1).equals(key)).toList();
    List<String> made = changes.stream().filter(applied::contains).map(Change::key).toList();
    Set<BookCause> causes = EnumSet.allOf(BookCause.class);
    causes.removeIf(cause -> !made.contains(cause.label()));
    MatchedRecords records = matched.get(key);
    if (made.size() == changes.size()) {
      return is.book().file();
    } else if (records == null || causes.isEmpty()) {
      return before.getOrDefault(key, is).book().file();
    }
    Path path = Files.createTempFile("vitae", ".csv");
    path.toFile().deleteOnExit();
    written.add(path);
    try (Writer out = Files.newBufferedWriter(path)) {
      records.write(causes, out);
    }
    ReadOptions plain = new ReadOptions(null, ReadOptions.Mark.POINT, null, false, warning -> {});
    return new Book.File(
        own.book().file().span(),
        path,
        path,
        Storage.disk(),
        plain,
        Map.of(),
        MatchedRecords.ID_COLUMN);
  }
}
