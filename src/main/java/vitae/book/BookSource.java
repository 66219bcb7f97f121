package vitae.book;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/** The policies that {@code --policies} names: a file of one product, or a book of any number. */
public final class BookSource implements PolicySource, AutoCloseable {
  private final @Nullable BookFile book;
  private final List<Product> products;
  private final List<PolicyFile> files;

  public BookSource(PolicyFile file) {
    this.book = null;
    this.products = List.of();
    this.files = List.of(file);
  }

  /** {@code programs} are for all the book's products, or for that of a policy to be picked. */
  public BookSource(BookFile book, List<Program> programs) {
    this.book = book;
    this.products = programs.stream().map(Program::scope).toList();
    this.files = products.stream().map(book::of).toList();
  }

  /** The file as the first product reads it. */
  public PolicyFile file() {
    return files.get(0);
  }

  /** For each product, the inputs that the file has columns for. */
  public List<List<Formula>> given() {
    return files.stream().map(PolicyFile::given).toList();
  }

  @Override
  public void fill(IdentifiedBatch rows) {
    if (book == null) {
      file().fill(rows);
      return;
    }
    Function<Product, IdentifiedBatch> parts = product -> rows.part(products.indexOf(product));
    while (!rows.batch().isFull()) {
      Product product = book.next(parts);
      if (product == null) {
        return;
      }
      rows.adopt(products.indexOf(product));
    }
  }

  /**
   * The position of the product of the first policy with this id, or 0 if there is none. Throws if
   * its row cannot be read.
   */
  public int productOf(String id, List<Program> programs) {
    IdentifiedBatch rows;
    do {
      rows = IdentifiedBatch.ofInputs(programs, given(), Batch.FULL);
      fill(rows);
      for (int policy = 0; policy < rows.batch().size(); policy++) {
        if (rows.id(policy).equals(id)) {
          rows.inputs(policy);
          return rows.product(policy);
        }
      }
    } while (rows.batch().isFull());
    return 0;
  }

  @Override
  public String describe(IdentifiedBatch rows, int policy) {
    return file().describe(rows, policy);
  }

  @Override
  public double progress() {
    return file().progress();
  }

  @Override
  public void close() {
    if (book == null) {
      file().close();
    } else {
      book.close();
    }
  }
}
