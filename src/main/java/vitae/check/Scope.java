package vitae.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Product;

/**
 * The names that some statements can see. Inherited statements see only the names that their own
 * product knew, though in their final definitions, so a later product cannot capture a name.
 */
final class Scope {
  /** The key of the formula that {@code using} names. It is never imported. */
  static final String USING = "using ";

  /** Enums are filed under this prefix, so that {@code input sex: sex} can be written. */
  static final String ENUM = "enum ";

  final Product owner;
  final Map<String, Symbol> symbols;
  final Map<String, Symbol> imported = new LinkedHashMap<>();

  /** For a name that two imports declare, the second declaration. */
  final Map<String, Symbol> conflicts = new LinkedHashMap<>();

  /** Whether its statements are a copy of those of a product that its owner extends. */
  boolean inherited;

  private final Set<String> visible;
  private final @Nullable Scope outer;

  Scope(Product owner, Map<String, Symbol> symbols, Set<String> visible, @Nullable Scope outer) {
    this.owner = owner;
    this.symbols = symbols;
    this.visible = visible;
    this.outer = outer;
  }

  static Scope of(Product owner, @Nullable Scope outer) {
    Map<String, Symbol> symbols = new LinkedHashMap<>();
    return new Scope(owner, symbols, symbols.keySet(), outer);
  }

  /** The name that a key stands for. */
  static String nameOf(String key) {
    return key.startsWith(ENUM) ? key.substring(ENUM.length()) : key;
  }

  @Nullable Symbol find(String name) {
    Symbol found = visible.contains(name) || name.equals(USING) ? symbols.get(name) : null;
    if (found == null) {
      found = imported.get(name);
    }
    return found != null || outer == null ? found : outer.find(name);
  }

  /** The other meaning of a name that {@link #find} took from one of two imports. */
  @Nullable Symbol conflict(String name) {
    if (visible.contains(name)) {
      return null;
    }
    return imported.containsKey(name) || outer == null ? conflicts.get(name) : outer.conflict(name);
  }

  /** One of the {@link #exports}. */
  @Nullable Symbol exported(String name) {
    return symbols.getOrDefault(name, imported.get(name));
  }

  /** What a file that imports this one gets. */
  Map<String, Symbol> exports() {
    Map<String, Symbol> all = new LinkedHashMap<>(imported);
    all.putAll(symbols);
    all.remove(USING);
    return all;
  }

  /** Every key that {@link #find} answers, innermost first. */
  List<String> keys() {
    List<String> keys = new ArrayList<>(visible);
    keys.addAll(imported.keySet());
    if (outer != null) {
      keys.addAll(outer.keys());
    }
    keys.remove(USING);
    return keys;
  }
}
