package vitae.model;

import static vitae.model.BuiltIn.Parameter.required;

import org.jspecify.annotations.Nullable;
import vitae.model.BuiltIn.Parameter;
import vitae.model.Type.Simple;

/** The built-in functions whose calls become some other node than a {@link Node.Operation}. */
public enum SpecialFunction {
  YEARS(
      "years",
      Type.YEARS,
      "months converted to years, or an age relabelled as years",
      required("x", null).writtenAs("m")),
  MONTHS("months", Type.MONTHS, "years converted to months", required("x", null).writtenAs("n")),
  AGE("age", Type.AGE, "years relabelled as an age", required("x", null).writtenAs("n")),
  LIFE(
      "life",
      Simple.LIFE,
      "a life on a mortality of its own",
      required("x", Simple.LIFE).labelled("the first argument of `life`"),
      required("mortality", Simple.MORTALITY).labelled("the second argument of `life`"));

  @SuppressWarnings("ImmutableEnumChecker") // A record of strings, types and an immutable list.
  private final BuiltIn declaration;

  SpecialFunction(String name, @Nullable Type result, String meaning, Parameter... parameters) {
    declaration = new BuiltIn(name, result, meaning, parameters);
  }

  public BuiltIn declaration() {
    return declaration;
  }
}
