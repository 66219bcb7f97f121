package vitae.tools.reconcile;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import vitae.eval.Values;

/**
 * One reason why a policy does not agree.
 *
 * @param row the policy's row, or the old one if there is no other
 * @param output null if it concerns the whole row
 * @param old a Double or a String, which is empty if there is no value; likewise {@code now} and
 *     {@code difference}
 */
record Finding(
    Kind kind,
    ResultRow row,
    @Nullable ComparedOutput output,
    Object old,
    Object now,
    Object difference,
    String note) {

  /** What is wrong. */
  enum Kind {
    DIFFERS,
    FAILED,
    UNREADABLE,
    MISSING_FROM_OLD,
    MISSING_FROM_POLICIES,
    REPEATED,
    NO_ID;

    /** Its name in JSON and in the file of findings. */
    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Finding ofRow(Kind kind, ResultRow row, String note) {
    return new Finding(kind, row, null, "", "", "", note);
  }

  /** The size of the difference; 0 unless it is between numbers. */
  double size() {
    return difference instanceof Double x ? Math.abs(x) : 0;
  }

  /** One of its values: a number as it is, and anything else as text. */
  Object cell(Object value) {
    return output == null || output.isNumber() ? value : Values.text(output.type(), value);
  }
}
