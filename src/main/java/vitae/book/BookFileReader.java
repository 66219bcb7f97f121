package vitae.book;

import java.util.HashMap;
import java.util.Map;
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
  private static final int ROWS_IN_A_BATCH = 256;

  /** For {@link java.util.ServiceLoader}. */
  public BookFileReader() {}

  @Override
  public Rows open(Program program, Book book, Consumer<Warning> warnings) {
    return new FileRows(program, new BookFile(book, warnings));
  }

  private static final class FileRows implements Rows {
    private final Program program;
    private final BookFile file;
    private final Map<Product, IdentifiedBatch> batches = new HashMap<>();
    private long position;

    FileRows(Program program, BookFile file) {
      this.program = program;
      this.file = file;
    }

    private IdentifiedBatch batchWithRoom(Product product) {
      IdentifiedBatch rows = batches.get(product);
      if (rows == null || rows.batch().isFull()) {
        rows = IdentifiedBatch.ofInputs(program, file.of(product).given(), ROWS_IN_A_BATCH);
        batches.put(product, rows);
      }
      return rows;
    }

    @Override
    public @Nullable BookRow next() {
      Product product = file.next(this::batchWithRoom);
      IdentifiedBatch rows = batches.get(product);
      if (product == null || rows == null) {
        return null;
      }
      return rows.bookRow(rows.batch().size() - 1, position++, product);
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
