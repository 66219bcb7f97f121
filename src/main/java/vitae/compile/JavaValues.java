package vitae.compile;

import java.time.LocalDate;
import vitae.data.DataException;
import vitae.data.SheetReader;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Decimals;

/** Converts between Java's values and those that a {@link Batch} holds. */
public final class JavaValues {
  private JavaValues() {}

  /**
   * A Double or a String, for an input of a scalar type.
   *
   * @throws DataException if the value is not of the input's type
   */
  public static Object in(Formula input, Object value) {
    return switch (input.type().kind()) {
      case NUMBER -> number(input, value);
      case ENUM -> position(input, (Type.Choice) input.type(), value);
      case TEXT -> {
        if (value instanceof String text) {
          yield text;
        }
        throw fault(input, value, "text", "a String");
      }
      case BOOLEAN -> {
        if (value instanceof Boolean truth) {
          yield truth ? 1.0 : 0.0;
        }
        throw fault(input, value, "true or false", "a Boolean");
      }
      case DATE -> {
        if (value instanceof LocalDate date && date.getYear() >= 1 && date.getYear() <= 9999) {
          yield (double) date.toEpochDay();
        }
        throw fault(input, value, "a date", "a LocalDate in the years 1 to 9999");
      }
      case OBJECT -> throw new IllegalArgumentException("`" + input.name() + "` is not a scalar");
    };
  }

  private static double position(Formula input, Type.Choice choice, Object value) {
    Object given = value instanceof Enum<?> constant ? constant.name() : value;
    int position = given instanceof String name ? SheetReader.position(choice.values(), name) : -1;
    if (position < 0) {
      String values = String.join(", ", choice.values());
      throw fault(input, value, "a value of `" + choice + "`", "one of " + values);
    }
    return position;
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
    if (input.type().is(Type.Unit.INTEGER)) {
      double whole = Decimals.snap(x);
      if (whole != Math.rint(whole)) {
        throw fault(input, value, "a whole number", "one with no fraction");
      }
      return whole;
    }
    if (input.type().is(Type.Unit.PROBABILITY) && (x < 0 || x > 1)) {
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
    if (!(value instanceof Double x)) {
      return value;
    }
    return switch (type.kind()) {
      case NUMBER, TEXT, OBJECT -> value;
      case ENUM -> Values.text(type, x);
      case DATE -> LocalDate.ofEpochDay(x.longValue());
      case BOOLEAN -> Boolean.valueOf(x != 0);
    };
  }
}
