package vitae.compile;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.ValuationTask;
import vitae.model.Formula;
import vitae.model.Type;

/** A batch of policies: their inputs and, once they are valued, their scalar outputs. */
public final class Batch {
  /**
   * The policies in a full batch. Totals are added batch by batch, so it must not depend on the
   * threads.
   */
  public static final int FULL = 2048;

  final double[] inputs;
  final @Nullable String[] texts;
  final double[] results;
  final @Nullable String[] resultTexts;
  final int width;
  private final ValuationTask task;
  private final int outputs;
  private final int capacity;
  private final @Nullable PolicyFailure[] failures;
  private int size;

  public Batch(ValuationTask task, int capacity) {
    this.task = task;
    this.width = task.given().size();
    this.capacity = capacity;
    outputs = task.scalars().size();
    inputs = new double[capacity * width];
    Arrays.fill(inputs, Double.NaN);
    results = new double[capacity * outputs];
    texts = new String[holdsText(task.given()) ? inputs.length : 0];
    resultTexts = new String[holdsText(task.scalars()) ? results.length : 0];
    failures = new PolicyFailure[capacity];
  }

  private Batch(Batch from, double[] further) {
    task = from.task;
    width = from.width + further.length;
    outputs = from.outputs;
    capacity = from.size;
    size = from.size;
    inputs = new double[size * width];
    texts = new String[from.texts.length == 0 ? 0 : inputs.length];
    results = new double[0];
    resultTexts = new String[0];
    failures = from.failures;
    for (int policy = 0; policy < size; policy++) {
      System.arraycopy(from.inputs, policy * from.width, inputs, policy * width, from.width);
      System.arraycopy(further, 0, inputs, policy * width + from.width, further.length);
      if (texts.length > 0) {
        System.arraycopy(from.texts, policy * from.width, texts, policy * width, from.width);
      }
    }
  }

  /** A copy of the inputs for compiled code, with some numbers after those of each policy. */
  Batch widened(double[] further) {
    return new Batch(this, further);
  }

  private static boolean holdsText(List<Formula> formulas) {
    return formulas.stream().anyMatch(formula -> formula.type() == Type.Simple.TEXT);
  }

  public int size() {
    return size;
  }

  public boolean isFull() {
    return size == capacity;
  }

  /** Removes every policy. */
  public void clear() {
    size = 0;
    Arrays.fill(inputs, Double.NaN);
    Arrays.fill(results, 0);
    Arrays.fill(texts, null);
    Arrays.fill(resultTexts, null);
    Arrays.fill(failures, null);
  }

  /** Adds a policy with every input blank, and gives its position. */
  public int add() {
    return size++;
  }

  /** Gives an input, by its position in {@link ValuationTask#given}, a finite value. */
  public void set(int policy, int input, double value) {
    inputs[policy * width + input] = value + 0.0;
  }

  /** Gives an input a Double or a String. */
  public void set(int policy, int input, Object value) {
    if (value instanceof String text) {
      texts[policy * width + input] = text;
    }
    set(policy, input, value instanceof Double x ? x.doubleValue() : 0);
  }

  /** Null if it is blank. */
  public @Nullable Object input(int policy, int input) {
    int at = policy * width + input;
    return Double.isNaN(inputs[at])
        ? null
        : texts.length > 0 && texts[at] != null ? texts[at] : Double.valueOf(inputs[at]);
  }

  /** The inputs that are not blank. */
  public Map<Formula, Object> given(int policy) {
    Map<Formula, Object> given = new HashMap<>();
    for (int k = 0; k < width; k++) {
      Object value = input(policy, k);
      if (value != null) {
        given.put(task.given().get(k), value);
      }
    }
    return given;
  }

  public void fail(int policy, PolicyFailure failure) {
    failures[policy] = failure;
  }

  public @Nullable PolicyFailure failure(int policy) {
    return failures[policy];
  }

  /**
   * Takes the failure or the results of a policy of another batch.
   *
   * @param positions the position there of each output, or -1 for one that it lacks
   */
  public void take(int policy, Batch from, int place, int[] positions) {
    failures[policy] = from.failures[place];
    int start = place * from.outputs;
    for (int k = 0, at = policy * positions.length; k < positions.length; k++, at++) {
      results[at] = positions[k] < 0 ? Double.NaN : from.results[start + positions[k]];
      if (positions[k] >= 0 && resultTexts.length > 0 && from.resultTexts.length > 0) {
        resultTexts[at] = from.resultTexts[start + positions[k]];
      }
    }
  }

  /**
   * An output, by its position in {@link ValuationTask#scalars}: a Double, or a String for text. It
   * is an empty text if the policy's product lacks it.
   */
  public Object result(int policy, int output) {
    int at = policy * outputs + output;
    String text = resultTexts.length == 0 ? null : resultTexts[at];
    return text != null ? text : Double.isNaN(results[at]) ? "" : Double.valueOf(results[at]);
  }

  /** An output that is not text, without boxing; NaN if the policy's product lacks it. */
  public double number(int policy, int output) {
    return results[policy * outputs + output];
  }
}
