package vitae.api;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import vitae.compile.JavaValues;
import vitae.compile.Quoter;

/**
 * An output's values at the steps of its timeline, from {@link #first} to {@link #last}. Immutable.
 *
 * <p>Reading a value throws {@link IndexOutOfBoundsException} at any other step, and {@link
 * IllegalArgumentException} if the series is of another kind.
 */
public final class Series {
  private final Outputs.Slot slot;
  private final Quoter.SeriesValues course;

  Series(Outputs.Slot slot, Quoter.SeriesValues course) {
    this.slot = slot;
    this.course = course;
  }

  /** The first step. */
  public int first() {
    return course.first();
  }

  /** The last step; below {@link #first} if the timeline is empty. */
  public int last() {
    return course.first() + course.values().length - 1;
  }

  /** The number at a step. */
  public double number(int step) {
    return at(step, Double.class);
  }

  /** The boolean at a step. */
  public boolean isTrue(int step) {
    return at(step, Boolean.class);
  }

  /** The date at a step. */
  public LocalDate date(int step) {
    return at(step, LocalDate.class);
  }

  /** The name of the enum's value at a step. */
  public String text(int step) {
    return at(step, String.class);
  }

  /** Every value from the first step on, as {@link Field.Kind} describes them. */
  public List<Object> values() {
    return IntStream.rangeClosed(first(), last()).mapToObj(step -> at(step, Object.class)).toList();
  }

  private <T> T at(int step, Class<T> wanted) {
    if (step < first() || step > last()) {
      throw new IndexOutOfBoundsException(
          "`%s` has the steps %s..%s, not %s"
              .formatted(slot.field().name(), first(), last(), step));
    }
    return slot.field().cast(JavaValues.out(slot.type(), course.values()[step - first()]), wanted);
  }
}
