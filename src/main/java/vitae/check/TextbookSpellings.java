package vitae.check;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import vitae.life.LifeFunction;
import vitae.model.BuiltIns;
import vitae.source.Spelling;
import vitae.syntax.Expr;

/**
 * Help for notation that is written as in a textbook or spreadsheet, but not as in Vitae. Actuarial
 * symbols that differ by a letter or its case are different functions, so one is never offered as
 * the spelling of another.
 */
final class TextbookSpellings {
  static final String DEATHS = "`d` is the rate of discount; the deaths at age x are `l(x) * q(x)`";

  private static final Map<String, String> NAMES =
      Map.ofEntries(
          entry("dx", DEATHS),
          entry("an", "an annuity certain in arrears is `a(:n)`"),
          entry("än", "an annuity certain in advance is `ä(:n)`"),
          entry("sn", "an annuity certain in arrears accumulates to `s(:n)`"),
          entry("sx", "the probability of surviving from birth is `p(0, x)`"),
          entry("DA", "decreasing term insurance is `DA1(x:n)`"),
          entry("Ā", "insurance paid at the moment of death is `Abar(x)`"),
          entry("ā", "an annuity paid continuously is `abar(x)`"),
          entry("μ", "the force of mortality is `mu(x)`"),
          entry("µ", "the force of mortality is `mu(x)`"),
          entry("δ", "the force of interest is `delta`"),
          entry("log", "`ln(x)` is the natural logarithm, and `ln(x) / ln(10)` that to base 10"),
          entry("log10", "the logarithm to base 10 is `ln(x) / ln(10)`"),
          entry("len", "`count(inforce)` is the number of policies in a book"),
          entry("pow", "a power is written `x ^ y`"),
          entry("power", "a power is written `x ^ y`"),
          entry("lg", "the logarithm to base 10 is `ln(x) / ln(10)`"),
          entry("log2", "the logarithm to base 2 is `ln(x) / ln(2)`"),
          entry("roundup", "`round(x, 2, mode = up)` rounds away from zero"),
          entry("rounddown", "`round(x, 2, mode = down)` rounds toward zero"),
          entry("trunc", "`round(x, 0, mode = down)` rounds toward zero"),
          entry("sin", "there are no trigonometric functions"),
          entry("int", "`floor(x)` is the whole number at or below x"));

  /** The subscripts that follow a symbol, as in {@code ax}, {@code A_xn} and {@code q40}. */
  private static final Pattern SUBSCRIPTS = Pattern.compile("_?(x|y|\\d{2,3})_?(n?)");

  private static final Pattern DURATION_FIRST = Pattern.compile("([ntk])_?([pqE])_?([xy])");

  /** An argument that is likelier a rate of interest than a term. */
  private static final Pattern RATE = Pattern.compile(".*%|0\\.[01]\\d*|i");

  private TextbookSpellings() {}

  /** Help for a name that is not defined, given the names that are. */
  static String suggest(String name, Collection<String> known, String otherwise) {
    List<String> candidates =
        known.stream().filter(other -> BuiltIns.notation(other) == null || isWord(other)).toList();
    return meaning(name).orElseGet(() -> Spelling.suggest(name, candidates, otherwise));
  }

  private static boolean isWord(String symbol) {
    return symbol.equals("delta");
  }

  private static Optional<String> meaning(String name) {
    // A spreadsheet's names come in capitals, but the case of a symbol is part of its meaning.
    String key = name.length() > 2 ? name.toLowerCase(Locale.ROOT) : name;
    if (NAMES.containsKey(key)) {
      return Optional.of(NAMES.get(key));
    }
    Matcher duration = DURATION_FIRST.matcher(name);
    if (duration.matches()) {
      String call = duration.group(2).equals("E") ? "$2($3:$1)" : "$2($3, $1)";
      return Optional.of("write `" + duration.replaceFirst(call) + "`");
    }
    return BuiltIns.notationNames().stream()
        .filter(name::startsWith)
        .sorted(Comparator.comparingInt(String::length).reversed())
        .flatMap(symbol -> subscripted(symbol, name.substring(symbol.length())).stream())
        .findFirst();
  }

  private static Optional<String> subscripted(String symbol, String rest) {
    Matcher subscripts = SUBSCRIPTS.matcher(rest);
    LifeFunction function = requireNonNull(BuiltIns.notation(symbol));
    if (!subscripts.matches() || function.isInterest() || function.isAccumulation()) {
      return Optional.empty();
    }
    String life = subscripts.group(1);
    boolean term = !subscripts.group(2).isEmpty() || function.term() == LifeFunction.Term.REQUIRED;
    if (term && !function.takesTerm()) {
      return Optional.empty();
    }
    String subject =
        Character.isDigit(life.charAt(0))
            ? "for a life aged " + life + ","
            : "the life goes in brackets:";
    return Optional.of(
        "%s write `%s(%s%s)`".formatted(subject, symbol, life, term ? ":n" : "")
            + (term || !function.takesTerm()
                ? ""
                : ", or with a term `%s(%s:n)`".formatted(symbol, life)));
  }

  /**
   * Help for an argument that a function of a life with a term does not take, as in {@code ä(40,
   * 20)} or {@code ä(40, n = 20)}; {@code usage} where it does not look like a term.
   */
  static String misplacedTerm(Expr.Call call, int life, Expr.Argument extra, String usage) {
    boolean term = extra.name() == null || List.of("n", "t", "term").contains(extra.name().text());
    if (!term || call.arguments().indexOf(extra) != life + 1) {
      return usage;
    }
    Expr status = call.arguments().get(life).value();
    if ((status instanceof Expr.Binary limited && limited.operator().equals(":"))
        || (status instanceof Expr.Unary certain && certain.operator().equals(":"))) {
      return usage;
    }
    String written = extra.value().span().text();
    if (extra.name() == null && RATE.matcher(written).matches()) {
      return "interest comes from the basis, a term follows a colon, and any option needs its name;"
          + " "
          + usage;
    }
    StringBuilder start = new StringBuilder(call.callee().span().text()).append('(');
    call.arguments().subList(0, life).forEach(a -> start.append(a.value().span().text() + ", "));
    String joint = extra.name() == null && life == 0 ? " A second life follows `&` or `|`." : "";
    return "a term follows a colon: write `%s%s:%s)`.%s Any option needs its name; %s"
        .formatted(start, status.span().text(), written, joint, usage);
  }
}
