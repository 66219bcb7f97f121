package vitae.model;

import java.util.List;
import java.util.Locale;
import vitae.life.LifeFunction;

/** The arguments of the actuarial functions that have a value, in the order of evaluation. */
public enum Argument {
  AFTER(Type.Simple.LIFE, "after = y: paid only once y has died"),
  /**
   * The basis in force, for a function of a decrement table or Markov model with no {@code
   * interest}.
   */
  BASIS(Type.Simple.BASIS),
  BEFORE(Type.Simple.LIFE, "before = y: paid only if y is then alive"),
  CERTAIN(Type.YEARS, "certain = 10: once started, so many years are paid whoever lives"),
  DEFER(Type.YEARS, "defer = 5: the term starts after so many years"),
  GROWTH(Type.RATE, "growth = 3%: each year's amount is that much above the last"),
  INTEREST(Type.RATE),
  /** With or without a term. */
  LIFE(Type.Simple.LIFE),
  M(Type.INTEGER, "m = 12: so many payments, or claim dates, a year"),
  MOMENT(Type.INTEGER, "moment = 2: the mean of that power of the present value"),
  SINCE(Type.YEARS, "since = 1: the life has been in its state for so many years"),
  T(Type.YEARS),
  WAITING(Type.YEARS, "waiting = 0.5: paid only after so many years in each spell");

  /** The options of the actuarial functions, in the order in which help lists them. */
  static final List<Argument> OPTIONS =
      List.of(T, M, DEFER, MOMENT, CERTAIN, GROWTH, BEFORE, AFTER);

  @SuppressWarnings("ImmutableEnumChecker") // An enum, or a record of an enum and primitives.
  private final Type type;

  private final String word = name().toLowerCase(Locale.ROOT);
  private final String help;

  Argument(Type type) {
    this(type, "");
  }

  Argument(Type type, String help) {
    this.type = type;
    this.help = help;
  }

  public static Argument named(String word) {
    return valueOf(word.toUpperCase(Locale.ROOT));
  }

  /** Its name in Vitae. */
  public String word() {
    return word;
  }

  String help() {
    return help;
  }

  /** As an optional parameter. Only the period {@code t} may be given by position. */
  BuiltIn.Parameter option() {
    BuiltIn.Parameter option = BuiltIn.Parameter.byName(word, type).labelled("`" + word + "`");
    return this == T ? option.optional() : option;
  }

  /** Whether it is one of the function's {@link #OPTIONS}. */
  boolean appliesTo(LifeFunction function) {
    return switch (this) {
      case T -> function.isProbability();
      case M -> function.takesM();
      case DEFER -> function.takesDefer();
      case MOMENT -> function.takesMoment();
      case CERTAIN -> function.takesCertain();
      case GROWTH -> function.takesGrowth();
      case BEFORE -> function.takesBefore();
      case AFTER -> function.takesAfter();
      case BASIS, INTEREST, LIFE, SINCE, WAITING -> false;
    };
  }
}
