package vitae.book;

import vitae.compile.BatchValuer;

/** The values of a series at successive steps: those of one policy, or their totals. */
public final class SeriesValues {
  private final int first;
  private final double[] values;

  /** The array is shared, and must not change afterwards. */
  public SeriesValues(int first, double[] values) {
    this.first = first;
    this.values = values;
  }

  /** A copy, to keep after the valuer has gone on to the next policy. */
  SeriesValues(BatchValuer.SeriesResult result) {
    this(result.first, new double[result.last < result.first ? 0 : result.last - result.first + 1]);
    if (values.length > 0) {
      result.values.addTo(values, 0, result.first, result.last);
    }
  }

  public int first() {
    return first;
  }

  /** Below {@link #first} when the timeline is empty. */
  public int last() {
    return first + values.length - 1;
  }

  public boolean isEmpty() {
    return values.length == 0;
  }

  /** A Double, or an empty text outside the timeline. */
  public Object at(int step) {
    return step < first || step > last() ? "" : Double.valueOf(values[step - first]);
  }

  /** For totals, to which no policy adds anything outside the timeline. */
  public double orZero(int step) {
    return step < first || step > last() ? 0 : values[step - first];
  }
}
