package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;

/** The translated parts of a node, by name. */
record Parts(Map<String, TranslatedValue> values) {
  boolean has(String name) {
    return values.containsKey(name);
  }

  <T extends TranslatedValue> T get(String name, Class<T> type) {
    return type.cast(requireNonNull(values.get(name)));
  }

  CellFormula term(String name) {
    return get(name, CellFormula.class);
  }

  CellFormula term(String name, CellFormula otherwise) {
    return has(name) ? term(name) : otherwise;
  }

  Parts with(String name, TranslatedValue value) {
    Map<String, TranslatedValue> changed = new HashMap<>(values);
    changed.put(name, value);
    return new Parts(changed);
  }
}
