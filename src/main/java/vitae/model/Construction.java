package vitae.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.life.Decrements;
import vitae.life.LifeFunction;
import vitae.source.Span;

/**
 * What a {@link Node.Make} makes, and from which parts.
 *
 * @param <T> a part: a node, or what a pass has made of that node, such as its value
 */
public sealed interface Construction<T> {
  /** Replaces each part, in the order of evaluation, which is that of the record's components. */
  <U> Construction<U> map(PartMapper<T, U> f);

  <R> R accept(Visitor<T, R> visitor);

  /** The parts, in the order of evaluation. */
  default List<T> parts() {
    List<T> parts = new ArrayList<>();
    map((label, part) -> parts.add(part));
    return parts;
  }

  /** The labels of the parts that are present. */
  default List<String> labels() {
    List<String> labels = new ArrayList<>();
    map((label, part) -> labels.add(label));
    return labels;
  }

  /** A pass that handles every construction. */
  interface Visitor<T, R> {
    R visit(Life<T> made);

    R visit(Older<T> made);

    R visit(OnMortality<T> made);

    R visit(Pair<T> made);

    R visit(AtLeast<T> made);

    R visit(Term<T> made);

    R visit(UltimateMortality<T> made);

    R visit(SelectMortality<T> made);

    R visit(Basis<T> made);

    R visit(Rule<T> made);

    R visit(ExactRule<T> made);

    R visit(Preserving<T> made);

    R visit(Rated<T> made);

    R visit(Scaled<T> made);

    R visit(FlatExtra<T> made);

    R visit(Setback<T> made);

    R visit(Improved<T> made);

    R visit(Blend<T> made);

    R visit(Ode<T> made);

    R visit(DecrementTable<T> made);

    R visit(DecrementValue<T> made);

    R visit(StateModel<T> made);

    R visit(StateValue<T> made);
  }

  /** An actuarial function of a decrement table or a Markov model. */
  sealed interface ModelValue<T> extends Construction<T> {
    Arguments<T> arguments();
  }

  /** What the function that defines a mortality gives. */
  enum RateKind {
    Q,
    L,
    FORCE
  }

  /** Whether interest is one rate, or a function of age or of policy year. */
  enum InterestKind {
    CONSTANT,
    BY_AGE,
    BY_YEAR
  }

  /**
   * What is asked of a decrement table: {@code d}, {@code independent}, or its actuarial function.
   */
  enum DecrementMeasure {
    EXITS,
    INDEPENDENT_RATE,
    LIFE_FUNCTION
  }

  /** An option that is written as a word, as in {@code given = dependent}. */
  record Word<E extends Enum<E>>(Span span, E value) {}

  /** A life of an age: just selected, or else ultimate. */
  record Life<T>(T age, boolean selected) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Life<>(f.apply("age", age), selected);
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A life older by {@code years}, which may be negative, but not to before selection. */
  record Older<T>(T life, T years) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Older<>(f.apply("life", life), f.apply("years", years));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A life on its own mortality. */
  record OnMortality<T>(T life, T mortality) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new OnMortality<>(f.apply("life", life), f.apply("mortality", mortality));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Two lives, until the first death if {@code joint}, and else until the last. */
  record Pair<T>(T left, T right, boolean joint) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Pair<>(f.apply("left", left), f.apply("right", right), joint);
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The status that lasts while {@code count} of the lives are alive. */
  record AtLeast<T>(T count, List<T> lives) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new AtLeast<>(f.apply("count", count), f.each("lives", lives));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A term of years, for a life or for an annuity certain. */
  record Term<T>(@Nullable T life, T term) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Term<>(f.optional("life", life), f.apply("term", term));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A mortality from a function of age. The first and last ages are both given or both absent. */
  record UltimateMortality<T>(
      @Nullable T firstAge,
      @Nullable T lastAge,
      RateKind kind,
      T rates,
      @Nullable T radix,
      @Nullable T radixAge,
      boolean closed)
      implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new UltimateMortality<>(
          f.optional("first_age", firstAge),
          f.optional("last_age", lastAge),
          kind,
          f.apply("rates", rates),
          f.optional("radix", radix),
          f.optional("radix_age", radixAge),
          closed);
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A mortality from rates or a force, of age at selection and duration. */
  record SelectMortality<T>(RateKind kind, T rates, T selectPeriod, T ultimate, boolean closed)
      implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new SelectMortality<>(
          kind,
          f.apply("rates", rates),
          f.apply("select_period", selectPeriod),
          f.apply("ultimate", ultimate),
          closed);
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A basis. What is absent comes from {@code base}; without one, only the rule may be absent. */
  record Basis<T>(
      @Nullable T base,
      @Nullable T fractional,
      InterestKind interestKind,
      @Nullable T interest,
      @Nullable T mortality)
      implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Basis<>(
          f.optional("base", base),
          f.optional("fractional", fractional),
          interestKind,
          f.optional("interest", interest),
          f.optional("mortality", mortality));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A fractional-age rule from a function of (s, q, i). */
  record Rule<T>(T function) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Rule<>(f.apply("function", function));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The fractional-age rule {@code exact}. */
  record ExactRule<T>() implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new ExactRule<>();
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A fractional-age rule, at the rate that makes it end on 1 - q. */
  record Preserving<T>(T rule) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Preserving<>(f.apply("rule", rule));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Extra mortality by the exponent method. */
  record Rated<T>(T extra, T mortality) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Rated<>(f.apply("extra", extra), f.apply("mortality", mortality));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Each rate times a multiple. */
  record Scaled<T>(T mortality, T multiple) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Scaled<>(f.apply("mortality", mortality), f.apply("multiple", multiple));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Each rate plus an extra, for life or for some years from selection. */
  record FlatExtra<T>(T extra, T mortality, @Nullable T years) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new FlatExtra<>(
          f.apply("extra", extra), f.apply("mortality", mortality), f.optional("years", years));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The rates of a younger life. */
  record Setback<T>(T mortality, T years) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Setback<>(f.apply("mortality", mortality), f.apply("years", years));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * Rates improved by a scale of (age, year). Just one of {@code born} and {@code year} is given.
   */
  record Improved<T>(T baseYear, @Nullable T born, T mortality, T scale, @Nullable T year)
      implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Improved<>(
          f.apply("base_year", baseYear),
          f.optional("born", born),
          f.apply("mortality", mortality),
          f.apply("scale", scale),
          f.optional("year", year));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The mean of two mortalities; the weight is that of the first. */
  record Blend<T>(T mortality, T other, T weight) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Blend<>(
          f.apply("mortality", mortality), f.apply("other", other), f.apply("weight", weight));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The y at {@code to}, where dy/dt = slope(t, y) and y is {@code start} at {@code from}. */
  record Ode<T>(T from, T slope, T start, T to) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new Ode<>(
          f.apply("from", from),
          f.apply("slope", slope),
          f.apply("start", start),
          f.apply("to", to));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * A table with a function of age for each cause. Causes and timings are by the name of the cause.
   */
  record DecrementTable<T>(
      @Nullable Word<Decrements.Given> given,
      @Nullable Word<Decrements.Assumption> assume,
      Map<String, Word<Decrements.Timing>> timings,
      Map<String, T> causes,
      @Nullable T firstAge,
      @Nullable T lastAge,
      @Nullable T lives,
      @Nullable T radix)
      implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new DecrementTable<>(
          given,
          assume,
          timings,
          f.each(causes),
          f.optional("first_age", firstAge),
          f.optional("last_age", lastAge),
          f.optional("lives", lives),
          f.optional("radix", radix));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A function of a decrement table, or of the cause at a position in it. */
  record DecrementValue<T>(
      DecrementMeasure measure,
      LifeFunction function,
      @Nullable T cause,
      Arguments<T> arguments,
      T table)
      implements ModelValue<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new DecrementValue<>(
          measure, function, f.optional("cause", cause), arguments.map(f), f.apply("table", table));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A Markov model, with a force for each {@link Type.States.Move}, by the text of the move. */
  record StateModel<T>(Map<String, T> forces) implements Construction<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new StateModel<>(f.each(forces));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }

  /**
   * A function of a Markov model. Each state is a value of an enum, and known by its name. A
   * reserve has a {@code lump} for each move and the other payments for each state; a payment not
   * given is empty.
   */
  record StateValue<T>(
      StateFunction function,
      @Nullable T from,
      Arguments<T> arguments,
      List<T> income,
      List<T> lump,
      List<T> maturity,
      T model,
      List<T> premium,
      T start,
      @Nullable T state,
      @Nullable T t)
      implements ModelValue<T> {
    @Override
    public <U> Construction<U> map(PartMapper<T, U> f) {
      return new StateValue<>(
          function,
          f.optional("from", from),
          arguments.map(f),
          f.each("income", income),
          f.each("lump", lump),
          f.each("maturity", maturity),
          f.apply("model", model),
          f.each("premium", premium),
          f.apply("start", start),
          f.optional("state", state),
          f.optional("t", t));
    }

    @Override
    public <R> R accept(Visitor<T, R> visitor) {
      return visitor.visit(this);
    }
  }
}
