package vitae.api;

import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.compile.JavaValues;
import vitae.compile.Quoter;

/**
 * The outputs of one policy, or the reasons why it has none. Immutable.
 *
 * <p>Reading an output throws {@link IllegalStateException} if the quote failed, and {@link
 * IllegalArgumentException} if there is no such output or it is of another kind. Numbers are
 * finite, and are not rounded unless the product rounds them.
 */
public final class Quote {
  private final Outputs outputs;
  private final @Nullable Batch batch;
  private final List<Quoter.SeriesValues> courses;
  private final List<Problem> problems;

  Quote(
      Outputs outputs,
      @Nullable Batch batch,
      List<Quoter.SeriesValues> courses,
      List<Problem> problems) {
    this.outputs = outputs;
    this.batch = batch;
    this.courses = courses;
    this.problems = problems;
  }

  /** Whether there are outputs to read. */
  public boolean succeeded() {
    return problems.isEmpty();
  }

  /** Why it failed; empty if it did not. */
  public List<Problem> problems() {
    return problems;
  }

  /** The value of a scalar output that is a number. */
  public double number(String output) {
    return single(output, Double.class);
  }

  /** The value of a scalar output that is a boolean. */
  public boolean isTrue(String output) {
    return single(output, Boolean.class);
  }

  /** The value of a scalar output that is a date. */
  public LocalDate date(String output) {
    return single(output, LocalDate.class);
  }

  /** The value of a scalar output that is text, or the name of its enum value. */
  public String text(String output) {
    return single(output, String.class);
  }

  /** Every scalar output, in the product's order, as {@link Field.Kind} describes them. */
  public Map<String, Object> values() {
    results();
    Map<String, Object> values = new LinkedHashMap<>();
    outputs.slots(false).keySet().forEach(name -> values.put(name, single(name, Object.class)));
    return Collections.unmodifiableMap(values);
  }

  /** An output with a value for each step of its timeline. */
  public Series series(String output) {
    results();
    Outputs.Slot slot = outputs.slot(output, true);
    return new Series(slot, courses.get(slot.position()));
  }

  private <T> T single(String output, Class<T> wanted) {
    Batch results = results();
    Outputs.Slot slot = outputs.slot(output, false);
    return slot.field()
        .cast(JavaValues.out(slot.type(), results.result(0, slot.position())), wanted);
  }

  private Batch results() {
    if (batch == null) {
      throw new IllegalStateException("the quote failed: " + problems);
    }
    return batch;
  }

  /** The scalar outputs, or the problems. */
  @Override
  public String toString() {
    return succeeded() ? values().toString() : problems.toString();
  }
}
