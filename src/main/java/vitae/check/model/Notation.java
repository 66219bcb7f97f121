package vitae.check.model;

import java.util.List;

/** The actuarial functions: the names, arguments, type and help of each. */
public enum Notation {
  Q(
      "q",
      Term.NONE,
      "life t",
      Type.PROBABILITY,
      "the chance of dying within t years (1 if not given)"),
  P("p", Term.NONE, "life t", Type.PROBABILITY, "the chance of surviving t years (1 if not given)"),
  MU("mu", Term.NONE, "life", Type.NUMBER, "the force of mortality"),
  L("l", Term.NONE, "life", Type.NUMBER, "the number of lives"),
  CURTATE_EXPECTATION("e", Term.OPTIONAL, "life", Type.YEARS, "the curtate expectation of life"),
  COMPLETE_EXPECTATION(
      "ebar", Term.OPTIONAL, "life", Type.YEARS, "the complete expectation of life"),
  INSURANCE(
      "A",
      Term.OPTIONAL,
      "life m defer moment method",
      Type.NUMBER,
      "whole life insurance, or with a term an endowment"),
  TERM_INSURANCE("A1", Term.REQUIRED, "life m defer moment method", Type.NUMBER, "term insurance"),
  PURE_ENDOWMENT("E", Term.REQUIRED, "life defer moment", Type.NUMBER, "a pure endowment"),
  ANNUITY_DUE("ä adue", Term.OPTIONAL, "life m defer method", Type.NUMBER, "an annuity in advance"),
  ANNUITY_IMMEDIATE(
      "a", Term.OPTIONAL, "life m defer method", Type.NUMBER, "an annuity in arrears"),
  CONTINUOUS_INSURANCE(
      "Abar",
      Term.OPTIONAL,
      "life defer moment method",
      Type.NUMBER,
      "whole life or endowment insurance, paid at the moment of death"),
  CONTINUOUS_TERM_INSURANCE(
      "A1bar",
      Term.REQUIRED,
      "life defer moment method",
      Type.NUMBER,
      "term insurance, paid at the moment of death"),
  CONTINUOUS_ANNUITY(
      "abar", Term.OPTIONAL, "life defer method", Type.NUMBER, "an annuity paid continuously"),
  INCREASING_INSURANCE(
      "IA", Term.OPTIONAL, "life m defer moment method", Type.NUMBER, "insurance of k in year k"),
  INCREASING_TERM_INSURANCE(
      "IA1",
      Term.REQUIRED,
      "life m defer moment method",
      Type.NUMBER,
      "term insurance of k in year k"),
  DECREASING_TERM_INSURANCE(
      "DA1",
      Term.REQUIRED,
      "life m defer moment method",
      Type.NUMBER,
      "term insurance of n, n - 1, ... 1"),
  INCREASING_ANNUITY(
      "Iä Iadue",
      Term.OPTIONAL,
      "life m defer method",
      Type.NUMBER,
      "an annuity in advance of k in year k"),
  D("D", Term.NONE, "life", Type.NUMBER, "lives, discounted to age 0"),
  N("N", Term.NONE, "life m", Type.NUMBER, "the sum of D from this age on"),
  S("S", Term.NONE, "life", Type.NUMBER, "the sum of N from this age on"),
  C("C", Term.NONE, "life m", Type.NUMBER, "the year's deaths, discounted to age 0"),
  M("M", Term.NONE, "life m", Type.NUMBER, "the sum of C from this age on"),
  R("R", Term.NONE, "life", Type.NUMBER, "the sum of M from this age on"),
  NBAR("Nbar", Term.NONE, "life method", Type.NUMBER, "the integral of D from this age on"),
  MBAR("Mbar", Term.NONE, "life method", Type.NUMBER, "M for claims paid at the moment of death"),
  I(
      "i",
      Term.NONE,
      "life",
      Type.RATE,
      "the yearly interest rate; give a life only where it varies"),
  V(
      "v",
      Term.NONE,
      "life",
      Type.NUMBER,
      "the discount factor 1 / (1 + i); give a life only where it varies"),
  DELTA(
      "delta",
      Term.NONE,
      "life",
      Type.RATE,
      "the force of interest ln(1 + i); give a life only where it varies");

  /** The values of {@code method}. */
  public static final List<String> METHODS =
      List.of("exact", "woolhouse", "woolhouse2", "udd", "claims_acceleration");

  /** Whether the life takes {@code :n}. */
  public enum Term {
    NONE,
    OPTIONAL,
    REQUIRED
  }

  private final String names;
  private final Term term;
  private final String parameters;
  private final Type.Quantity type;
  private final String meaning;

  Notation(String names, Term term, String parameters, Type.Quantity type, String meaning) {
    this.names = names;
    this.term = term;
    this.parameters = parameters;
    this.type = type;
    this.meaning = meaning;
  }

  public List<String> names() {
    return List.of(names.split(" "));
  }

  public Term term() {
    return term;
  }

  /** Only {@code life} must be given, and not even that for {@link #isInterest}. */
  public List<String> parameters() {
    return List.of(parameters.split(" "));
  }

  public Type type() {
    return type;
  }

  /** Whether a mortality can answer it without a basis. */
  public boolean needsNoInterest() {
    return compareTo(COMPLETE_EXPECTATION) <= 0;
  }

  public boolean isInterest() {
    return compareTo(I) >= 0;
  }

  public String help() {
    String life =
        switch (term) {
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
