package vitae.life;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** A map of bounded size, which drops the entry that was last used longest ago. */
public final class LeastRecentlyUsed<K, V> extends LinkedHashMap<K, V> {
  private static final long serialVersionUID = 1;

  private final transient Consumer<K> dropped;
  private int most;

  /** An empty map that holds at most so many entries. */
  public LeastRecentlyUsed(int most) {
    this(most, key -> {});
  }

  /** Likewise, telling {@code dropped} the key of each entry that it drops. */
  public LeastRecentlyUsed(int most, Consumer<K> dropped) {
    super(16, 0.75f, true);
    this.most = most;
    this.dropped = dropped;
  }

  /** Changes the bound, from the next entry that is added. */
  public void holdAtMost(int entries) {
    most = entries;
  }

  @Override
  protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
    while (size() > most) {
      K oldest = keySet().iterator().next();
      remove(oldest);
      dropped.accept(oldest);
    }
    return false;
  }
}
