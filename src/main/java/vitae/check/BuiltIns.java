package vitae.check;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Notation;
import vitae.model.Operator;
import vitae.model.Reduction;
import vitae.model.SpecialFunction;

/** The index of built-in names. */
final class BuiltIns {
  private static final Map<String, Notation> NOTATION = new TreeMap<>();
  private static final Map<String, String> HELP = new TreeMap<>();

  static {
    for (Notation notation : Notation.values()) {
      for (String name : notation.names()) {
        NOTATION.put(name, notation);
        HELP.put(name, notation.help());
      }
    }
    Stream.of(
            Stream.of(Operator.values()).map(Operator::declaration),
            Stream.of(SpecialFunction.values()).map(SpecialFunction::declaration),
            Stream.of(Reduction.values()).map(Reduction::declaration))
        .flatMap(declarations -> declarations)
        .filter(function -> !function.parameters().isEmpty())
        .forEach(function -> HELP.merge(function.name(), function.help(), (a, b) -> a + "\n" + b));
    Methods.describe(HELP);
    HELP.put("this", "this(name = value): the same policy with those inputs changed");
    HELP.put("exact", "exact: the fractional-age rule that follows the force of mortality itself");
  }

  private BuiltIns() {}

  static @Nullable Notation notation(String name) {
    return NOTATION.get(name);
  }

  static List<String> notationNames() {
    return List.copyOf(NOTATION.keySet());
  }

  static Map<String, String> help() {
    return Collections.unmodifiableMap(HELP);
  }
}
