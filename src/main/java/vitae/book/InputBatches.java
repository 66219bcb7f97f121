package vitae.book;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Product;
import vitae.model.Program;

/** Reads the rows of a book one at a time, each into a batch of its product's inputs. */
final class InputBatches {
  private static final int ROWS_IN_A_BATCH = 256;

  private final Program program;
  private final BookFile file;
  private final Map<Product, IdentifiedBatch> batches = new HashMap<>();

  InputBatches(Program program, BookFile file) {
    this.program = program;
    this.file = file;
  }

  /** Reads a row, and gives its product; null after the last row. */
  @Nullable Product next() {
    return file.next(this::withRoom);
  }

  /** The batch that ends in the latest row of a product. */
  IdentifiedBatch of(Product product) {
    return requireNonNull(batches.get(product));
  }

  private IdentifiedBatch withRoom(Product product) {
    IdentifiedBatch rows = batches.get(product);
    if (rows == null || rows.batch().isFull()) {
      rows = IdentifiedBatch.ofInputs(program, file.of(product).given(), ROWS_IN_A_BATCH);
      batches.put(product, rows);
    }
    return rows;
  }
}
