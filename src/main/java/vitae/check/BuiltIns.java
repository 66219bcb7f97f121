package vitae.check;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import vitae.model.Notation;
import vitae.model.Operator;
import vitae.model.Reduction;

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
    Arrays.stream(Operator.values())
        .filter(o -> !o.help().isEmpty())
        .forEach(o -> HELP.put(o.symbol(), o.help()));
    for (Reduction reduction : Reduction.values()) {
      HELP.merge(reduction.symbol(), reduction.help(), (a, b) -> a + "\n" + b);
    }
    Methods.describe(HELP);
    HELP.put("life", "life(x, mortality): a life on a mortality of its own");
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
