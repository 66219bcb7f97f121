package vitae.book.passes;

import java.util.List;
import java.util.Map;
import vitae.book.IdentifiedBatch;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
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
    PolicyFailure failure = rows.batch().failure(policy);
    return new BookRow(
        rows.line(policy),
        rows.line(policy),
        rows.id(policy),
        product,
        Map.copyOf(rows.batch().given(policy)),
        failure == null ? null : new DataException(failure.message(), failure.help()));
  }
}
