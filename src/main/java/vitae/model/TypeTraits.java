package vitae.model;

/**
 * What every {@link Type} must say of itself. It stands apart from {@code Type} because an
 * interface with both default methods and constants of its own subclasses can deadlock class
 * initialisation.
 */
public sealed interface TypeTraits permits Type {
  /**
   * What a value is outside a product. Whatever shows values, reads them from cells, or passes them
   * to Java, JSON or a spreadsheet switches over this with no {@code default}.
   */
  enum Kind {
    NUMBER,
    BOOLEAN,
    DATE,
    ENUM,
    TEXT,
    /** No single cell can hold it: a life, a basis, a formula, a policy. */
    OBJECT
  }

  Kind kind();

  /** For messages, as in "an age", "money" or "a `sex`". */
  String description();

  /** Held as a double: a quantity, boolean (0 or 1), date (epoch day) or enum (its position). */
  default boolean unboxed() {
    return kind() != Kind.TEXT && kind() != Kind.OBJECT;
  }

  /** Whether a cell can hold a value of it: it is unboxed, or text. */
  default boolean isScalar() {
    return kind() != Kind.OBJECT;
  }

  /** {@code rate} for {@code rate per year}; any other type as it is. */
  default Type withoutPeriod() {
    return (Type) this;
  }

  /** Whether it is a quantity in that unit. Money squared is not money, nor a literal a number. */
  default boolean is(Type.Unit unit) {
    return false;
  }
}
