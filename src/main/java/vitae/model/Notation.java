package vitae.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import vitae.life.LifeFunction;
import vitae.life.Method;

/** The actuarial functions: the names, arguments, type and help of each. */
public enum Notation {
  Q(LifeFunction.Q, Type.PROBABILITY, "the chance of dying within t years (1 if not given)"),
  P(LifeFunction.P, Type.PROBABILITY, "the chance of surviving t years (1 if not given)"),
  MU(LifeFunction.MU, Type.NUMBER, "the force of mortality"),
  L(LifeFunction.L, Type.NUMBER, "the number of lives"),
  CURTATE_EXPECTATION(
      LifeFunction.CURTATE_EXPECTATION, Type.YEARS, "the curtate expectation of life"),
  COMPLETE_EXPECTATION(
      LifeFunction.COMPLETE_EXPECTATION, Type.YEARS, "the complete expectation of life"),
  INSURANCE(LifeFunction.A, Type.NUMBER, "whole life insurance, or with a term an endowment"),
  TERM_INSURANCE(LifeFunction.A1, Type.NUMBER, "term insurance"),
  PURE_ENDOWMENT(LifeFunction.E, Type.NUMBER, "a pure endowment"),
  ANNUITY_DUE(LifeFunction.ANNUITY_DUE, Type.NUMBER, "an annuity in advance"),
  ANNUITY_IMMEDIATE(LifeFunction.ANNUITY_IMMEDIATE, Type.NUMBER, "an annuity in arrears"),
  CONTINUOUS_INSURANCE(
      LifeFunction.A_BAR,
      Type.NUMBER,
      "whole life or endowment insurance, paid at the moment of death"),
  CONTINUOUS_TERM_INSURANCE(
      LifeFunction.A1_BAR, Type.NUMBER, "term insurance, paid at the moment of death"),
  CONTINUOUS_ANNUITY(LifeFunction.ANNUITY_CONTINUOUS, Type.NUMBER, "an annuity paid continuously"),
  INCREASING_INSURANCE(LifeFunction.IA, Type.NUMBER, "insurance of k in year k"),
  INCREASING_TERM_INSURANCE(LifeFunction.IA1, Type.NUMBER, "term insurance of k in year k"),
  DECREASING_TERM_INSURANCE(LifeFunction.DA1, Type.NUMBER, "term insurance of n, n - 1, ... 1"),
  INCREASING_ANNUITY(
      LifeFunction.INCREASING_ANNUITY_DUE, Type.NUMBER, "an annuity in advance of k in year k"),
  D(LifeFunction.D, Type.NUMBER, "lives, discounted to age 0"),
  N(LifeFunction.N, Type.NUMBER, "the sum of D from this age on"),
  S(LifeFunction.S, Type.NUMBER, "the sum of N from this age on"),
  C(LifeFunction.C, Type.NUMBER, "the year's deaths, discounted to age 0"),
  M(LifeFunction.M, Type.NUMBER, "the sum of C from this age on"),
  R(LifeFunction.R, Type.NUMBER, "the sum of M from this age on"),
  NBAR(LifeFunction.N_BAR, Type.NUMBER, "the integral of D from this age on"),
  MBAR(LifeFunction.M_BAR, Type.NUMBER, "M for claims paid at the moment of death"),
  I(LifeFunction.I, Type.RATE, "the yearly interest rate; give a life only where it varies"),
  V(
      LifeFunction.V,
      Type.NUMBER,
      "the discount factor 1 / (1 + i); give a life only where it varies"),
  DELTA(
      LifeFunction.DELTA,
      Type.RATE,
      "the force of interest ln(1 + i); give a life only where it varies");

  /** The values of {@code method}. */
  public static final List<String> METHODS =
      Arrays.stream(Method.values()).map(Method::symbol).toList();

  /** Whether the life takes {@code :n}. */
  public enum Term {
    NONE,
    OPTIONAL,
    REQUIRED
  }

  private final LifeFunction function;

  @SuppressWarnings("ImmutableEnumChecker") // A record of an enum and primitives.
  private final Type.Quantity type;

  private final String meaning;

  Notation(LifeFunction function, Type.Quantity type, String meaning) {
    this.function = function;
    this.type = type;
    this.meaning = meaning;
  }

  public LifeFunction function() {
    return function;
  }

  /** Its symbol, and for one with an umlaut a spelling without. */
  public List<String> names() {
    return Stream.of(function.symbol(), function.symbol().replace("ä", "adue")).distinct().toList();
  }

  public Term term() {
    return function.term() == LifeFunction.Term.REQUIRED
        ? Term.REQUIRED
        : function.takesTerm() && this != Q && this != P ? Term.OPTIONAL : Term.NONE;
  }

  /** Only {@code life} must be given, and not even that for {@link #isInterest}. */
  public List<String> parameters() {
    boolean methods = Arrays.stream(Method.values()).filter(function::takesMethod).count() > 1;
    return Stream.of(
            "life",
            this == Q || this == P ? "t" : "",
            function.takesM() ? "m" : "",
            function.takesDefer() ? "defer" : "",
            function.takesMoment() ? "moment" : "",
            methods ? "method" : "")
        .filter(name -> !name.isEmpty())
        .toList();
  }

  public String meaning() {
    return meaning;
  }

  /** Its definition in Vitae, for yearly payments at constant interest; omega is the last age. */
  public String formula() {
    return switch (this) {
      case Q -> "q(x, t) = 1 - l(x + t) / l(x)";
      case P -> "p(x, t) = l(x + t) / l(x)";
      case MU -> "p(x, t) = exp(-integral(mu(x + s) for s in 0..t))";
      case L -> "l(x + t) = l(x) * p(x, t)";
      case CURTATE_EXPECTATION -> "e(x:n) = sum(p(x, k) for k in 1..n)";
      case COMPLETE_EXPECTATION -> "ebar(x:n) = integral(p(x, s) for s in 0..n)";
      case INSURANCE -> "A(x:n) = sum(v^(k + 1) * p(x, k) * q(x + k) for k in 0..n - 1) + E(x:n)";
      case TERM_INSURANCE -> "A1(x:n) = sum(v^(k + 1) * p(x, k) * q(x + k) for k in 0..n - 1)";
      case PURE_ENDOWMENT -> "E(x:n) = v^n * p(x, n)";
      case ANNUITY_DUE -> "ä(x:n) = sum(v^k * p(x, k) for k in 0..n - 1)";
      case ANNUITY_IMMEDIATE -> "a(x:n) = sum(v^k * p(x, k) for k in 1..n)";
      case CONTINUOUS_INSURANCE ->
          "Abar(x:n) = integral(v^s * p(x, s) * mu(x + s) for s in 0..n) + E(x:n)";
      case CONTINUOUS_TERM_INSURANCE ->
          "A1bar(x:n) = integral(v^s * p(x, s) * mu(x + s) for s in 0..n)";
      case CONTINUOUS_ANNUITY -> "abar(x:n) = integral(v^s * p(x, s) for s in 0..n)";
      case INCREASING_INSURANCE ->
          "IA(x:n) = sum(k * v^k * p(x, k - 1) * q(x + k - 1) for k in 1..n) + n * E(x:n)";
      case INCREASING_TERM_INSURANCE ->
          "IA1(x:n) = sum(k * v^k * p(x, k - 1) * q(x + k - 1) for k in 1..n)";
      case DECREASING_TERM_INSURANCE ->
          "DA1(x:n) = sum((n - k) * v^(k + 1) * p(x, k) * q(x + k) for k in 0..n - 1)";
      case INCREASING_ANNUITY -> "Iä(x:n) = sum((k + 1) * v^k * p(x, k) for k in 0..n - 1)";
      case D -> "D(x) = v^x * l(x)";
      case N -> "N(x) = sum(D(y) for y in x..omega)";
      case S -> "S(x) = sum(N(y) for y in x..omega)";
      case C -> "C(x) = v^(x + 1) * l(x) * q(x)";
      case M -> "M(x) = sum(C(y) for y in x..omega)";
      case R -> "R(x) = sum(M(y) for y in x..omega)";
      case NBAR -> "Nbar(x) = integral(D(y) for y in x..omega + 1)";
      case MBAR -> "Mbar(x) = integral(D(y) * mu(y) for y in x..omega + 1)";
      case I -> "i = 1 / v - 1";
      case V -> "v = 1 / (1 + i)";
      case DELTA -> "delta = ln(1 + i)";
    };
  }

  public Type type() {
    return type;
  }

  public boolean isInterest() {
    return compareTo(I) >= 0;
  }

  public String help() {
    String life =
        switch (term()) {
          case NONE -> "x";
          case OPTIONAL -> "x or x:n";
          case REQUIRED -> "x:n";
        };
    return String.join(" or ", names())
        + "("
        + String.join(", ", parameters()).replace("life", life)
        + "): "
        + meaning;
  }
}
