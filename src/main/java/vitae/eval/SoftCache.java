package vitae.eval;

import java.lang.ref.SoftReference;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.life.LeastRecentlyUsed;

/**
 * A cache of the values that were used most recently, for values whose memory cannot be counted.
 * The garbage collector empties it before memory runs out. For one thread.
 */
final class SoftCache<K, V> {
  private final int most;
  private SoftReference<Map<K, V>> entries = new SoftReference<>(null);

  /** An empty cache that holds at most so many values. */
  SoftCache(int most) {
    this.most = most;
  }

  @Nullable V get(K key) {
    Map<K, V> held = entries.get();
    return held == null ? null : held.get(key);
  }

  void put(K key, V value) {
    Map<K, V> held = entries.get();
    if (held == null) {
      held = new LeastRecentlyUsed<>(most);
      entries = new SoftReference<>(held);
    }
    held.put(key, value);
  }

  /** The least recently used comes first. Removing a value here removes it from the cache. */
  Collection<V> values() {
    Map<K, V> held = entries.get();
    return held == null ? List.of() : held.values();
  }

  void clear() {
    entries.clear();
  }
}
