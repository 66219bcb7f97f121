package vitae.book.passes;

import java.util.List;
import vitae.book.IdentifiedBatch;
import vitae.eval.BookRow;
import vitae.model.Formula;
import vitae.model.Product;

/**
 * Some policies of one product of a book. A pass does not change them.
 *
 * @param given the inputs that the batch holds, in order
 * @param rows whose lines give their order in the book
 */
public record PolicyChunk(Product product, List<Formula> given, IdentifiedBatch rows) {
  int size() {
    return rows.batch().size();
  }

  BookRow row(int policy) {
    return rows.bookRow(policy, rows.line(policy), product);
  }
}
