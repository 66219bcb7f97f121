package vitae.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import vitae.life.LifeFunction;
import vitae.life.Method;
import vitae.model.BuiltIn.Parameter;

/** The declarations of the actuarial functions, which follow from what each one values. */
public final class Notation {
  /** The values of {@code method}. */
  public static final List<String> METHODS =
      Arrays.stream(Method.values()).map(Method::symbol).toList();

  /** The functions of a decrement table, where {@code d} is the number of exits. */
  public static final List<String> OF_DECREMENT_TABLE =
      List.of("p q l d mu e ebar A A1 E Abar A1bar IA IA1 DA1 ä adue a abar Iä Iadue".split(" "));

  /** The functions of one cause in a decrement table. */
  public static final List<String> OF_CAUSE =
      List.of("q d independent mu A A1 Abar A1bar IA1 DA1".split(" "));

  private Notation() {}

  public static Type type(LifeFunction function) {
    if (function.isInterest()) {
      return function == LifeFunction.V ? Type.NUMBER : Type.RATE;
    }
    if (function.isProbability()) {
      return Type.PROBABILITY;
    }
    return function.takesTerm() && !function.needsInterest() ? Type.YEARS : Type.NUMBER;
  }

  /** The function on a basis or a mortality. */
  public static BuiltIn declaration(LifeFunction function) {
    boolean methods = Arrays.stream(Method.values()).filter(function::takesMethod).count() > 1;
    return declare(function, methods ? List.of(Parameter.byName("method", null)) : List.of());
  }

  /** The function on a decrement table, which has no approximations and no interest of its own. */
  public static BuiltIn onDecrements(LifeFunction function) {
    return declare(
        function, function.needsInterest() ? List.of(Argument.INTEREST.option()) : List.of());
  }

  private static BuiltIn declare(LifeFunction function, List<Parameter> last) {
    Parameter life =
        Parameter.required("life", null)
            .writtenAs(
                switch (function.term()) {
                  case NONE -> "x";
                  case OPTIONAL -> "x or x:n";
                  case REQUIRED -> "x:n";
                });
    List<Parameter> parameters =
        new ArrayList<>(List.of(function.isInterest() ? life.optional() : life));
    options(function).forEach(option -> parameters.add(option.option()));
    parameters.addAll(last);
    return new BuiltIn(
        String.join(" or ", function.names()), type(function), function.meaning(), parameters);
  }

  private static List<Argument> options(LifeFunction function) {
    return Argument.OPTIONS.stream().filter(option -> option.appliesTo(function)).toList();
  }

  /** The help in full: with the definition, and what each option does. */
  public static String longHelp(LifeFunction function) {
    BuiltIn declaration = declaration(function);
    List<String> lines = new ArrayList<>(List.of(declaration.help(), "  " + function.formula()));
    if (function.term() == LifeFunction.Term.OPTIONAL) {
      lines.add("Without `:n` it runs for life.");
    }
    if (function.formula().contains("omega")) {
      lines.add("Here omega is the last age.");
    }
    options(function).stream()
        .filter(option -> !option.help().isEmpty())
        .forEach(option -> lines.add("  " + option.help()));
    if (declaration.names().contains("method")) {
      lines.add(
          "  method = woolhouse: an approximation, in place of the basis's own fractional-age"
              + " rule");
    }
    return String.join("\n", lines);
  }
}
