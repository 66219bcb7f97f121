package vitae.book;

import vitae.compile.BatchValuer;

/** One series of one policy, kept after the valuer has gone on to the next policy. */
public final class SeriesValues {
  private final int first;
  private final double[] values;

  SeriesValues(BatchValuer.SeriesResult result) {
    first = result.first;
    values = new double[result.last < first ? 0 : result.last - first + 1];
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

  /** A Double, or an empty text outside the timeline. */
  public Object at(int step) {
    return step < first || step > last() ? "" : Double.valueOf(values[step - first]);
  }
}
