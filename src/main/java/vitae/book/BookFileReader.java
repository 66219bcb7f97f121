package vitae.book;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.eval.BookReader;
import vitae.eval.BookRow;
import vitae.model.Book;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Warning;

/** Gives the interpreter the policies of a book, read as those of {@code --policies} are. */
public final class BookFileReader implements BookReader {
  /** For {@link java.util.ServiceLoader}. */
  public BookFileReader() {}

  @Override
  public Rows open(Program program, Book book, Consumer<Warning> warnings) {
    return new FileRows(program, new BookFile(book, warnings));
  }

  private static final class FileRows implements Rows {
    private final BookFile file;
    private final InputBatches batches;
    private long position;

    FileRows(Program program, BookFile file) {
      this.batches = new InputBatches(program, file);
      this.file = file;
    }

    @Override
    public @Nullable BookRow next() {
      Product product = batches.next();
      if (product == null) {
        return null;
      }
      IdentifiedBatch rows = batches.of(product);
      return rows.bookRow(rows.batch().size() - 1, position++, product);
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
