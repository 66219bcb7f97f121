package vitae.compile;

import java.time.LocalDate;
import vitae.data.DataException;
import vitae.data.SheetReader;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Decimals;

/** Converts between Java's values and those that a {@link Batch} holds. */
public final class JavaValues {
  private JavaValues() {}

  /** Whether a value of this type can be given from outside the product. */
  public static boolean canGive(Type type) {
    return type.unboxed() || type == Type.Simple.TEXT;
  }

  /**
   * A Double or a String, for an input that {@link #canGive} allows.
   *
   * @throws DataException if the value is not of the input's type
   */
  public static Object in(Formula input, Object value) {
    Type type = input.type();
    if (type instanceof Type.Choice choice) {
      int position = position(choice, value);
      if (position < 0) {
        throw fault(
            input,
            value,
            "a value of `" + choice + "`",
            "one of " + String.join(", ", choice.values()));
      }
      return (double) position;
    }
    if (type == Type.Simple.TEXT) {
      if (value instanceof String text) {
        return text;
      }
      throw fault(input, value, "text", "a String");
    }
    if (type == Type.Simple.BOOLEAN) {
      if (value instanceof Boolean truth) {
        return truth ? 1.0 : 0.0;
      }
      throw fault(input, value, "true or false", "a Boolean");
    }
    if (type == Type.Simple.DATE) {
      if (value instanceof LocalDate date && date.getYear() >= 1 && date.getYear() <= 9999) {
        return (double) date.toEpochDay();
      }
      throw fault(input, value, "a date", "a LocalDate in the years 1 to 9999");
    }
    return number(input, value);
  }

  private static int position(Type.Choice choice, Object value) {
    if (value instanceof Enum<?> constant) {
      return SheetReader.position(choice.values(), constant.name());
    }
    return value instanceof String name ? SheetReader.position(choice.values(), name) : -1;
  }

  private static double number(Formula input, Object value) {
    // A float stands for the decimal that it prints as: 0.05f is 5%, not 0.05000000074505806.
    double x =
        value instanceof Float
            ? Double.parseDouble(value.toString())
            : value instanceof Number number ? number.doubleValue() : Double.NaN;
    if (!Double.isFinite(x)) {
      throw fault(input, value, "a number", "a finite Number");
    }
    if (input.type().equals(Type.INTEGER)) {
      double whole = Decimals.snap(x);
      if (whole != Math.rint(whole)) {
        throw fault(input, value, "a whole number", "one with no fraction");
      }
      return whole;
    }
    if (input.type().equals(Type.PROBABILITY) && (x < 0 || x > 1)) {
      throw fault(input, value, "a probability", "one within 0..1, where 0.05 is 5%");
    }
    return x;
  }

  private static DataException fault(Formula input, Object value, String wanted, String remedy) {
    String text = value.toString().replaceAll("\\p{Cntrl}", " ");
    String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return new DataException(
        "the input `%s` is %s, which is not %s"
            .formatted(input.name(), value instanceof String ? '"' + shown + '"' : shown, wanted),
        "give " + remedy);
  }

  /** A result as a Double, Boolean or LocalDate, or as a String for text and for an enum. */
  public static Object out(Type type, Object value) {
    if (!(value instanceof Double x) || type instanceof Type.Quantity) {
      return value;
    }
    if (type instanceof Type.Choice choice) {
      return choice.values().get(x.intValue());
    }
    return type == Type.Simple.DATE ? LocalDate.ofEpochDay(x.longValue()) : Boolean.valueOf(x != 0);
  }
}
