package vitae.model;

/** What a {@link Node.Make} makes, with the names of its parts. */
public enum Form {
  /** An ultimate life: {@code age}. */
  ULTIMATE,
  /** A life just selected: {@code age}. */
  SELECTED,
  /** {@code life}, older by {@code years} (which may be negative, but not to before selection). */
  OLDER,
  /** {@code life} on its own {@code mortality}. */
  ON_MORTALITY,
  /** The lives {@code left} and {@code right}, until the first death. */
  JOINT,
  /** The lives {@code left} and {@code right}, until the last death. */
  LAST_SURVIVOR,
  /** {@code life} for {@code term} years. */
  TERM,
  /**
   * One of the functions {@code q}, {@code l} and {@code force}; optionally {@code first_age} with
   * {@code last_age}, {@code radix}, {@code radix_age}, and {@code closed} (a constant, if
   * present).
   */
  MORTALITY,
  /** {@code ultimate}, {@code select_period}, and {@code q} or {@code force} of (x, s). */
  SELECT_MORTALITY,
  /**
   * {@code mortality}; one of {@code interest} and the functions {@code interest_by_age} and {@code
   * interest_by_year}; optionally {@code fractional}. With a {@code base}, all are optional.
   */
  BASIS,
  /** A fractional-age rule from {@code function}, of (s, q, i). */
  RULE,
  /** The rule {@code exact}. */
  EXACT,
  /** {@code rule}, at the rate that makes it end on 1 - q. */
  PRESERVING,
  /** {@code mortality} with {@code extra} mortality by the exponent method. */
  RATED,
  /** {@code mortality} times {@code multiple}. */
  SCALED,
  /** {@code mortality} plus {@code extra}, optionally for {@code years} from selection. */
  FLAT_EXTRA,
  /** {@code mortality} set back by {@code years}. */
  SETBACK,
  /**
   * {@code mortality}, the function {@code scale} of (age, year), {@code base_year}, and one of
   * {@code born} and {@code year}.
   */
  IMPROVED,
  /** {@code mortality} with {@code weight}, and {@code other} with the rest. */
  BLEND,
  /** A number: the function {@code slope} of (t, y), {@code start}, {@code from} and {@code to}. */
  ODE,
  /**
   * The text {@code given}; for each cause, the function {@code cause NAME} and optionally the text
   * {@code timing NAME}; optionally the text {@code assume}, {@code first_age} with {@code
   * last_age}, {@code radix}, and the function {@code lives}.
   */
  DECREMENTS,
  /**
   * A number: the function that the node names, of {@code table} and {@code life}; optionally
   * {@code cause} (its position), {@code interest} or {@code basis}, and the options of {@link
   * Notation#parameters}.
   */
  DECREMENT_VALUE,
  /** A Markov model: for each move of its type, a function of age named {@code FROM -> TO}. */
  STATES,
  /**
   * A number: the function that the node names, of {@code model}, {@code life} and {@code start}.
   * That state, like the optional {@code state} and {@code from}, is an enum value with the state's
   * name. Optionally {@code interest} or {@code basis}, {@code t}, {@code m} and {@code defer}. For
   * a reserve, optionally the functions of age {@code income K} and {@code premium K} and the
   * number {@code maturity K} for the state at each position K, and the function {@code lump K} for
   * each move.
   */
  STATE_VALUE
}
