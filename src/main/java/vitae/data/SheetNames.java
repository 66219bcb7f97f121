package vitae.data;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Gives out the names in one workbook, which a spreadsheet compares without regard to case. */
public final class SheetNames {
  private static final int LONGEST_TITLE = 31;
  private static final int LONGEST_CELL_NAME = 40;

  /** Names that a spreadsheet would read as an address, a truth value or one of its own. */
  private static final String RESERVED =
      "(?i)[a-z]{1,3}\\d+|r|c|rc|(r|c|rc)?\\d.*|true|false|_xl.*";

  /** Excel keeps the title "History" for itself. */
  private final Set<String> titles = new HashSet<>(Set.of("history"));

  private final Set<String> cellNames = new HashSet<>();

  /** A new, legal title for a sheet, as near as may be to the one wanted. */
  public String title(String wanted) {
    String legal = wanted.replaceAll("[^\\p{L}\\p{Nd}_.,%()+= -]+", " ").strip();
    return unique(legal.isEmpty() ? "sheet" : legal, " ", LONGEST_TITLE, titles);
  }

  /** Likewise, a name by which formulas may refer to a cell. */
  public String cellName(String wanted) {
    String legal = wanted.replaceAll("[^\\p{L}\\p{Nd}_]", "_");
    return unique(legal.matches(RESERVED) ? "_" + legal : legal, "_", LONGEST_CELL_NAME, cellNames);
  }

  private static String unique(String wanted, String separator, int longest, Set<String> taken) {
    for (int k = 1; ; k++) {
      String suffix = k == 1 ? "" : separator + k;
      int end = Math.min(wanted.length(), longest - suffix.length());
      boolean splitsLetter = Character.isHighSurrogate(wanted.charAt(end - 1));
      String name = wanted.substring(0, splitsLetter ? end - 1 : end).strip() + suffix;
      if (taken.add(name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT))) {
        return name;
      }
    }
  }
}
