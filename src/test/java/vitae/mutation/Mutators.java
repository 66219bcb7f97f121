package vitae.mutation;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Lexeme;
import vitae.syntax.Syntax;

/**
 * Makes every slip of {@link SlipKind} that the declarations of a file allow, outside its tests.
 */
final class Mutators {
  /** The names that are taken for elapsed time. */
  private static final Set<String> TIMES = Set.of("t", "k", "m", "year");

  /** The words after which a round bracket opens a group, and not the arguments of a call. */
  private static final Set<String> OPERATOR_WORDS =
      Set.of("if then else and or not div mod in where that on until otherwise".split(" "));

  private final List<Lexeme> tokens;
  private final List<Mutant> mutants;

  private Mutators(Span declaration, List<Mutant> mutants) {
    this.tokens = Lexeme.of(declaration);
    this.mutants = mutants;
  }

  /** In the order of their places. */
  static List<Mutant> of(Source source) {
    List<Mutant> mutants = new ArrayList<>();
    Syntax.parse(source).declarations().forEach(declaration -> mutate(declaration, mutants));
    return mutants;
  }

  private static void mutate(Decl declaration, List<Mutant> mutants) {
    if (declaration instanceof Decl.Product product) {
      product.members().forEach(member -> mutate(member, mutants));
    } else if (!(declaration instanceof Decl.Test)) {
      Mutators mutators = new Mutators(declaration.span(), mutants);
      for (int k = 0; k < mutators.tokens.size(); k++) {
        mutators.dropFactor(k, "12", SlipKind.TWELVE);
        mutators.dropFactor(k, "1000", SlipKind.THOUSAND);
        mutators.dropTwelfthRoot(k);
        mutators.dropPercent(k);
        mutators.dropTime(k);
        mutators.dropConversion(k);
        mutators.changeSelection(k);
        mutators.dropBrackets(k);
      }
    }
  }

  private void dropFactor(int k, String factor, SlipKind kind) {
    if (!text(k).replace("_", "").equals(factor) || isAny(k + 1, "^")) {
      return;
    }
    if (isAny(k - 1, "*", "/") && !isTwelfthRoot(k - 4)) {
      add(kind, k - 1, k, "");
    } else if (isAny(k + 1, "*") && !isAny(k - 1, "^", "div", "mod")) {
      add(kind, k, k + 1, "");
    }
  }

  private boolean isTwelfthRoot(int k) {
    return k >= 0
        && k + 5 < tokens.size()
        && span(k, k + 5).text().replace(" ", "").equals("^(1/12)");
  }

  private void dropTwelfthRoot(int k) {
    if (isTwelfthRoot(k)) {
      add(SlipKind.TWELVE, k, k + 5, "");
    }
  }

  private void dropPercent(int k) {
    String text = text(k);
    if (tokens.get(k).category() == Lexeme.Category.NUMBER
        && (text.endsWith("%") || text.endsWith("‰"))) {
      add(SlipKind.PERCENT, k, k, text.substring(0, text.length() - 1));
    }
  }

  private void dropTime(int k) {
    if (isAny(k, "+", "-")
        && endsOperand(k - 1)
        && TIMES.contains(text(k + 1))
        && !isAny(k + 2, "(", ".", "*", "/", "^", "div", "mod")) {
      add(isAny(k, "+") ? SlipKind.PLUS_TIME : SlipKind.MINUS_TIME, k, k + 1, "");
    }
  }

  private void dropConversion(int k) {
    if (isAny(k, "years", "months") && isAny(k + 1, "(") && !isAny(k - 1, ".")) {
      add(SlipKind.CONVERSION, k, k, "");
    }
  }

  private void changeSelection(int k) {
    if (!isAny(k, "[")) {
      return;
    }
    int close = closing(k);
    String age = span(k + 1, close - 1).text();
    add(SlipKind.SELECTION, k, close, age);
    if (isAny(close + 1, "+")) {
      int last = close + 1;
      while (isAny(last + 1, "+", "-", "*", "/") || !endsOperand(last) || isAny(last + 1, "(")) {
        last = closing(last + 1);
      }
      add(SlipKind.RESELECTION, k, last, "[" + age + " " + span(close + 1, last).text() + "]");
    }
  }

  private void dropBrackets(int k) {
    if (isAny(k, "(") && !endsOperand(k - 1) && !isAny(closing(k) + 1, "->")) {
      add(SlipKind.BRACKETS, k, closing(k), span(k + 1, closing(k) - 1).text());
    }
  }

  private boolean endsOperand(int k) {
    return k >= 0
        && (isAny(k, ")", "]")
            || (tokens.get(k).category() != Lexeme.Category.SIGN
                && !OPERATOR_WORDS.contains(text(k))));
  }

  /** The bracket that closes the one at k; or k, if it opens nothing. */
  private int closing(int k) {
    int last = k;
    for (int depth = tokens.get(k).nesting(); depth > 0; depth += tokens.get(last).nesting()) {
      last++;
    }
    return last;
  }

  private String text(int k) {
    return k >= 0 && k < tokens.size() ? tokens.get(k).span().text() : "";
  }

  private boolean isAny(int k, String... texts) {
    return List.of(texts).contains(text(k));
  }

  private Span span(int first, int last) {
    return tokens.get(first).span().to(tokens.get(last).span());
  }

  private void add(SlipKind kind, int first, int last, String replacement) {
    mutants.add(new Mutant(kind, span(first, last), replacement));
  }
}
