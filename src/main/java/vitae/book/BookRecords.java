package vitae.book;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.data.SheetReader;
import vitae.eval.Values;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/** The rows of a book with each input in one spelling, however its file writes and orders them. */
public final class BookRecords implements AutoCloseable {
  /**
   * One row.
   *
   * @param id empty if it has none
   * @param kind its cell in the column that chooses the product; empty if there is no such column
   * @param product the name of the product so chosen; likewise
   * @param cells the value of each input that was asked for, or an empty text
   */
  public record Entry(
      String id, long line, String kind, String product, List<String> cells, boolean isReadable) {}

  private final BookFile file;
  private final boolean isMixed;
  private final boolean hasIds;
  private final List<String> inputs;
  private final InputBatches batches;

  /** The inputs named in {@code overridden} are not read. It gives no warnings. */
  public BookRecords(Program program, Book book, List<String> inputs, Set<String> overridden) {
    this.inputs = inputs;
    this.isMixed = book.column() != null;
    this.file =
        new BookFile(
            book,
            book.file().options().warningTo(warning -> {}),
            BookFile.columns(book),
            overridden,
            Stream.ofNullable(book.column()).toList());
    this.batches = new InputBatches(program, file);
    String idName = file.of(file.products().get(0)).idName();
    List<String> values =
        Stream.of(inputs, book.file().columns().values(), Stream.ofNullable(book.column()).toList())
            .flatMap(Collection::stream)
            .toList();
    // A row's number, or a first column such as the age, does not say which policy it is.
    this.hasIds =
        book.file().id() != null
            || (!idName.equals("row")
                && (SimilarNames.namesIds(idName) || SheetReader.position(values, idName) < 0));
  }

  /** Null after the last. */
  public @Nullable Entry next() {
    Product product = batches.next();
    if (product == null) {
      return null;
    }
    IdentifiedBatch rows = batches.of(product);
    Batch batch = rows.batch();
    int last = batch.size() - 1;
    String[] cells = new String[inputs.size()];
    Arrays.fill(cells, "");
    List<Formula> given = file.of(product).given();
    for (int k = 0; k < given.size(); k++) {
      Object value = batch.input(last, k);
      if (value != null) {
        cells[inputs.indexOf(given.get(k).name())] = Values.text(given.get(k).type(), value);
      }
    }
    return new Entry(
        hasIds ? rows.id(last) : "",
        rows.line(last),
        isMixed ? rows.group(last).get(0) : "",
        isMixed ? product.name() : "",
        Arrays.asList(cells),
        batch.failure(last) == null);
  }

  @Override
  public void close() {
    file.close();
  }
}
