package vitae.output;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.book.IdentifiedBatch;
import vitae.compile.PolicyFailure;

/**
 * A policy of a rate book, once it is valued.
 *
 * @param keys the value of each key, or the policy's id
 * @param offered false if the product refuses this combination, which is then no failure
 */
public record RateRow(List<Object> keys, IdentifiedBatch batch, int position, boolean offered) {
  /** Why it has no values, whether it failed or is not offered. */
  public @Nullable PolicyFailure failure() {
    return batch.batch().failure(position);
  }

  /** A scalar output. */
  public Object single(int output) {
    return failure() == null ? batch.batch().result(position, output) : missing();
  }

  /** A series at a step; blank outside its timeline. */
  public Object series(int output, int step) {
    return failure() == null ? batch.series(position, output).at(step) : missing();
  }

  /** The first step of a series; after {@link #last} if it has none. */
  public int first(int output) {
    return failure() == null ? batch.series(position, output).first() : Integer.MAX_VALUE;
  }

  public int last(int output) {
    return failure() == null ? batch.series(position, output).last() : Integer.MIN_VALUE;
  }

  Object missing() {
    return offered ? RateColumn.FAILED : "";
  }
}
