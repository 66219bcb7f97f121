package vitae.tools.diff;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.book.BookFile;
import vitae.book.BookRecords;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.SheetReader;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Program;

/** A book as one version of a product declares it. */
record BookVersion(Program program, Book book) {
  /** The books of a program, and the one it works in, by keys that hold in another version. */
  static Map<String, BookVersion> allOf(Program program) {
    Map<String, BookVersion> books = new LinkedHashMap<>();
    Stream.concat(
            program.books().stream(),
            Stream.ofNullable(program.bookScope()).map(Program.BookScope::book))
        .distinct()
        .forEach(
            book -> {
              String key = book.name();
              while (books.putIfAbsent(key, new BookVersion(program, book)) != null) {
                key += "'";
              }
            });
    return books;
  }

  /** The names of the inputs of all its products. */
  List<String> inputs() {
    return book.type().variants().stream()
        .flatMap(product -> product.inputs().stream())
        .map(input -> input.formula().name())
        .distinct()
        .toList();
  }

  /** Why it has no file to read; null if it has one. */
  @Nullable String absence() {
    try {
      BookFile.source(book);
      return null;
    } catch (DataException e) {
      return e.getMessage();
    }
  }

  /** Whether the two have the same bytes, and read them in the same way. */
  boolean hasSameFileAs(BookVersion other) throws IOException {
    DataSource own = BookFile.source(book);
    DataSource theirs = BookFile.source(other.book);
    if (!reading().equals(other.reading())) {
      return false;
    } else if (own.bytes() == null && theirs.bytes() == null) {
      return Files.mismatch(own.path(), theirs.path()) < 0;
    }
    byte[] held = own.bytes() == null ? theirs.bytes() : own.bytes();
    DataSource second = own.bytes() == null ? own : theirs;
    return second.bytes() != null
        ? Arrays.equals(held, second.bytes())
        : held != null
            && Files.size(second.path()) == held.length
            && Arrays.equals(held, Files.readAllBytes(second.path()));
  }

  private List<@Nullable Object> reading() {
    Book.File file = book.file();
    return Arrays.asList(
        file.options().sheet(),
        file.options().range(),
        file.options().decimal(),
        file.options().dates(),
        file.columns());
  }

  /** Another version's file, without the columns that it names for inputs which this one lacks. */
  Book.File adapted(Book.File file) {
    Map<String, String> columns = new LinkedHashMap<>(file.columns());
    columns.keySet().removeIf(input -> SheetReader.position(inputs(), input) < 0);
    return new Book.File(
        file.span(),
        file.path(),
        file.onDisk(),
        file.storage(),
        file.options(),
        columns,
        file.id());
  }

  /**
   * Hands over each row. The inputs that only the other version has are read too where the file has
   * them, so that adding an input to a product is no change to its book.
   */
  void forEach(BookVersion other, List<String> inputs, Consumer<BookRecords.Entry> action) {
    List<String> own = inputs();
    int[] further =
        inputs.stream().filter(n -> !own.contains(n)).mapToInt(inputs::indexOf).toArray();
    try (BookRecords rows = open(inputs);
        BookRecords again = further.length == 0 ? null : other.openIfSuited(book.file(), inputs)) {
      for (BookRecords.Entry row = rows.next(); row != null; row = rows.next()) {
        BookRecords.Entry more = again == null ? null : again.next();
        if (more != null && more.line() == row.line()) {
          for (int column : further) {
            row.cells().set(column, more.cells().get(column));
          }
        }
        action.accept(row);
      }
    }
  }

  private BookRecords open(List<String> inputs) {
    Set<String> set =
        program.perProduct().stream()
            .flatMap(own -> own.settings().keySet().stream())
            .filter(
                input -> book.uses().isEmpty() && book.type().variants().contains(input.owner()))
            .map(Formula::name)
            .collect(Collectors.toSet());
    return new BookRecords(program, book, inputs, set);
  }

  /** Another version's file as this version reads it; null if it lacks a column that is needed. */
  private @Nullable BookRecords openIfSuited(Book.File file, List<String> inputs) {
    Book same =
        new Book(
            book.span(), book.name(), "", book.type(), book.column(), book.cases(), adapted(file));
    try {
      return new BookVersion(program, same).open(inputs);
    } catch (DataException unsuited) {
      return null;
    }
  }
}
