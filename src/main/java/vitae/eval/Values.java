package vitae.eval;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import vitae.life.Basis;
import vitae.life.Mortality;
import vitae.life.Status;
import vitae.model.Type;
import vitae.source.Numbers;

/** Values as they would be written in a product file. */
public final class Values {
  private static final int MOST_MEMBERS_SHOWN = 1000;

  private Values() {}

  /** The members of a set; or of any other value, itself. */
  public static List<Object> members(Object value) {
    return value instanceof List<?> set ? List.copyOf(set) : List.of(value);
  }

  /** At full precision, and text without its quotes. */
  public static String text(Type type, Object value) {
    if (!(value instanceof Double x)) {
      if (value instanceof Status status) {
        return life(status);
      }
      if (type instanceof Type.SetOf set) {
        List<Object> members = members(value);
        return members.stream()
            .limit(MOST_MEMBERS_SHOWN)
            .map(member -> element(set.element(), member))
            .collect(
                Collectors.joining(
                    ", ", "{", members.size() > MOST_MEMBERS_SHOWN ? ", ...}" : "}"));
      }
      if (value instanceof Basis basis) {
        return "<basis on " + basis.mortality().name() + ">";
      }
      return value instanceof String text
          ? text
          : value instanceof Mortality m ? m.name() : "<" + type + ">";
    }
    return switch (type.kind()) {
      case ENUM -> ((Type.Choice) type).values().get(x.intValue());
      case BOOLEAN -> String.valueOf(x != 0);
      case DATE -> LocalDate.ofEpochDay(x.longValue()).toString();
      case NUMBER, TEXT, OBJECT -> Numbers.exact(x);
    };
  }

  /** As {@link #text}, but a rate is a percentage, as a user writes it. */
  public static String written(Type type, Object value) {
    String text = text(type, value);
    if (!type.is(Type.Unit.RATE) || !(value instanceof Double x) || !Double.isFinite(x)) {
      return text;
    }
    boolean extreme = Math.abs(x) >= 1e15 || (x != 0 && Math.abs(x) < 1e-15);
    return extreme ? text : new BigDecimal(text).movePointRight(2).toPlainString() + "%";
  }

  /** As {@link #written}, but text is in quotes, as it is in a set. */
  static String element(Type type, Object value) {
    return value instanceof String text ? '"' + text + '"' : written(type, value);
  }

  private static String life(Status status) {
    if (status instanceof Status.Pair pair) {
      return "(" + life(pair.first()) + (pair.joint() ? " & " : " | ") + life(pair.second()) + ")";
    }
    if (status instanceof Status.AtLeast some) {
      return some.parts().stream()
          .map(Values::life)
          .collect(Collectors.joining(", ", "at_least(" + some.count() + ", ", ")"));
    }
    if (status instanceof Status.Certain) {
      return "";
    }
    Status.Life life = (Status.Life) status;
    String age =
        life.selected()
            ? "["
                + Numbers.exact(life.age())
                + "]"
                + (life.duration() == 0 ? "" : "+" + Numbers.exact(life.duration()))
            : Numbers.exact(life.attainedAge());
    return life.mortality() == null ? age : "life(" + age + ", " + life.mortality().name() + ")";
  }
}
