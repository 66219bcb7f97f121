package vitae.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import vitae.life.LifeFunction;
import vitae.life.Method;
import vitae.model.BuiltIn.Parameter;

/** The declarations of the actuarial functions, which follow from what each one values. */
public final class Notation {
  /** The values of {@code method}. */
  public static final List<String> METHODS =
      Arrays.stream(Method.values()).map(Method::symbol).toList();

  /**
   * The functions of a decrement table whose names no cause may have. Closed, since a name added
   * here would refuse files that run.
   */
  public static final List<String> NOT_CAUSES =
      List.of("p q l d mu e ebar A A1 E Abar A1bar IA IA1 DA1 ä adue a abar Iä Iadue".split(" "));

  /** The functions of a decrement table, where {@code d} is the number of exits. */
  public static final List<String> OF_DECREMENT_TABLE =
      Stream.concat(
              NOT_CAUSES.stream(),
              Stream.of("IAbar IA1bar DA1bar Ia Iabar Dä Dadue Da Dabar".split(" ")))
          .toList();

  /** The functions of one cause in a decrement table. */
  public static final List<String> OF_CAUSE =
      List.of("q d independent mu A A1 Abar A1bar IA1 DA1 IA1bar DA1bar".split(" "));

  private static final String NOMINAL =
      "m = 12: the nominal rate, convertible so many times a year";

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
    List<Parameter> options = new ArrayList<>();
    options(function).forEach(option -> options.add(option.option()));
    if (methods) {
      options.add(Parameter.byName("method", null));
    }
    return declare(function, options);
  }

  /**
   * The function on a decrement table, which has one life, no approximations and no interest of its
   * own.
   */
  public static BuiltIn onDecrements(LifeFunction function) {
    List<Parameter> options = new ArrayList<>();
    options(function).stream()
        .filter(option -> option != Argument.BEFORE && option != Argument.AFTER)
        .forEach(option -> options.add(option.option()));
    if (function.needsInterest()) {
      options.add(Argument.INTEREST.option());
    }
    return declare(function, options);
  }

  /** The help of a function of a decrement table, or of one of its causes. */
  public static String helpOnDecrements(String name) {
    LifeFunction function = BuiltIns.notation(name);
    if (function == LifeFunction.DISCOUNT_RATE) {
      return "d(x): the number who leave in the coming year";
    }
    return function == null ? name : onDecrements(function).help();
  }

  private static BuiltIn declare(LifeFunction function, List<Parameter> options) {
    Parameter life =
        Parameter.required("life", null)
            .writtenAs(
                switch (function.term()) {
                  case NONE -> "x";
                  case OPTIONAL -> "x or x:n";
                  case REQUIRED -> function.isAccumulation() ? ":n or x:n" : "x:n";
                });
    List<Parameter> parameters =
        new ArrayList<>(List.of(function.isInterest() ? life.optional() : life));
    parameters.addAll(options);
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
    if (function.isAnnuity()) {
      lines.add("With no life, as in `" + function.symbol() + "(:n)`, it is an annuity certain.");
    }
    if (function.formula().contains("omega")) {
      lines.add("Here omega is the last age.");
    }
    options(function).stream()
        .filter(option -> !option.help().isEmpty())
        .map(option -> function.isInterest() ? NOMINAL : option.help())
        .forEach(help -> lines.add("  " + help));
    if (declaration.names().contains("method")) {
      lines.add(
          "  method = woolhouse: an approximation, in place of the basis's own fractional-age"
              + " rule");
    }
    return String.join("\n", lines);
  }
}
