package vitae.repl;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;
import vitae.life.LifeFunction;

/** Colours an entry as it is typed. */
final class Highlighting {
  /**
   * Coloured anywhere. Keywords such as {@code table} are coloured only when they start a
   * statement.
   */
  static final List<String> KEYWORDS =
      List.of(
          "if then else and or not div mod for in where on with solve such that true false extends over until from"
              .split(" "));

  private static final String STATEMENTS =
      "import|enum|product|test|input|required|timeline|account|credit|charge|schedule|table|mortality|basis"
          + "|book|decrements|states|fractional|using|require|output|expect|override";

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<comment>#.*)|(?<text>\"(?:\\\\.|[^\"\\\\\n])*+\"?)"
              + "|(?<start>\\A\\s*:\\w+!?|(?<=^|[\n;{])\\s*(?:"
              + STATEMENTS
              + ")(?=\\s+[\\p{L}\"]))"
              + "|(?<name>"
              + EntrySplitter.NAME
              + ")|\\d[\\d_]*(?:\\.\\d[\\d_]*)?(?:[eE][-+]?\\d+)?[%‰]?");

  private static final Set<String> NOTATION =
      Stream.of(LifeFunction.values()).flatMap(n -> n.names().stream()).collect(Collectors.toSet());

  private Highlighting() {}

  static AttributedString of(String entry) {
    AttributedStringBuilder out = new AttributedStringBuilder();
    for (Matcher token = TOKEN.matcher(entry); token.find(); ) {
      out.append(entry.substring(out.length(), token.start()));
      out.append(token.group(), style(token, entry.startsWith("(", token.end())));
    }
    return out.append(entry.substring(out.length())).toAttributedString();
  }

  private static AttributedStyle style(Matcher token, boolean called) {
    AttributedStyle plain = AttributedStyle.DEFAULT;
    String name = token.group("name");
    if (token.group("comment") != null) {
      return plain.faint();
    } else if (token.group("text") != null) {
      return plain.foreground(AttributedStyle.GREEN);
    } else if (token.group("start") != null || (name != null && KEYWORDS.contains(name))) {
      return plain.foreground(AttributedStyle.MAGENTA);
    } else if (name == null) {
      return plain.foreground(AttributedStyle.CYAN);
    }
    return called && NOTATION.contains(name) ? plain.foreground(AttributedStyle.YELLOW) : plain;
  }
}
