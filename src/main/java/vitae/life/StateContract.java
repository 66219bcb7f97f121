package vitae.life;

import static vitae.life.UnitPayment.NOTHING;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.life.Thiele.Payment;

/**
 * Payments on a model of states, set out by attained age. It says nothing of the life's age now, so
 * the values at all durations of one policy have equal contracts.
 *
 * @param waiting the years of each spell in which no income, or no endowment, is paid
 * @param maturity by state
 */
record StateContract(
    Kind kind,
    Dates dates,
    Rates rates,
    double waiting,
    Payment income,
    Payment premium,
    Payment lump,
    List<Double> maturity) {
  /** Ages this close are one age. */
  static final double SAME_AGE = 2e-8;

  /** Each part is solved alone, which costs a policy that has none to share it with. */
  private static final int MOST_PARTS = 4;

  /** The function that is valued, which decides when each payment is due. */
  enum Kind {
    ENDOWMENT,
    ANNUITY_DUE,
    ANNUITY,
    INSURANCE,
    RESERVE
  }

  /**
   * The term, and the dates of payment in it.
   *
   * @param start the age at which a deferral ends; without one, minus infinity
   * @param m dates a year, or {@link Thiele#CONTINUOUS}
   * @param last the last date that is not after the end
   */
  record Dates(double start, double end, int m, double last) {
    boolean includes(double age) {
      return m != Thiele.CONTINUOUS
          && age > start - SAME_AGE
          && Math.abs(last - Math.rint((last - age) * m) / m - age) <= SAME_AGE;
    }
  }

  /**
   * Interest: a level force, or else rates that are looked up at the attained age plus {@code
   * offset}.
   */
  record Rates(double level, @Nullable Interest varying, double offset) {
    /** Those of a life that now has this attained age. */
    static Rates of(Interest interest, Status life, double age) {
      return interest.isConstant()
          ? new Rates(interest.constantForce(), null, 0)
          : new Rates(0, interest, canonical(interest.origin(life) - age));
    }

    /** Whether there is a rate for all the time between two ages. */
    boolean cover(double from, double to) {
      return varying == null || varying.hasRates(from + offset, to + offset);
    }

    /** The last birthday, or change of rate, before an age. */
    double lastChangeBefore(double age) {
      double limit = age - Times.TOLERANCE;
      double birthday = Math.ceil(limit) - 1;
      return varying == null
          ? birthday
          : Times.snap(Math.max(birthday, Math.ceil(limit + offset) - 1 - offset));
    }

    /** The first birthday, or change of rate, after an age. */
    double nextChangeAfter(double age) {
      double birthday = Times.completed(age) + 1;
      return varying == null
          ? birthday
          : Times.snap(Math.min(birthday, Times.completed(age + offset) + 1 - offset));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Rates that
          && Double.compare(level, that.level) == 0
          && Objects.equals(varying, that.varying)
          && Double.compare(offset, that.offset) == 0;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(level + offset);
    }

    double delta(double age) {
      return varying == null ? level : varying.force(Times.completed(age + offset));
    }
  }

  /** So many times a contract. */
  record Part(double amount, StateContract contract) {}

  /**
   * A reserve's contract as a sum. Level payments are multiples of annuities, insurances and
   * endowments of 1, whose solutions all policies share, as do the functions that price them. Any
   * other contract, or one that would have many parts, stays whole.
   */
  List<Part> parts(MarkovModel model, double age) {
    List<Part> whole = List.of(new Part(1, this));
    if (!isLevel()) {
      return whole;
    }
    Kind inAdvance = isContinuous() ? Kind.ANNUITY : Kind.ANNUITY_DUE;
    Dates atOnce = new Dates(dates.start(), end(), Thiele.CONTINUOUS, end());
    List<Part> parts = new ArrayList<>();
    addParts(
        parts,
        model.size(),
        state -> income.at(state, age),
        unit ->
            new StateContract(
                Kind.ANNUITY, dates, rates, waiting, unit, NOTHING, NOTHING, List.of()));
    addParts(
        parts,
        model.size(),
        state -> -premium.at(state, age),
        unit -> new StateContract(inAdvance, dates, rates, 0, unit, NOTHING, NOTHING, List.of()));
    addParts(
        parts,
        model.transitions().size(),
        move -> lump.at(move, age),
        unit ->
            new StateContract(Kind.INSURANCE, atOnce, rates, 0, NOTHING, NOTHING, unit, List.of()));
    addParts(
        parts,
        model.size(),
        maturity::get,
        unit ->
            new StateContract(
                Kind.ENDOWMENT,
                atOnce,
                rates,
                0,
                NOTHING,
                NOTHING,
                NOTHING,
                IntStream.range(0, model.size()).mapToObj(state -> unit.at(state, age)).toList()));
    return parts.size() <= MOST_PARTS ? parts : whole;
  }

  private boolean isLevel() {
    return income.variation().with(premium.variation()).with(lump.variation()) == Variation.LEVEL;
  }

  /** Whether its {@link #parts} are likely to be those of many policies, as at whole ages. */
  boolean isCommon() {
    return Times.isWhole(end())
        && end() <= DurationProjection.OLD_AGE
        && dates.last() == end()
        && (dates.start() < 0 || Times.isWhole(dates.start()))
        && rates.varying() == null
        && isLevel();
  }

  /** Adds a part for each amount but 0, paid at all the positions that have it. */
  private static void addParts(
      List<Part> parts,
      int positions,
      IntToDoubleFunction amounts,
      Function<Payment, StateContract> paying) {
    Map<Double, List<Integer>> byAmount = new LinkedHashMap<>();
    for (int position = 0; position < positions; position++) {
      double amount = amounts.applyAsDouble(position);
      if (amount != 0) {
        byAmount.computeIfAbsent(amount, key -> new ArrayList<>()).add(position);
      }
    }
    byAmount.forEach(
        (amount, paid) -> parts.add(new Part(amount, paying.apply(new UnitPayment(paid)))));
  }

  /** Contracts are looked up at every value, so this is written out. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StateContract that
        && kind == that.kind
        && dates.start == that.dates.start
        && dates.end == that.dates.end
        && dates.m == that.dates.m
        && dates.last == that.dates.last
        && waiting == that.waiting
        && rates.equals(that.rates)
        && income.equals(that.income)
        && premium.equals(that.premium)
        && lump.equals(that.lump)
        && maturity.equals(that.maturity);
  }

  @Override
  public int hashCode() {
    int when = Double.hashCode(dates.end + Math.PI * dates.last + Math.E * waiting + rates.level);
    return 31 * (31 * (31 * when + kind.hashCode()) + income.hashCode()) + lump.hashCode();
  }

  /** The same bits for an age, by whatever sum it was reached. */
  static double canonical(double age) {
    return Times.snap(Math.rint(age * 1e12) / 1e12);
  }

  double end() {
    return dates.end();
  }

  boolean isContinuous() {
    return dates.m() == Thiele.CONTINUOUS;
  }

  /** The least duration that is paid for. A payment due just as the waiting ends is made. */
  double leastDuration() {
    return isContinuous() && kind != Kind.ENDOWMENT ? waiting : waiting - SAME_AGE;
  }

  /** What is paid on reaching an age in a state, to a life that has served the waiting period. */
  double dueAfterWaiting(int state, double age) {
    if (kind == Kind.ENDOWMENT) {
      return age == end() ? maturity.get(state) : 0;
    }
    boolean inTerm = kind == Kind.ANNUITY_DUE ? age < end() : age > dates.start() + SAME_AGE;
    return inTerm && dates.includes(age) ? income.at(state, canonical(age)) / dates.m() : 0;
  }

  /** What is paid on reaching an age in a state, however long the life has been in it. */
  double dueRegardless(int state, double age) {
    if (age == end()) {
      return kind == Kind.RESERVE ? maturity.get(state) : 0;
    }
    return dates.includes(age) ? -premium.at(state, canonical(age)) / dates.m() : 0;
  }
}
