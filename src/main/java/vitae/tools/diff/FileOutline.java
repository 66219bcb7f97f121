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
        String name = named.name();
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
        FileOutline part = named.accept(new Outliner());
        String sequence =
            decl instanceof Decl.Input
                ? "the inputs"
                : decl instanceof Decl.Formula ? "the clauses of " + name : "";
        parts.put(key, new FileOutline(name, part.text, part.meaning, part.members, sequence));
      } else if (!(decl instanceof Decl.Test)) {
        String keyword = decl.keyword();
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

  /** Splits a block into members that are compared one by one. Anything else is compared whole. */
  private static final class Outliner implements Decl.NamedVisitor<FileOutline> {
    @Override
    public FileOutline visitProduct(Decl.Product decl) {
      return block(
          decl, decl.name() + NormalisedSyntax.of(decl.parent()), statements(decl.members(), ""));
    }

    @Override
    public FileOutline visitSchedule(Decl.Schedule decl) {
      Map<String, FileOutline> rows = new LinkedHashMap<>();
      for (Decl.Row row : decl.rows()) {
        String label =
            row.keys().stream()
                .map(key -> key.span().text())
                .collect(Collectors.joining(", ", "[", "]"));
        rows.put(NormalisedSyntax.of(row.keys()), leaf(label, row.span().text(), row));
      }
      return block(
          decl,
          NormalisedSyntax.of(Arrays.asList(decl.params(), decl.type(), decl.interpolate())),
          rows);
    }

    @Override
    public FileOutline visitAccount(Decl.Account decl) {
      Map<String, FileOutline> steps = new LinkedHashMap<>();
      Expr opening = decl.opening();
      if (opening != null) {
        steps.put("opening", leaf("opening", "opening = " + opening.span().text(), opening));
      }
      for (Decl.Step step : decl.steps()) {
        String name = step.head().name().text();
        steps.put("step " + name, leaf(name, step.span().text(), step));
      }
      return block(decl, NormalisedSyntax.of(decl.timeline()), steps);
    }

    @Override
    public FileOutline visitFormula(Decl.Formula decl) {
      if (!(decl.body() instanceof Expr.BasisBlock basis)
          || !(basis.base() == null || basis.base() instanceof Expr.Ref)
          || !decl.span().text().endsWith("}")) {
        return whole(decl);
      }
      Map<String, FileOutline> fields = new LinkedHashMap<>();
      for (Expr.Field field : basis.fields()) {
        fields.put(field.name().text(), leaf(field.name().text(), field.span().text(), field));
      }
      return fields.size() < basis.fields().size()
          ? whole(decl)
          : block(decl, NormalisedSyntax.of(Arrays.asList(decl.params(), basis.base())), fields);
    }

    @Override
    public FileOutline visitRequired(Decl.Required decl) {
      return whole(decl);
    }

    @Override
    public FileOutline visitInput(Decl.Input decl) {
      return whole(decl);
    }

    @Override
    public FileOutline visitEnumeration(Decl.Enumeration decl) {
      return whole(decl);
    }

    @Override
    public FileOutline visitTable(Decl.Table decl) {
      return whole(decl);
    }

    @Override
    public FileOutline visitBook(Decl.Book decl) {
      return whole(decl);
    }

    @Override
    public FileOutline visitTimeline(Decl.Timeline decl) {
      return whole(decl);
    }

    @Override
    public FileOutline visitBroken(Decl.Broken decl) {
      return whole(decl);
    }

    private static FileOutline whole(Decl.Named decl) {
      return leaf(decl.name(), text(decl), decl);
    }

    private static FileOutline block(
        Decl.Named decl, String meaning, Map<String, FileOutline> members) {
      String heading = text(decl).replaceAll("#[^\n]*", "").split("\\{", 2)[0].strip();
      return new FileOutline(decl.name(), heading, meaning, members);
    }

    private static String text(Decl.Named decl) {
      return (decl.head().override() ? "override " : "") + decl.span().text();
    }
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
