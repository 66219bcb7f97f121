package vitae.eval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import vitae.data.NearKeys;
import vitae.data.Table;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Warns where a text key falls to a table's {@code otherwise} or a formula's general clause, though
 * it nearly matches a row or another clause. For one thread.
 */
public final class NearKeyWarnings {
  /** The most keys of one table or formula that draw a warning. */
  public static final int MOST = 6;

  private final Consumer<Diagnostic> warnings;
  private final Map<Span, Set<String>> named = new HashMap<>();
  private final Map<Formula, Map<Integer, NearKeys>> clauseKeys = new HashMap<>();

  NearKeyWarnings(Consumer<Diagnostic> warnings) {
    this.warnings = warnings;
  }

  /** For each parameter by position, the texts that a formula's clauses pick out. */
  public static Map<Integer, NearKeys> keysOf(Formula formula) {
    Map<Integer, List<String>> texts = new HashMap<>();
    for (Formula.Clause clause : formula.definition().clauses()) {
      for (Formula.Point point : clause.points()) {
        if (point.value() instanceof Node.Text text) {
          texts.computeIfAbsent(point.slot(), k -> new ArrayList<>()).add(text.value());
        }
      }
    }
    Map<Integer, NearKeys> keys = new HashMap<>();
    texts.forEach((slot, own) -> keys.put(slot, new NearKeys(own)));
    return keys;
  }

  /** The value of a table at these keys. */
  Object lookup(Node.Lookup lookup, List<Object> keys) {
    Table table = lookup.table();
    double value = table.lookup(keys);
    if (value == table.otherwise().orElse(Double.NaN)) {
      List<Object> meant = table.nearMiss(keys);
      for (int k = 0; meant != null && k < keys.size(); k++) {
        if (!meant.get(k).equals(keys.get(k))) {
          warn(
              lookup.span(),
              table.name() + " has no row for ",
              ", so `otherwise` applies",
              keys.get(k),
              meant.get(k));
        }
      }
    }
    return table.decode(value);
  }

  /** Whether a text argument is the one that a clause picks out. */
  boolean matches(Formula formula, int slot, Object picked, Object argument) {
    if (picked.equals(argument)) {
      return true;
    }
    NearKeys known = clauseKeys.computeIfAbsent(formula, NearKeyWarnings::keysOf).get(slot);
    String meant = known == null ? null : known.nearMiss(argument.toString());
    if (meant != null) {
      warn(formula.span(), "`" + formula.name() + "` has no clause for ", "", argument, meant);
    }
    return false;
  }

  /** Warns that there is nothing for {@code key}, though there is for {@code meant}. */
  void warn(Span span, String lack, String result, Object key, Object meant) {
    Set<String> keys = named.computeIfAbsent(span, s -> new HashSet<>());
    if (keys.size() < MOST) {
      keys.add(key.toString());
    }
    if (keys.contains(key.toString())) {
      warnings.accept(
          Diagnostic.warning(
              WarningKind.MISSPELT_KEY,
              span,
              lack + quoted(key) + result + "; it nearly matches " + quoted(meant),
              "text must match exactly; if %s is %s, write them alike"
                  .formatted(quoted(key), quoted(meant))));
    }
  }

  private static String quoted(Object text) {
    return '"' + text.toString().replaceAll("\\p{Cntrl}", " ") + '"';
  }
}
