package vitae.life;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Amount;
import vitae.life.Benefit.Timing;

/** The functions of actuarial notation, with the term and the options that each one takes. */
public enum LifeFunction {
  Q("q", Benefit.level(Timing.AFTER_DEATH).undiscounted()),
  P("p", Benefit.level(Timing.NEVER).endowing().undiscounted()),
  MU("mu", null),
  L("l", null),
  CURTATE_EXPECTATION("e", Benefit.level(Timing.IN_ARREARS).undiscounted()),
  COMPLETE_EXPECTATION("ebar", Benefit.level(Timing.CONTINUOUSLY).undiscounted()),
  A("A", Benefit.level(Timing.AFTER_DEATH).endowing()),
  A1("A1", Benefit.level(Timing.AFTER_DEATH)),
  E("E", Benefit.level(Timing.NEVER).endowing()),
  ANNUITY_DUE("ä", Benefit.level(Timing.IN_ADVANCE)),
  ANNUITY_IMMEDIATE("a", Benefit.level(Timing.IN_ARREARS)),
  A_BAR("Abar", Benefit.level(Timing.AT_DEATH).endowing()),
  A1_BAR("A1bar", Benefit.level(Timing.AT_DEATH)),
  ANNUITY_CONTINUOUS("abar", Benefit.level(Timing.CONTINUOUSLY)),
  IA("IA", Benefit.level(Timing.AFTER_DEATH).with(Amount.INCREASING).endowing()),
  IA1("IA1", Benefit.level(Timing.AFTER_DEATH).with(Amount.INCREASING)),
  DA1("DA1", Benefit.level(Timing.AFTER_DEATH).with(Amount.DECREASING)),
  INCREASING_ANNUITY_DUE("Iä", Benefit.level(Timing.IN_ADVANCE).with(Amount.INCREASING)),
  D("D", null),
  N("N", null),
  S("S", null),
  C("C", null),
  M("M", null),
  R("R", null),
  N_BAR("Nbar", null),
  M_BAR("Mbar", null),
  I("i", null),
  V("v", null),
  DELTA("delta", null);

  private final String symbol;

  @SuppressWarnings("ImmutableEnumChecker") // A record of enums and booleans.
  private final @Nullable Benefit benefit;

  LifeFunction(String symbol, @Nullable Benefit benefit) {
    this.symbol = symbol;
    this.benefit = benefit;
  }

  /** The name in actuarial notation. */
  public String symbol() {
    return symbol;
  }

  /** Whether a term may be given; for q and p it is the period, a year if not given. */
  public boolean takesTerm() {
    return benefit != null;
  }

  /** Whether a term must be given. */
  public boolean needsTerm() {
    return this == A1 || this == E || this == A1_BAR || this == IA1 || this == DA1;
  }

  /** Whether a mortality alone cannot answer. */
  public boolean needsInterest() {
    return benefit == null ? this != MU && this != L : benefit.discounted();
  }

  /** Whether the option {@code m} applies. */
  public boolean takesM() {
    Benefit paid = underlying().benefit;
    return paid != null && paid.discounted() && !paid.isContinuous() && this != E;
  }

  /** Whether the option {@code defer} applies. */
  public boolean takesDefer() {
    return benefit != null && this != P;
  }

  /** Whether the option {@code moment} applies: to single payments, not to annuities. */
  public boolean takesMoment() {
    return benefit != null && benefit.discounted() && (benefit.isInsurance() || this == E);
  }

  /** Whether the value can be found by this method. */
  public boolean takesMethod(Method method) {
    Benefit paid = underlying().benefit;
    if (paid == null || !paid.discounted() || this == E) {
      return method == Method.EXACT;
    }
    return switch (method) {
      case EXACT -> true;
      case WOOLHOUSE, WOOLHOUSE2 -> paid.amount() == Amount.LEVEL;
      case UDD -> paid.isInsurance() || paid.amount() == Amount.LEVEL;
      case CLAIMS_ACCELERATION -> paid.isInsurance();
    };
  }

  /** For a commutation column, the function that it is D times; else this function. */
  LifeFunction underlying() {
    return switch (this) {
      case N -> ANNUITY_DUE;
      case S -> INCREASING_ANNUITY_DUE;
      case C -> A1;
      case M -> A;
      case R -> IA;
      case N_BAR -> ANNUITY_CONTINUOUS;
      case M_BAR -> A_BAR;
      default -> this;
    };
  }

  Benefit benefit() {
    return Objects.requireNonNull(benefit);
  }

  /** Refuses a term or an option that would otherwise be ignored. */
  void check(double term, Options options) {
    if (term == Basis.NO_TERM && needsTerm()) {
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
  }

  private LifeException refusal(String what) {
    return new LifeException("`" + symbol + "` does not take " + what, "leave it out");
  }
}
