package vitae.life;

import static vitae.life.Benefit.Amount.DECREASING;
import static vitae.life.Benefit.Amount.INCREASING;
import static vitae.life.Benefit.Timing.AFTER_DEATH;
import static vitae.life.Benefit.Timing.AT_DEATH;
import static vitae.life.Benefit.Timing.CONTINUOUSLY;
import static vitae.life.Benefit.Timing.IN_ADVANCE;
import static vitae.life.Benefit.Timing.IN_ARREARS;
import static vitae.life.Benefit.Timing.NEVER;
import static vitae.life.Benefit.level;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Amount;

/**
 * The functions of actuarial notation. Each has its symbol, the payments that it values, its
 * meaning and its definition; the options that it takes follow from the payments.
 */
public enum LifeFunction {
  Q(
      "q",
      level(AFTER_DEATH).undiscounted(),
      "the probability of dying within t years (1 if not given)",
      "q(x, t) = 1 - l(x + t) / l(x)"),
  P(
      "p",
      level(NEVER).endowing().undiscounted(),
      "the probability of surviving t years (1 if not given)",
      "p(x, t) = l(x + t) / l(x)"),
  MU(
      "mu",
      Kind.FORCE,
      "the force of mortality",
      "p(x, t) = exp(-integral(mu(x + s) for s in 0..t))"),
  L("l", Kind.LIVES, "the number of lives", "l(x + t) = l(x) * p(x, t)"),
  CURTATE_EXPECTATION(
      "e",
      level(IN_ARREARS).undiscounted(),
      "the curtate expectation of life",
      "e(x:n) = sum(p(x, k) for k in 1..n)"),
  COMPLETE_EXPECTATION(
      "ebar",
      level(CONTINUOUSLY).undiscounted(),
      "the complete expectation of life",
      "ebar(x:n) = integral(p(x, s) for s in 0..n)"),
  A(
      "A",
      level(AFTER_DEATH).endowing(),
      "whole life insurance, or with a term an endowment",
      "A(x:n) = sum(v^(k + 1) * p(x, k) * q(x + k) for k in 0..n - 1) + E(x:n)"),
  A1(
      "A1",
      level(AFTER_DEATH),
      "term insurance",
      "A1(x:n) = sum(v^(k + 1) * p(x, k) * q(x + k) for k in 0..n - 1)"),
  E("E", level(NEVER).endowing(), "a pure endowment", "E(x:n) = v^n * p(x, n)"),
  ANNUITY_DUE(
      "ä",
      level(IN_ADVANCE),
      "an annuity in advance",
      "ä(x:n) = sum(v^k * p(x, k) for k in 0..n - 1)"),
  ANNUITY_IMMEDIATE(
      "a", level(IN_ARREARS), "an annuity in arrears", "a(x:n) = sum(v^k * p(x, k) for k in 1..n)"),
  A_BAR(
      "Abar",
      level(AT_DEATH).endowing(),
      "whole life or endowment insurance, paid at the moment of death",
      "Abar(x:n) = integral(v^s * p(x, s) * mu(x + s) for s in 0..n) + E(x:n)"),
  A1_BAR(
      "A1bar",
      level(AT_DEATH),
      "term insurance, paid at the moment of death",
      "A1bar(x:n) = integral(v^s * p(x, s) * mu(x + s) for s in 0..n)"),
  ANNUITY_CONTINUOUS(
      "abar",
      level(CONTINUOUSLY),
      "an annuity paid continuously",
      "abar(x:n) = integral(v^s * p(x, s) for s in 0..n)"),
  IA(
      "IA",
      level(AFTER_DEATH).with(INCREASING).endowing(),
      "insurance of k in year k",
      "IA(x:n) = sum(k * v^k * p(x, k - 1) * q(x + k - 1) for k in 1..n) + n * E(x:n)"),
  IA1(
      "IA1",
      level(AFTER_DEATH).with(INCREASING),
      "term insurance of k in year k",
      "IA1(x:n) = sum(k * v^k * p(x, k - 1) * q(x + k - 1) for k in 1..n)"),
  DA1(
      "DA1",
      level(AFTER_DEATH).with(DECREASING),
      "term insurance of n, n - 1, ... 1",
      "DA1(x:n) = sum((n - k) * v^(k + 1) * p(x, k) * q(x + k) for k in 0..n - 1)"),
  INCREASING_ANNUITY_DUE(
      "Iä",
      level(IN_ADVANCE).with(INCREASING),
      "an annuity in advance of k in year k",
      "Iä(x:n) = sum((k + 1) * v^k * p(x, k) for k in 0..n - 1)"),
  INCREASING_ANNUITY_IMMEDIATE(
      "Ia",
      level(IN_ARREARS).with(INCREASING),
      "an annuity in arrears of k in year k",
      "Ia(x:n) = sum(k * v^k * p(x, k) for k in 1..n)"),
  INCREASING_ANNUITY_CONTINUOUS(
      "Iabar",
      level(CONTINUOUSLY).with(INCREASING),
      "an annuity of k in year k, paid continuously",
      "Iabar(x:n) = integral(ceil(s) * v^s * p(x, s) for s in 0..n)"),
  DECREASING_ANNUITY_DUE(
      "Dä",
      level(IN_ADVANCE).with(DECREASING),
      "an annuity in advance of n, n - 1, ... 1",
      "Dä(x:n) = sum((n - k) * v^k * p(x, k) for k in 0..n - 1)"),
  DECREASING_ANNUITY_IMMEDIATE(
      "Da",
      level(IN_ARREARS).with(DECREASING),
      "an annuity in arrears of n, n - 1, ... 1",
      "Da(x:n) = sum((n + 1 - k) * v^k * p(x, k) for k in 1..n)"),
  DECREASING_ANNUITY_CONTINUOUS(
      "Dabar",
      level(CONTINUOUSLY).with(DECREASING),
      "an annuity of n, n - 1, ... 1, paid continuously",
      "Dabar(x:n) = integral((n - floor(s)) * v^s * p(x, s) for s in 0..n)"),
  IA_BAR(
      "IAbar",
      level(AT_DEATH).with(INCREASING).endowing(),
      "insurance of k in year k, paid at the moment of death",
      "IAbar(x:n) = integral(ceil(s) * v^s * p(x, s) * mu(x + s) for s in 0..n) + n * E(x:n)"),
  IA1_BAR(
      "IA1bar",
      level(AT_DEATH).with(INCREASING),
      "term insurance of k in year k, paid at the moment of death",
      "IA1bar(x:n) = integral(ceil(s) * v^s * p(x, s) * mu(x + s) for s in 0..n)"),
  DA1_BAR(
      "DA1bar",
      level(AT_DEATH).with(DECREASING),
      "term insurance of n, n - 1, ... 1, paid at the moment of death",
      "DA1bar(x:n) = integral((n - floor(s)) * v^s * p(x, s) * mu(x + s) for s in 0..n)"),
  ACCUMULATION_DUE(
      "sdue",
      Kind.ACCUMULATION,
      ANNUITY_DUE,
      "an annuity in advance, accumulated to the end of its term",
      "sdue(x:n) = ä(x:n) / E(x:n)"),
  ACCUMULATION_IMMEDIATE(
      "s",
      Kind.ACCUMULATION,
      ANNUITY_IMMEDIATE,
      "an annuity in arrears, accumulated to the end of its term",
      "s(x:n) = a(x:n) / E(x:n)"),
  ACCUMULATION_CONTINUOUS(
      "sbar",
      Kind.ACCUMULATION,
      ANNUITY_CONTINUOUS,
      "an annuity paid continuously, accumulated to the end of its term",
      "sbar(x:n) = abar(x:n) / E(x:n)"),
  D("D", Kind.DISCOUNTED_LIVES, "lives, discounted to age 0", "D(x) = v^x * l(x)"),
  N("N", ANNUITY_DUE, "the sum of D from this age on", "N(x) = sum(D(y) for y in x..omega)"),
  S(
      "S",
      INCREASING_ANNUITY_DUE,
      "the sum of N from this age on",
      "S(x) = sum(N(y) for y in x..omega)"),
  C("C", A1, "the year's deaths, discounted to age 0", "C(x) = v^(x + 1) * l(x) * q(x)"),
  M("M", A, "the sum of C from this age on", "M(x) = sum(C(y) for y in x..omega)"),
  R("R", IA, "the sum of M from this age on", "R(x) = sum(M(y) for y in x..omega)"),
  N_BAR(
      "Nbar",
      ANNUITY_CONTINUOUS,
      "the integral of D from this age on",
      "Nbar(x) = integral(D(y) for y in x..omega + 1)"),
  M_BAR(
      "Mbar",
      A_BAR,
      "M for claims paid at the moment of death",
      "Mbar(x) = integral(D(y) * mu(y) for y in x..omega + 1)"),
  I(
      "i",
      Kind.INTEREST,
      "the yearly interest rate; give a life only where it varies",
      "i = 1 / v - 1"),
  V(
      "v",
      Kind.INTEREST,
      "the discount factor 1 / (1 + i); give a life only where it varies",
      "v = 1 / (1 + i)"),
  DISCOUNT_RATE(
      "d",
      Kind.INTEREST,
      "the yearly rate of discount i / (1 + i); give a life only where it varies",
      "d = i / (1 + i)"),
  DELTA(
      "delta",
      Kind.INTEREST,
      "the force of interest ln(1 + i); give a life only where it varies",
      "delta = ln(1 + i)");

  /** How a function is worked out. */
  enum Kind {
    /** As the expected value of a {@link Benefit}. */
    BENEFIT,
    /** As D times another function. */
    COMMUTATION,
    /** As an annuity divided by the pure endowment for its term. */
    ACCUMULATION,
    FORCE,
    LIVES,
    DISCOUNTED_LIVES,
    INTEREST
  }

  /** Whether the life takes {@code :n}. */
  public enum Term {
    NONE,
    OPTIONAL,
    REQUIRED
  }

  private final String symbol;
  private final Kind kind;
  private final LifeFunction underlying;
  private final String meaning;
  private final String formula;

  @SuppressWarnings("ImmutableEnumChecker") // A record of enums and booleans.
  private final @Nullable Benefit benefit;

  LifeFunction(String symbol, Benefit benefit, String meaning, String formula) {
    this(symbol, Kind.BENEFIT, benefit, null, meaning, formula);
  }

  LifeFunction(String symbol, LifeFunction underlying, String meaning, String formula) {
    this(symbol, Kind.COMMUTATION, null, underlying, meaning, formula);
  }

  LifeFunction(String symbol, Kind kind, LifeFunction underlying, String meaning, String formula) {
    this(symbol, kind, null, underlying, meaning, formula);
  }

  LifeFunction(String symbol, Kind kind, String meaning, String formula) {
    this(symbol, kind, null, null, meaning, formula);
  }

  LifeFunction(
      String symbol,
      Kind kind,
      @Nullable Benefit benefit,
      @Nullable LifeFunction underlying,
      String meaning,
      String formula) {
    this.symbol = symbol;
    this.kind = kind;
    this.benefit = benefit;
    this.underlying = underlying == null ? this : underlying;
    this.meaning = meaning;
    this.formula = formula;
  }

  public String symbol() {
    return symbol;
  }

  /** Its symbol, and for one with an umlaut a spelling without. */
  public List<String> names() {
    return symbol.contains("ä") ? List.of(symbol, symbol.replace("ä", "adue")) : List.of(symbol);
  }

  public String meaning() {
    return meaning;
  }

  /** Its definition in Vitae, for yearly payments at constant interest; omega is the last age. */
  public String formula() {
    return formula;
  }

  /** Whether it is a function of interest alone, which needs no life. */
  public boolean isInterest() {
    return kind == Kind.INTEREST;
  }

  /** Whether it is q or p, which take a period in place of a term. */
  public boolean isProbability() {
    return this == Q || this == P;
  }

  /** Whether it values or accumulates an annuity, and so may have a term and no life. */
  public boolean isAnnuity() {
    return isAccumulation() || (benefit != null && benefit.isAnnuity());
  }

  /** Whether it values an annuity at the end of its term. */
  public boolean isAccumulation() {
    return kind == Kind.ACCUMULATION;
  }

  /**
   * Term insurance, a pure endowment, a decreasing amount and an accumulation have no meaning
   * without a term.
   */
  public Term term() {
    if (isAccumulation()) {
      return Term.REQUIRED;
    }
    if (benefit == null || isProbability()) {
      return Term.NONE;
    }
    boolean limited = benefit.isInsurance() ? !benefit.endows() : this == E;
    return limited || benefit.amount() == DECREASING ? Term.REQUIRED : Term.OPTIONAL;
  }

  /** Whether a term may be given; for q and p it is the period, a year if not given. */
  public boolean takesTerm() {
    return benefit != null || isAccumulation();
  }

  /** Whether a mortality alone cannot answer. */
  public boolean needsInterest() {
    return benefit == null ? this != MU && this != L : benefit.discounted();
  }

  /** Whether the option {@code m} applies. */
  public boolean takesM() {
    if (isInterest()) {
      return this == I || this == DISCOUNT_RATE;
    }
    Benefit paid = underlying.benefit;
    return paid != null && paid.discounted() && !paid.isContinuous() && this != E;
  }

  /** Whether the option {@code defer} applies. */
  public boolean takesDefer() {
    return benefit != null && this != P;
  }

  /** Whether the option {@code moment} applies. */
  public boolean takesMoment() {
    return benefit != null && benefit.discounted();
  }

  /** Whether the option {@code certain} applies. */
  public boolean takesCertain() {
    return benefit != null && benefit.isAnnuity();
  }

  /** Whether the option {@code growth} applies: to annuities and insurances. */
  public boolean takesGrowth() {
    return isAnnuity() || (takesBefore() && this != Q);
  }

  /** Whether the option {@code before} applies: to what depends on the time of death. */
  public boolean takesBefore() {
    return benefit != null && benefit.isInsurance();
  }

  /** Whether the option {@code after} applies: likewise, and to an annuity, as a reversion. */
  public boolean takesAfter() {
    return takesBefore() || takesCertain();
  }

  /** Whether the value can be found by this method. */
  public boolean takesMethod(Method method) {
    Benefit paid = underlying.benefit;
    if (paid == null || !paid.discounted() || this == E || isAccumulation()) {
      return method == Method.EXACT;
    }
    return switch (method) {
      case EXACT -> true;
      case WOOLHOUSE, WOOLHOUSE2 -> paid.amount() == Amount.LEVEL;
      case UDD -> paid.isInsurance() || paid.amount() == Amount.LEVEL;
      case CLAIMS_ACCELERATION -> paid.isInsurance();
    };
  }

  /**
   * For a commutation column, the function that it is D times; for an accumulation, its annuity;
   * else this function.
   */
  public LifeFunction underlying() {
    return underlying;
  }

  Kind kind() {
    return kind;
  }

  /** The payments of an annuity, an insurance, a probability or an expectation of life. */
  public Benefit benefit() {
    return Objects.requireNonNull(benefit);
  }

  /** The years that a value covers. Refuses a term or an option that would otherwise be ignored. */
  double checkedTerm(double term, Options options) {
    if (term == Basis.NO_TERM && term() == Term.REQUIRED) {
      throw new LifeException("`" + symbol + "` needs a term", "write `" + symbol + "(x:n)`");
    }
    if (term != Basis.NO_TERM && !takesTerm()) {
      throw refusal("a term");
    }
    if (options.m() != 1 && !takesM()) {
      throw refusal("`m`");
    }
    if (options.defer() != 0 && !takesDefer()) {
      throw refusal("`defer`");
    }
    if (options.moment() != 1 && !takesMoment()) {
      throw refusal("`moment`");
    }
    if (options.method() != Method.EXACT && !takesMethod(options.method())) {
      throw refusal("`method = " + options.method().symbol() + "`");
    }
    if (options.altersPayments() || options.method() != Method.EXACT) {
      checkCombination(term, options);
    }
    double years = Times.snap(Times.requireNotNegative(term, "the term"), options.m());
    return years == Basis.NO_TERM && isProbability() ? 1 : years;
  }

  private void checkCombination(double term, Options options) {
    Options.Order order = options.order();
    if (options.certain() != 0 && (!takesCertain() || order != null)) {
      throw refusal(order == null ? "`certain`" : "`certain` with a second life");
    }
    if (options.growth() != 0 && !takesGrowth()) {
      throw refusal("`growth`");
    }
    if (order != null && !(order.before() ? takesBefore() : takesAfter())) {
      throw refusal(order.before() ? "`before`" : "`after`");
    }
    if (order != null && term != Basis.NO_TERM && benefit().endows()) {
      throw refusal("a term with a second life");
    }
    if (options.method() != Method.EXACT
        && (options.altersPayments() || (isAnnuity() && options.moment() != 1))) {
      throw refusal("an approximate `method` with these options");
    }
  }

  private LifeException refusal(String what) {
    return new LifeException("`" + symbol + "` does not take " + what, "leave it out");
  }
}
