package vitae.compile.bytecode;

/** The values of a series at the steps of one policy. The next policy uses it again. */
public final class SeriesBuffer {
  private double[] values = new double[0];
  private int first;

  public void open(int low, int high) {
    first = low;
    if (high - low >= values.length) {
      values = new double[high - low + 64];
    }
  }

  public void set(int step, double value) {
    values[step - first] = value;
  }

  /** Adds the values from {@code low} to {@code high} to the sums from position {@code at} on. */
  public void addTo(double[] sums, int at, int low, int high) {
    double[] own = values;
    int from = low - first;
    if (at == from) {
      // With one index for both arrays, the JIT compiler adds several at once.
      for (int k = at; k <= at + high - low; k++) {
        sums[k] += own[k];
      }
      return;
    }
    for (int k = 0; k <= high - low; k++) {
      sums[at + k] += own[from + k];
    }
  }

  /** At a step that has not been set, gives a stale value or NaN, and never throws. */
  public double get(int step) {
    int at = step - first;
    return at >= 0 && at < values.length ? values[at] : Double.NaN;
  }
}
