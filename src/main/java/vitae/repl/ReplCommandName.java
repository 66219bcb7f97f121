package vitae.repl;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import vitae.source.Spelling;

/** The entries that start with a colon. */
enum ReplCommandName {
  SET("x = 45", "set an input, or `pricing.interest`; alone, list the inputs"),
  UNSET("x", "give an input its default again"),
  TABLE("EXPR, ... [for k in 1..10 [step 2]]", "tabulate series, or expressions over a range"),
  PLOT("EXPR, ... [for k in 1..10 [step 2]]", "plot them"),
  SWEEP("EXPR, ... over x in 20..60 [step 5]", "tabulate outputs as an input varies"),
  EXPLAIN("EXPR [--depth 2]", "the formulas and values behind a number"),
  TYPE("EXPR", "the type of an expression"),
  HELP("[NAME]", "what a name or a warning means"),
  LIST("", "your definitions and settings"),
  LOAD("FILE", "work in a file's product; your definitions stay"),
  RELOAD("", "read the file again"),
  SAVE("FILE", "write the product as it now stands; :save! replaces a file"),
  RESET("", "forget your definitions and settings"),
  QUIT("", "leave, as does Ctrl-D; Ctrl-C stops a calculation");

  private final String arguments;
  private final String meaning;

  ReplCommandName(String arguments, String meaning) {
    this.arguments = arguments;
    this.meaning = meaning;
  }

  static List<String> words() {
    return Stream.of(values()).map(ReplCommandName::word).toList();
  }

  /** The usual spelling of a command that has several. */
  static String spelling(String word) {
    return switch (word) {
      case ":save!" -> ":save";
      case ":q", ":exit" -> ":quit";
      case ":h", ":?" -> ":help";
      case ":ls" -> ":list";
      default -> word;
    };
  }

  static boolean isKnown(String word) {
    return words().contains(spelling(word));
  }

  static ReplCommandName named(String word) {
    int position = words().indexOf(spelling(word));
    if (position < 0) {
      throw new ReplException(
          "there is no command `"
              + word
              + "`; "
              + Spelling.suggest(word, words(), "`:help` lists them"));
    }
    return values()[position];
  }

  boolean takesArguments() {
    return !arguments.isEmpty();
  }

  String word() {
    return ":" + name().toLowerCase(Locale.ROOT);
  }

  /** Two lines if the usage is long. */
  String help() {
    String usage = "  " + word() + " " + arguments;
    return usage.length() < 18
        ? "%-18s%s".formatted(usage, meaning)
        : usage + "\n" + " ".repeat(18) + meaning;
  }

  /** {@code lack} is what the entry needs, as in "a file". */
  ReplException needs(String lack) {
    return new ReplException(
        "`%s` needs %s; write `%s`".formatted(word(), lack, (word() + " " + arguments).strip()));
  }
}
