package vitae.model;

import java.util.Locale;

/** The arguments of the actuarial functions that have a value, in the order of evaluation. */
public enum Argument {
  /**
   * The basis in force, for a function of a decrement table or Markov model with no {@code
   * interest}.
   */
  BASIS(Type.Simple.BASIS),
  DEFER(Type.YEARS),
  INTEREST(Type.RATE),
  /** With or without a term. */
  LIFE(Type.Simple.LIFE),
  M(Type.INTEGER),
  MOMENT(Type.INTEGER),
  T(Type.YEARS);

  @SuppressWarnings("ImmutableEnumChecker") // An enum, or a record of an enum and primitives.
  private final Type type;

  private final String word = name().toLowerCase(Locale.ROOT);

  Argument(Type type) {
    this.type = type;
  }

  public static Argument named(String word) {
    return valueOf(word.toUpperCase(Locale.ROOT));
  }

  /** Its name in Vitae. */
  public String word() {
    return word;
  }

  public Type type() {
    return type;
  }
}
