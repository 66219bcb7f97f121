package vitae.model;

/** The functions of a Markov model. */
public enum StateFunction {
  PROBABILITY("p"),
  STAYING("stay"),
  FORCE("mu"),
  EXPECTATION("ebar"),
  PURE_ENDOWMENT("E"),
  ANNUITY_DUE("ä"),
  ANNUITY_IMMEDIATE("a"),
  CONTINUOUS_ANNUITY("abar"),
  INSURANCE("A"),
  CONTINUOUS_INSURANCE("Abar"),
  RESERVE("reserve");

  private final String symbol;

  StateFunction(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }
}
