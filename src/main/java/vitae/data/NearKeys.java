package vitae.data;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some text keys, among which to find the one that another text was probably meant to be: the same
 * but for case, spaces, leading zeros or a final {@code .0}. Immutable.
 */
public final class NearKeys {
  private final Set<String> keys;
  private final Map<String, String> byFolded = new HashMap<>();

  public NearKeys(Collection<String> texts) {
    keys = new HashSet<>(texts);
    for (String text : texts) {
      byFolded.putIfAbsent(fold(text), text);
    }
  }

  /** Null if the text is itself a key, or is like none. */
  public @Nullable String nearMiss(String text) {
    return keys.contains(text) ? null : byFolded.get(fold(text));
  }

  /** The form in which texts that nearly match are equal. */
  public static String fold(String text) {
    StringBuilder folded = new StringBuilder(text.length());
    int end = text.length() - (text.endsWith(".0") ? 2 : 0);
    for (int k = 0; k < end; k++) {
      char c = text.charAt(k);
      char before = folded.isEmpty() ? ' ' : folded.charAt(folded.length() - 1);
      boolean leadingZero =
          c == '0'
              && k + 1 < end
              && Character.isDigit(text.charAt(k + 1))
              && !Character.isDigit(before)
              && before != '.'
              && before != ',';
      if (!leadingZero && !Row.isSpace(c)) {
        folded.append(Character.toLowerCase(c));
      }
    }
    return folded.toString();
  }
}
