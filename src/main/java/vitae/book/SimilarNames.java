package vitae.book;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import vitae.data.SheetReader;
import vitae.source.Spelling;

/** Guesses from its header what a column of a policy file holds. */
final class SimilarNames {
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern ID =
      Pattern.compile(
          "id|policy|(pol|policy|contract|cert|certificate|member|mp|modelpoint)"
              + "(id|no|nr|nbr|num|number|ref)");

  private SimilarNames() {}

  /** Whether a header is one that policies are commonly numbered under. */
  static boolean namesIds(String header) {
    return ID.matcher(String.join("", words(header))).matches();
  }

  /** Whether a header is an input's name misspelt, shortened, or with words added or reordered. */
  static boolean resembles(String header, String input) {
    String name = SheetReader.fold(input);
    String column = SheetReader.fold(header);
    if (column.equals(name) || Spelling.nearest(name, List.of(column)).isPresent()) {
      return true;
    }
    if (name.length() > 3
        && column.length() > 3
        && (column.startsWith(name) || name.startsWith(column) || column.endsWith(name))) {
      return true;
    }
    List<String> ofHeader = words(header);
    List<String> ofInput = words(input);
    return (name.length() > 1 && ofHeader.containsAll(ofInput))
        || (name.length() > 6 && String.join("", ofHeader).contains(name))
        || (!ofHeader.isEmpty()
            && column.length() > 2
            && !namesIds(header)
            && ofInput.containsAll(ofHeader));
  }

  private static List<String> words(String name) {
    return BETWEEN_WORDS
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }
}
