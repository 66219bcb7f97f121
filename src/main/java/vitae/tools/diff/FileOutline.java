package vitae.tools.diff;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Param;
import vitae.syntax.Parsed;

/**
 * A file as parts that can change one by one. A block has its {@code members}, and its text is then
 * its heading; anything else has none.
 *
 * @param label how it is named to a user
 * @param sequence names the statements among which its position may matter: the inputs, or the
 *     clauses of its formula; otherwise empty
 */
record FileOutline(
    String label,
    String text,
    String meaning,
    @Nullable Map<String, FileOutline> members,
    String sequence) {
  /** The key of the product that is compared, which is matched whatever its name. */
  static final String CHOSEN = "the product";

  FileOutline(
      String label, String text, String meaning, @Nullable Map<String, FileOutline> members) {
    this(label, text, meaning, members, "");
  }

  /** Tests say nothing of what a product means, and are left out. */
  static FileOutline of(Parsed file, String chosen) {
    return new FileOutline("", "", "", statements(file.declarations(), chosen));
  }

  private static Map<String, FileOutline> statements(List<Decl> declarations, String chosen) {
    Map<String, FileOutline> parts = new LinkedHashMap<>();
    for (Decl decl : declarations) {
      if (decl instanceof Decl.Named named) {
        String name = named.head().name().text();
        String points =
            decl instanceof Decl.Formula f && f.params().stream().anyMatch(p -> p.point() != null)
                ? NormalisedSyntax.of(f.params().stream().map(Param::point).toList())
                : "";
        String key =
            decl instanceof Decl.Product && name.equals(chosen)
                ? CHOSEN
                : (decl instanceof Decl.Enumeration ? "enum " : "name ") + name + points;
        // Clauses for `1` and for `1.0` may stand side by side.
        while (parts.containsKey(key)) {
          key += "'";
        }
        FileOutline part = named(named);
        String sequence =
            decl instanceof Decl.Input
                ? "the inputs"
                : decl instanceof Decl.Formula ? "the clauses of " + name : "";
        parts.put(key, new FileOutline(name, part.text, part.meaning, part.members, sequence));
      } else if (!(decl instanceof Decl.Test)) {
        String keyword = decl.span().text().split("[^a-z]", 2)[0];
        String key =
            decl instanceof Decl.Using || decl instanceof Decl.Output
                ? keyword
                : NormalisedSyntax.of(decl);
        parts.put(
            parts.containsKey(key) ? NormalisedSyntax.of(decl) : key,
            leaf(keyword, decl.span().text(), decl));
      }
    }
    return parts;
  }

  private static FileOutline leaf(String label, String text, Object syntax) {
    return new FileOutline(label, text, NormalisedSyntax.of(syntax), null);
  }

  private static FileOutline named(Decl.Named decl) {
    String name = decl.head().name().text();
    String text = (decl.head().override() ? "override " : "") + decl.span().text();
    String heading = text.replaceAll("#[^\n]*", "").split("\\{", 2)[0].strip();
    Map<String, FileOutline> members = new LinkedHashMap<>();
    if (decl instanceof Decl.Product product) {
      return new FileOutline(
          name,
          heading,
          name + NormalisedSyntax.of(product.parent()),
          statements(product.members(), ""));
    }
    if (decl instanceof Decl.Schedule schedule) {
      schedule
          .rows()
          .forEach(
              row ->
                  members.put(
                      NormalisedSyntax.of(row.keys()),
                      leaf(
                          row.keys().stream()
                              .map(key -> key.span().text())
                              .collect(Collectors.joining(", ", "[", "]")),
                          row.span().text(),
                          row)));
      return new FileOutline(
          name,
          heading,
          NormalisedSyntax.of(
              Arrays.asList(schedule.params(), schedule.type(), schedule.interpolate())),
          members);
    }
    if (decl instanceof Decl.Account account) {
      if (account.opening() != null) {
        members.put(
            "opening",
            leaf("opening", "opening = " + account.opening().span().text(), account.opening()));
      }
      account
          .steps()
          .forEach(
              step ->
                  members.put(
                      "step " + step.head().name().text(),
                      leaf(step.head().name().text(), step.span().text(), step)));
      return new FileOutline(name, heading, NormalisedSyntax.of(account.timeline()), members);
    }
    if (decl instanceof Decl.Formula formula
        && formula.body() instanceof Expr.BasisBlock basis
        && (basis.base() == null || basis.base() instanceof Expr.Ref)
        && text.endsWith("}")
        && basis.fields().stream().map(field -> field.name().text()).distinct().count()
            == basis.fields().size()) {
      basis
          .fields()
          .forEach(
              field ->
                  members.put(
                      field.name().text(), leaf(field.name().text(), field.span().text(), field)));
      return new FileOutline(
          name,
          heading,
          NormalisedSyntax.of(Arrays.asList(formula.params(), basis.base())),
          members);
    }
    return leaf(name, text, decl);
  }

  /**
   * Whether its members can be compared one by one with another's. The order of an account's steps
   * is part of its meaning.
   */
  boolean isLike(FileOutline other) {
    return members != null
        && other.members != null
        && keyword().equals(other.keyword())
        && (!keyword().equals("account") || steps().equals(other.steps()));
  }

  private String keyword() {
    return text.replaceFirst("^override\\s+", "").split("[\\s=:(]", 2)[0];
  }

  private List<String> steps() {
    return requireNonNull(members).keySet().stream()
        .filter(key -> key.startsWith("step "))
        .toList();
  }

  /** The keys of the members of each sequence, in the order in which they are written. */
  Map<String, List<String>> sequences() {
    Map<String, List<String>> sequences = new LinkedHashMap<>();
    requireNonNull(members)
        .forEach(
            (key, member) ->
                sequences.computeIfAbsent(member.sequence, name -> new ArrayList<>()).add(key));
    sequences.remove("");
    return sequences;
  }

  /** As source text. */
  String whole() {
    return members == null
        ? text
        : block(text, members.values().stream().map(FileOutline::whole).toList());
  }

  /**
   * A row that starts with a minus must not be taken to carry on the one before, so each ends in a
   * semicolon.
   */
  static String block(String heading, List<String> members) {
    String body = members.stream().map(member -> member + ";\n").collect(Collectors.joining());
    return heading.isEmpty() ? body : heading + " {\n" + body + "}";
  }
}
