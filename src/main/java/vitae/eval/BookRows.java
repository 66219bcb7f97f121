package vitae.eval;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.model.Book;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.OutOfMemoryMessages;
import vitae.source.Warning;

/** The rows of books for one session: streamed from their files, unless they are held. */
final class BookRows {
  /** A book of up to so many policies is held, which saves reading it for each total. */
  private static final int SHORT = 5000;

  /** Loaded when a book is first read. */
  private static final class Service {
    static final BookReader READER =
        ServiceLoader.load(BookReader.class, BookReader.class.getClassLoader())
            .findFirst()
            .orElseThrow();
  }

  private final Program program;
  private final Consumer<Diagnostic> warnings;
  private final Set<Book> warnedOf = new HashSet<>();

  BookRows(Program program, Consumer<Diagnostic> warnings) {
    this.program = program;
    this.warnings = warnings;
  }

  /** Reads the header of a book, so that a missing file or column is refused. */
  void verify(Book book) {
    try {
      Service.READER.open(program, book, warning -> warn(book, warning)).close();
    } catch (DataException e) {
      throw unreadable(book, e);
    }
  }

  /** Every row; null if the book is long and need not be held. */
  @Nullable List<BookRow> held(Book book, boolean needed) {
    HeldBook shared = HeldBook.of(book);
    if (needed) {
      shared.requireNoFailure();
    }
    if (shared.rows == null && (needed || !shared.isLong)) {
      synchronized (shared) {
        if (needed) {
          shared.requireNoFailure();
        }
        shared.rows = shared.rows == null ? read(book, needed) : shared.rows;
        shared.isLong = shared.rows == null;
      }
    }
    HeldBook.Rows rows = shared.rows;
    if (rows != null && warnedOf.add(book)) {
      rows.warnings().forEach(warning -> warn(book, warning));
    }
    return rows == null ? null : rows.all();
  }

  private HeldBook.@Nullable Rows read(Book book, boolean needed) {
    List<BookRow> all = new ArrayList<>();
    List<Warning> raised = new ArrayList<>();
    try (BookReader.Rows rows = Service.READER.open(program, book, raised::add)) {
      for (BookRow row = rows.next(); row != null; row = rows.next()) {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException();
        } else if (all.size() == SHORT && !needed) {
          return null;
        }
        all.add(row);
      }
    } catch (DataException e) {
      EvaluationException failure = unreadable(book, e);
      HeldBook.of(book).failure = all.size() > SHORT ? failure : null;
      throw failure;
    } catch (OutOfMemoryError e) {
      all.clear();
      throw tooLarge(book);
    }
    return new HeldBook.Rows(all, raised);
  }

  /** Notes that a book does not fit in memory, and gives the error. */
  static EvaluationException tooLarge(Book book) {
    Diagnostic error =
        Diagnostic.error(
            book.span(),
            OutOfMemoryMessages.ranOut() + " while the book `" + book.name() + "` was held",
            "a book that is joined, or whose fund is left to the interpreter, must fit in memory; "
                + OutOfMemoryMessages.remedy());
    EvaluationException failure = new EvaluationException(error, false).exhausted();
    HeldBook.of(book).failure = failure;
    return failure;
  }

  /** Hands over each row in order. */
  void forEach(Book book, Consumer<BookRow> action) {
    List<BookRow> held = held(book, false);
    if (held != null) {
      held.forEach(action);
      return;
    }
    try (BookReader.Rows rows = Service.READER.open(program, book, w -> warn(book, w))) {
      for (BookRow row = rows.next(); row != null; row = rows.next()) {
        action.accept(row);
      }
    } catch (DataException e) {
      throw unreadable(book, e);
    }
  }

  /** Shows a warning about a file at the declaration of its book. */
  void warn(Book book, Warning warning) {
    if (warning.subject() == null
        || !program.allowances().allow(warning.kind(), warning.subject())) {
      warnings.accept(warning.at(book.file().span()));
    }
  }

  private static EvaluationException unreadable(Book book, DataException fault) {
    return new EvaluationException(
        Diagnostic.error(book.file().span(), String.valueOf(fault.getMessage()), fault.remedy()),
        false);
  }

  /** As in {@code P007 (policies.csv, row 8)}. */
  static String describe(Book book, BookRow row) {
    String place = fileName(book) + ", row " + row.line();
    return row.id().isEmpty()
        ? "in " + place
        : row.id().replaceAll("\\p{Cntrl}", " ") + " (" + place + ")";
  }

  static String fileName(Book book) {
    var path = book.file().path();
    return path == null ? book.name() : String.valueOf(path.getFileName());
  }
}
