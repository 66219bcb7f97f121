package vitae.eval;

import java.time.LocalDate;
import vitae.check.model.Type;
import vitae.source.Numbers;

/** Values as they would be written in a product file. */
public final class Values {
  private Values() {}

  /** At full precision, and text without its quotes. */
  public static String text(Type type, Object value) {
    if (!(value instanceof Double x)) {
      return value instanceof String text ? text : "<" + type + ">";
    }
    if (type instanceof Type.Choice choice) {
      return choice.values().get(x.intValue());
    }
    if (type == Type.Simple.BOOLEAN) {
      return String.valueOf(x != 0);
    }
    return type == Type.Simple.DATE
        ? LocalDate.ofEpochDay(x.longValue()).toString()
        : Numbers.exact(x);
  }
}
