package vitae.model;

import static vitae.model.BuiltIn.Parameter.byName;
import static vitae.model.BuiltIn.Parameter.repeated;
import static vitae.model.BuiltIn.Parameter.required;
import static vitae.model.Type.NUMBER;
import static vitae.model.Type.Simple.MORTALITY;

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
      required("mortality", MORTALITY).labelled("the second argument of `life`")),
  AT_LEAST(
      "at_least",
      Simple.LIFE,
      "the status that lasts while so many of the lives are alive",
      required("count", Type.INTEGER),
      repeated("life", Simple.LIFE).labelled("each life of `at_least`")),
  EFFECTIVE(
      "effective",
      Type.RATE,
      "the effective yearly rate for a nominal one, convertible m times a year",
      required("rate", Type.RATE),
      required("m", Type.INTEGER)),
  NOMINAL(
      "nominal",
      Type.RATE,
      "the nominal rate, convertible m times a year, for an effective yearly one",
      required("rate", Type.RATE),
      required("m", Type.INTEGER)),
  RATED(
      "rated",
      MORTALITY,
      "the exponent method; 100% doubles the force",
      required("mortality", MORTALITY),
      required("extra", NUMBER)),
  SCALED(
      "scaled",
      MORTALITY,
      "each rate times a multiple, up to 1",
      required("mortality", MORTALITY),
      required("multiple", NUMBER)),
  FLAT_EXTRA(
      "flat_extra",
      MORTALITY,
      "each rate plus an extra, for life or for `years = n` from selection",
      required("mortality", MORTALITY),
      required("extra", NUMBER),
      byName("years", Type.YEARS)),
  SETBACK(
      "setback",
      MORTALITY,
      "the rates of a younger life",
      required("mortality", MORTALITY),
      required("years", Type.YEARS)),
  IMPROVED(
      "improved",
      MORTALITY,
      "rates improved by scale(age) or scale(age, year), for those `born` in one year or for one"
          + " calendar `year`",
      required("mortality", MORTALITY),
      required("scale", null),
      required("base_year", NUMBER),
      byName("born", NUMBER),
      byName("year", NUMBER)),
  BLEND(
      "blend",
      MORTALITY,
      "the mean of two rates; the weight is that of the first",
      required("mortality", MORTALITY),
      required("other", MORTALITY),
      required("weight", Type.PROBABILITY)),
  PRESERVING(
      "preserving",
      Simple.FRACTIONAL,
      "the rule, at the rate that makes it end on 1 - q",
      required("rule", Simple.FRACTIONAL)),
  ODE(
      "ode",
      null,
      "y at `to`, where dy/dt = slope(t, y) and y is `start` at `from`",
      required("slope", null),
      required("start", null),
      required("from", null),
      required("to", null));

  @SuppressWarnings("ImmutableEnumChecker") // A record of strings, types and an immutable list.
  private final BuiltIn declaration;

  SpecialFunction(String name, @Nullable Type result, String meaning, Parameter... parameters) {
    declaration = new BuiltIn(name, result, meaning, parameters);
  }

  public BuiltIn declaration() {
    return declaration;
  }
}
