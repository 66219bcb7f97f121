package vitae.life;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map of bounded size, which drops the entry that was last used longest ago. */
public final class LeastRecentlyUsed<K, V> extends LinkedHashMap<K, V> {
  private static final long serialVersionUID = 1;

  private final int most;

  /** An empty map that holds at most so many entries. */
  public LeastRecentlyUsed(int most) {
    super(16, 0.75f, true);
    this.most = most;
  }

  @Override
  protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
    return size() > most;
  }
}
