package vitae.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.life.LifeFunction;

/** The table of built-in names, gathered from the enums that declare them. */
public final class BuiltIns {
  private static final Map<String, LifeFunction> NOTATION = new TreeMap<>();
  private static final Map<String, String> HELP = new TreeMap<>();

  /** Closed, since a name added here would change the meaning of files that run. */
  private static final Set<String> ABOVE_STEPS =
      Set.of(
          ("q p mu l e ebar A A1 E ä adue a Abar A1bar abar IA IA1 DA1 Iä Iadue D N S C M R Nbar"
                  + " Mbar i v delta")
              .split(" "));

  static {
    for (LifeFunction function : LifeFunction.values()) {
      for (String name : function.names()) {
        NOTATION.put(name, function);
        HELP.put(name, Notation.declaration(function).help());
      }
    }
    functions().forEach(function -> HELP.put(function.name(), function.help()));
    for (Reduction reduction : Reduction.values()) {
      HELP.merge(reduction.symbol(), reduction.declaration().help(), (a, b) -> a + "\n" + b);
    }
    HELP.put(
        "count",
        "count(condition for policy in book): how many meet the condition\n"
            + "count(book): how many policies it has; also the size of a set");
    HELP.put("mean", "mean(f(k) for k in low..high): the average value, also over a book");
    HELP.put(
        "distinct", "distinct(policy.name for policy in book): the set of the values, ascending");
    HELP.put("this", "this(name = value): the same policy with those inputs changed");
    HELP.put("super", "super.name: the formula that this product overrides");
    HELP.put("exact", "exact: the fractional-age rule that follows the force of mortality itself");
  }

  private BuiltIns() {}

  /** The functions that are neither actuarial notation nor reductions. */
  public static List<BuiltIn> functions() {
    return Stream.concat(
            Stream.of(Operator.values()).map(Operator::declaration),
            Stream.of(SpecialFunction.values()).map(SpecialFunction::declaration))
        .filter(function -> !function.parameters().isEmpty())
        .toList();
  }

  public static @Nullable LifeFunction notation(String name) {
    return NOTATION.get(name);
  }

  /** Whether the name is the built-in one even in an account that has a step of that name. */
  public static boolean hidesStep(String name) {
    return ABOVE_STEPS.contains(name);
  }

  public static List<String> notationNames() {
    return List.copyOf(NOTATION.keySet());
  }

  /** The help of every built-in name. */
  public static Map<String, String> help() {
    return Collections.unmodifiableMap(HELP);
  }
}
