package vitae.tools.export;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Memoises translations, including those that failed as untranslatable. */
final class TranslationCache<K, V> {
  private final Map<K, V> made = new HashMap<>();
  private final Map<K, UntranslatableException> failed = new HashMap<>();

  /** Unlike {@link Map#computeIfAbsent}, the work may ask for other keys. */
  V get(K key, Supplier<V> work) {
    UntranslatableException failure = failed.get(key);
    if (failure != null) {
      throw failure;
    }
    V value = made.get(key);
    if (value == null) {
      try {
        value = work.get();
      } catch (UntranslatableException e) {
        failed.put(key, e);
        throw e;
      }
      made.put(key, value);
    }
    return value;
  }
}
