package vitae.model;

import static vitae.model.Argument.DEFER;
import static vitae.model.Argument.INTEREST;
import static vitae.model.Argument.M;
import static vitae.model.Argument.SINCE;
import static vitae.model.Argument.T;
import static vitae.model.Argument.WAITING;

import java.util.stream.Stream;
import vitae.life.LifeFunction.Term;
import vitae.model.BuiltIn.Parameter;

/** The functions of a model of states. */
public enum StateFunction {
  PROBABILITY("p", Type.PROBABILITY, Term.NONE, "start state life", "", T, SINCE, WAITING),
  STAYING("stay", Type.PROBABILITY, Term.NONE, "start life", "", T, SINCE),
  FORCE("mu", Type.NUMBER, Term.NONE, "start state life", "", SINCE),
  EXPECTATION("ebar", Type.YEARS, Term.OPTIONAL, "start state life", "", DEFER, SINCE, WAITING),
  PURE_ENDOWMENT("E", Type.NUMBER, Term.REQUIRED, "start state life", "", INTEREST, SINCE, WAITING),
  ANNUITY_DUE(
      "ä", Type.NUMBER, Term.OPTIONAL, "start state life", "", M, DEFER, INTEREST, SINCE, WAITING),
  ANNUITY_IMMEDIATE(
      "a", Type.NUMBER, Term.OPTIONAL, "start state life", "", M, DEFER, INTEREST, SINCE, WAITING),
  CONTINUOUS_ANNUITY(
      "abar", Type.NUMBER, Term.OPTIONAL, "start state life", "", DEFER, INTEREST, SINCE, WAITING),
  INSURANCE("A", Type.NUMBER, Term.OPTIONAL, "start state life", "from", M, DEFER, INTEREST, SINCE),
  CONTINUOUS_INSURANCE(
      "Abar", Type.NUMBER, Term.OPTIONAL, "start state life", "from", DEFER, INTEREST, SINCE),
  RESERVE(
      "reserve",
      Type.MONEY,
      Term.REQUIRED,
      "start life",
      "income premium lump maturity",
      M,
      INTEREST,
      SINCE,
      WAITING);

  private final Term term;

  @SuppressWarnings("ImmutableEnumChecker") // A record of strings, types and an immutable list.
  private final BuiltIn declaration;

  /** The parameters {@code required} and {@code byName} take their types from the model. */
  StateFunction(
      String symbol, Type type, Term term, String required, String byName, Argument... options) {
    Stream<Parameter> ofModel =
        Stream.concat(
            Stream.of(required.split(" ")).map(name -> Parameter.required(name, null)),
            Stream.of(byName.split(" ")).map(name -> Parameter.byName(name, null)));
    Stream<Parameter> parameters =
        Stream.concat(
            ofModel.filter(p -> !p.name().isEmpty()), Stream.of(options).map(Argument::option));
    this.term = term;
    this.declaration = new BuiltIn(symbol, type, "", parameters.toList());
  }

  public String symbol() {
    return declaration.name();
  }

  public Term term() {
    return term;
  }

  public BuiltIn declaration() {
    return declaration;
  }
}
