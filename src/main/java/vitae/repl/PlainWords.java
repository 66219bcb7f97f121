package vitae.repl;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads entries that are typed as in other programs, such as {@code quit} and {@code =1+1}. */
final class PlainWords {
  private static final Pattern QUESTION = Pattern.compile("\\?+\\s*(\\S*)|([^\\s\"#]+?)\\s*\\?");

  /** A word alone, or followed by one pair of brackets, or by a space and no operator. */
  private static final Pattern WORD =
      Pattern.compile("([a-zA-Z]+)(?:\\(([^()]*)\\)|\\s+([^-+*^=<>:({\\s].*|:\\w+))?;?");

  /** A minus sign before a power, or a power of a power. */
  private static final Pattern DOUBTFUL_POWER =
      Pattern.compile(
          "(?:(?:^|[-+*/(,=<>])\\s*-|\\^\\s*-?)\\s*[\\p{L}\\d_.%]*(?:\\(.*\\))?\\s*\\^");

  private PlainWords() {}

  /**
   * The entry as the REPL's own command or expression, or else unchanged.
   *
   * @param isDefined whether a name has a meaning in the session, which then wins
   */
  static String translate(String entry, Predicate<String> isDefined) {
    if (entry.startsWith("=")) {
      return spreadsheetFormula(entry.substring(1).strip());
    }
    Matcher question = QUESTION.matcher(entry);
    if (question.matches()) {
      return ":help " + question.group(entry.startsWith("?") ? 1 : 2);
    }
    Matcher typed = WORD.matcher(entry);
    if (!typed.matches()) {
      return entry;
    }
    String word = typed.group(1).toLowerCase(Locale.ROOT);
    String rest = typed.group(2) != null ? typed.group(2) : typed.group(3);
    String command = ReplCommandName.spelling(":" + word) + (rest == null ? "" : " " + rest);
    // `table` starts a declaration, and `q` is a death rate.
    boolean known = ReplCommandName.isKnown(":" + word) && !word.matches("table|.");
    if ((!known && !word.equals("vitae")) || isDefined.test(typed.group(1))) {
      return entry;
    } else if (!known) {
      throw new ReplException(
          "this is the REPL, and `vitae` is a command of the shell; `:load FILE` reads a product"
              + " here, and `:quit` leaves");
    } else if (word.matches("help|quit|exit|list|ls")) {
      return command.strip();
    }
    throw new ReplException("a command starts with a colon: write `" + command.strip() + "`");
  }

  private static String spreadsheetFormula(String formula) {
    if (DOUBTFUL_POWER.matcher(formula).find()) {
      throw new ReplException(
          "a spreadsheet reads -2^2 as (-2)^2 and 2^3^2 as (2^3)^2, and Vitae does not; put in the"
              + " brackets that you mean, and leave out the `=`");
    }
    return formula;
  }
}
