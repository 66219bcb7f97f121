package vitae.book.passes;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.model.Book;
import vitae.model.Node;

/**
 * A reduction over a book, for one group or all of them, at the steps from {@code low} to {@code
 * high}. Those are both 0 if it has no step.
 *
 * @param reduction with placeholders for its step, and for the variables that its matches want
 * @param wanted the keys of the group, which are none if it has no matches; null for every group
 */
record TotalRequest(BoundNode reduction, @Nullable List<Object> wanted, int low, int high)
    implements Serializable {
  Node.Aggregate node() {
    return (Node.Aggregate) reduction.node();
  }

  Book book() {
    return requireNonNull(node().book());
  }

  boolean hasSteps() {
    return reduction.environment().slots().containsValue(Detached.STEP);
  }

  TotalRequest forEveryGroup() {
    return node().matches().isEmpty() ? this : new TotalRequest(reduction, null, low, high);
  }

  /** Whether it includes all of another request for the same reduction. */
  boolean includes(TotalRequest other) {
    return (wanted == null || wanted.equals(other.wanted))
        && low <= other.low
        && other.high <= high;
  }

  /** The reduction for one group and step. */
  BoundNode at(List<Object> keys, int step) {
    return reduction.map(
        leaf ->
            !(leaf instanceof Detached.Placeholder placeholder)
                ? leaf
                : placeholder.role() == Detached.Role.KEY
                    ? keys.get(placeholder.index())
                    : Double.valueOf(step));
  }
}
