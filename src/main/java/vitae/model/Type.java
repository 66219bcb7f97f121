package vitae.model;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The type of a value. Its {@code toString} is how a user writes it. */
public sealed interface Type extends TypeTraits {
  Quantity NUMBER = new Quantity(Unit.NUMBER, 0, false);
  Quantity INTEGER = new Quantity(Unit.INTEGER, 0, false);
  Quantity RATE = new Quantity(Unit.RATE, 0, false);
  Quantity PROBABILITY = new Quantity(Unit.PROBABILITY, 0, false);
  Quantity AGE = new Quantity(Unit.AGE, 0, false);
  Quantity YEARS = new Quantity(Unit.YEARS, 0, false);
  Quantity MONTHS = new Quantity(Unit.MONTHS, 0, false);
  Quantity MONEY = new Quantity(Unit.MONEY, 1, false);
  Quantity LITERAL = new Quantity(Unit.NUMBER, 0, true);

  /** The modes of {@code round}; {@code up} is away from zero and {@code down} towards it. */
  Choice ROUNDING_MODE = new Choice("rounding mode", List.of("half_up", "half_even", "up", "down"));

  /** What a quantity measures. */
  enum Unit {
    NUMBER,
    INTEGER,
    RATE,
    PROBABILITY,
    AGE,
    YEARS,
    MONTHS,
    MONEY
  }

  /**
   * A number. {@code power} is the power of money in it, and is 0 unless the unit is money. A
   * {@code flexible} one rests on a literal, and may stand for money. Only a type that is written
   * has a period, {@code per}; the periods of expressions are worked out after type checking.
   */
  record Quantity(Unit unit, int power, boolean flexible, @Nullable StatedPeriod per)
      implements Type {
    public Quantity(Unit unit, int power, boolean flexible) {
      this(unit, power, flexible, null);
    }

    @Override
    public Quantity withoutPeriod() {
      return per == null ? this : new Quantity(unit, power, flexible);
    }

    @Override
    public Kind kind() {
      return Kind.NUMBER;
    }

    @Override
    public boolean unboxed() {
      return true;
    }

    @Override
    public String description() {
      return switch (unit) {
        case MONEY, YEARS, MONTHS -> toString();
        case AGE, INTEGER -> "an " + this;
        case NUMBER, RATE, PROBABILITY -> "a " + this;
      };
    }

    @Override
    public boolean is(Unit wanted) {
      return unit == wanted && power == (unit == Unit.MONEY ? 1 : 0) && !flexible;
    }

    public boolean isTime() {
      return unit == Unit.AGE || unit == Unit.YEARS || unit == Unit.MONTHS;
    }

    @Override
    public String toString() {
      return switch (power) {
        case 0, 1 ->
            unit.name().toLowerCase(Locale.ROOT) + (per == null ? "" : " per " + per.period());
        case 2 -> "money squared";
        default -> "money^" + power;
      };
    }
  }

  /**
   * The types with no parts. A program without errors holds no {@code PENDING} or {@code ERROR}.
   */
  enum Simple implements Type {
    BOOLEAN(Kind.BOOLEAN, "a boolean"),
    TEXT(Kind.TEXT, "text"),
    DATE(Kind.DATE, "a date"),
    LIFE(Kind.OBJECT, "a life"),
    LIFE_WITH_TERM(Kind.OBJECT, "a life with term"),
    MORTALITY(Kind.OBJECT, "a mortality"),
    BASIS(Kind.OBJECT, "a basis"),
    FRACTIONAL(Kind.OBJECT, "a fractional-age rule"),
    /** Of a recursive formula whose type is still being inferred. */
    PENDING(Kind.OBJECT, "a pending type"),
    /** Of something already reported; it agrees with every type, so that checking goes on. */
    ERROR(Kind.OBJECT, "an error");

    private final Kind kind;
    private final String description;

    Simple(Kind kind, String description) {
      this.kind = kind;
      this.description = description;
    }

    @Override
    public Kind kind() {
      return kind;
    }

    @Override
    public String description() {
      return description;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** An enum. */
  record Choice(String name, List<String> values) implements Type {
    @Override
    public Kind kind() {
      return Kind.ENUM;
    }

    @Override
    public String description() {
      return "a `" + name + "`";
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** A formula, schedule or table passed by name. */
  record Function(List<Type> parameters, Type result) implements Type {
    @Override
    public Kind kind() {
      return Kind.OBJECT;
    }

    @Override
    public String description() {
      return "a formula " + this;
    }

    @Override
    public String toString() {
      return parameters.stream().map(Type::toString).collect(Collectors.joining(", ", "(", ") -> "))
          + result;
    }
  }

  /** The scalars that {@code distinct} has found: a list of Doubles or Strings, ascending. */
  record SetOf(Type element) implements Type {
    @Override
    public Kind kind() {
      return Kind.OBJECT;
    }

    @Override
    public String description() {
      return "a " + this;
    }

    @Override
    public String toString() {
      return "set of " + element;
    }
  }

  /** A table of several causes of exit. */
  record Decrements(List<String> causes) implements Type {
    @Override
    public Kind kind() {
      return Kind.OBJECT;
    }

    @Override
    public String description() {
      return "a " + this;
    }

    @Override
    public String toString() {
      return "decrement table";
    }
  }

  /** A Markov model. Its states are in the order in which they are first written. */
  record States(List<String> names, List<Move> moves) implements Type {
    /** A transition between two named states. */
    public record Move(String from, String to) {
      @Override
      public String toString() {
        return from + " -> " + to;
      }
    }

    @Override
    public Kind kind() {
      return Kind.OBJECT;
    }

    @Override
    public String description() {
      return "a " + this;
    }

    @Override
    public String toString() {
      return "model of states";
    }
  }

  /**
   * A product with its inputs given. It is of one of the {@code variants}, and has the members of
   * {@code product}, which each of them is or extends.
   */
  record Policy(Product product, Set<Product> variants) implements Type {
    public Policy(Product product) {
      this(product, Set.of(product));
    }

    @Override
    public Kind kind() {
      return Kind.OBJECT;
    }

    @Override
    public String description() {
      return "a " + this;
    }

    @Override
    public String toString() {
      return variants.stream()
          .map(Product::name)
          .collect(Collectors.joining(" or ", "policy of ", ""));
    }
  }
}
