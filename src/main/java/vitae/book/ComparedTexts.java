package vitae.book;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.data.NearKeys;
import vitae.data.Row;
import vitae.data.SheetReader;
import vitae.eval.NearKeyWarnings;
import vitae.model.Book;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Spelling;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * Watches a text input of a book that formulas compare, and warns of a cell such as {@code NORTH}
 * where they, or other rows, have {@code North}. Its policy would be left out of a total. It also
 * warns of a text in a formula, such as {@code "Norht"}, that no cell has but one nearly has.
 */
final class ComparedTexts {
  /** A column with more values than this holds ids, which are not compared with each other. */
  private static final int MOST_VALUES = 1000;

  /** Shorter words are taken for codes, which rightly differ by a letter. */
  private static final int SHORTEST_WORD = 4;

  private static final Pattern WORD_BOUNDARY =
      Pattern.compile("(?<=\\P{L})|(?=\\P{L})|(?<=\\p{Ll})(?=\\p{Lu})");

  private final SheetReader sheet;
  private final Consumer<Warning> warnings;
  private final NearKeys written;
  private final Set<String> literals;
  private final Set<String> unmatched;
  private final Set<String> seen = new HashSet<>();
  private final Map<String, String> firstSpellings = new LinkedHashMap<>();
  private int warned;
  private int column;

  private ComparedTexts(Collection<String> texts, SheetReader sheet, Consumer<Warning> warnings) {
    this.sheet = sheet;
    this.warnings = warnings;
    this.written = new NearKeys(texts);
    this.literals = Set.copyOf(texts);
    this.unmatched = new LinkedHashSet<>(texts);
  }

  /** By name, the text inputs that a book's products or reductions compare. */
  static Map<String, ComparedTexts> of(Book book, SheetReader sheet, Consumer<Warning> warnings) {
    Map<String, Set<String>> compared = new HashMap<>();
    Stream.concat(
            book.uses().stream().flatMap(use -> use.node().descendants()),
            book.type().variants().stream()
                .flatMap(product -> product.formulas().stream())
                .flatMap(formula -> formula.definition().nodes()))
        .filter(Node.Operation.class::isInstance)
        .map(Node.Operation.class::cast)
        .filter(test -> test.operator() == Operator.EQUAL || test.operator() == Operator.NOT_EQUAL)
        .forEach(
            test -> {
              List<Node> sides = test.operands();
              note(book, sides.get(0), sides.get(1), compared);
              note(book, sides.get(1), sides.get(0), compared);
            });
    for (Book.Use use : book.uses()) {
      use.node().matches().forEach(match -> note(book, match.key(), match.wanted(), compared));
    }
    Map<String, ComparedTexts> watched = new HashMap<>();
    compared.forEach((name, texts) -> watched.put(name, new ComparedTexts(texts, sheet, warnings)));
    return watched;
  }

  private static void note(Book book, Node side, Node other, Map<String, Set<String>> compared) {
    Node member = side instanceof Node.Dispatch mixed ? mixed.cases().get(0).body() : side;
    if (member instanceof Node.Call call
        && call.type() == Type.Simple.TEXT
        && book.type().variants().contains(call.formula().owner())) {
      Set<String> texts =
          compared.computeIfAbsent(call.formula().name(), n -> new LinkedHashSet<>());
      if (other instanceof Node.Text text) {
        texts.add(text.value());
      }
    }
  }

  /** {@code text} is the cell in this row and column. */
  void see(Row row, int column, String text) {
    boolean hasRoom = firstSpellings.size() < MOST_VALUES;
    if (warned == NearKeyWarnings.MOST || (!hasRoom && literals.isEmpty()) || seen.contains(text)) {
      return;
    } else if (literals.contains(text)) {
      seen.add(text);
      unmatched.remove(text);
      return;
    }
    this.column = column;
    String meant = written.nearMiss(text);
    if (meant == null && hasRoom) {
      meant = firstSpellings.putIfAbsent(NearKeys.fold(text), text);
    }
    if (hasRoom || meant != null) {
      seen.add(text);
    }
    if (meant != null) {
      unmatched.remove(meant);
      warn(
          "%s, row %s, column `%s` has \"%s\"; it nearly matches \"%s\""
              .formatted(sheet.name(), row.line(), sheet.header().get(column), text, meant));
    }
  }

  /** Once every row has been seen: warns of each text of a formula that seems to be mistyped. */
  void warnOfUnmatched() {
    for (String literal : unmatched) {
      firstSpellings.values().stream()
          .filter(cell -> warned < NearKeyWarnings.MOST && isMistyped(literal, cell))
          .findFirst()
          .ifPresent(
              cell ->
                  warn(
                      "%s has no row whose `%s` is \"%s\"; it nearly matches \"%s\""
                          .formatted(sheet.name(), sheet.header().get(column), literal, cell)));
    }
    unmatched.clear();
  }

  /** Whether two texts differ by one typing error in a word, unlike "Plan A" and "Plan B". */
  private static boolean isMistyped(String literal, String cell) {
    String[] typed = WORD_BOUNDARY.split(literal, -1);
    String[] meant = WORD_BOUNDARY.split(cell, -1);
    if (typed.length != meant.length) {
      return false;
    }
    int[] differing =
        IntStream.range(0, typed.length)
            .filter(k -> !typed[k].equalsIgnoreCase(meant[k]))
            .toArray();
    return differing.length == 1
        && meant[differing[0]].length() >= SHORTEST_WORD
        && Spelling.areOneErrorApart(typed[differing[0]], meant[differing[0]]);
  }

  private void warn(String message) {
    warned++;
    warnings.accept(
        new Warning(
            WarningKind.MISSPELT_KEY,
            message.replaceAll("\\p{Cntrl}", " "),
            "text must match exactly; write them alike, or declare the input an enum"));
  }
}
