package vitae.source;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a misspelt one was meant to be. */
public final class Spelling {
  private static final int LONGEST = 100;

  private Spelling() {}

  /** The candidate within a typing error or two of {@code name}, if there is one. */
  public static Optional<String> nearest(String name, Collection<String> candidates) {
    int allowed = name.length() > LONGEST ? -1 : (name.length() + 1) / 3;
    return candidates.stream()
        .filter(c -> !c.equals(name) && Math.abs(c.length() - name.length()) <= allowed)
        .filter(c -> distance(name, c) <= allowed)
        .min(Comparator.<String>comparingInt(c -> distance(name, c)).thenComparing(c -> c));
  }

  /** "did you mean `x`?" when a candidate is near, and otherwise the given advice. */
  public static String suggest(String name, Collection<String> candidates, String otherwise) {
    return nearest(name, candidates).map(near -> "did you mean `" + near + "`?").orElse(otherwise);
  }

  /** Whether one letter added, left out or changed, or two swapped, makes one word the other. */
  public static boolean areOneErrorApart(String first, String second) {
    return first.length() <= LONGEST
        && Math.abs(first.length() - second.length()) <= 1
        && distance(first, second) == 1;
  }

  /** Insertions, deletions, substitutions and swaps of neighbours, ignoring case. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(Math.min(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + change);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
