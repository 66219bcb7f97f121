package vitae.tools.report;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import vitae.life.LifeFunction;
import vitae.model.Formula;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.TypeName;

/** Shows each kind of declaration: its text, its mathematics, and where it is written. */
final class DeclarationRenderer {
  /** The width of a printed line, in ems of the formulas. */
  static final double ROOM = 49;

  private final Set<LifeFunction> notation = EnumSet.noneOf(LifeFunction.class);

  /** The actuarial functions shown so far. */
  Set<LifeFunction> notation() {
    return notation;
  }

  Meanings meanings(List<Formula> formulas) {
    Meanings meanings = new Meanings(formulas);
    notation.addAll(meanings.notation());
    return meanings;
  }

  /** {@code value} is markup for what it comes to in the policy, or empty. */
  String show(ReportContents.Item item, String value) {
    Formula formula = item.formula();
    Meanings meanings =
        meanings(
            item.first() instanceof Decl.Account
                ? formula.owner().formulas().stream()
                    .filter(f -> (f.name() + ".").startsWith(formula.name() + "."))
                    .toList()
                : List.of(formula));
    Typesetter typesetter = new Typesetter(meanings);
    String body =
        Html.each(
            item.statements(), decl -> ((Decl.Named) decl).accept(new Markup(formula, typesetter)));
    return entry(
        formula.span(),
        title(item) + Html.prose(formula.doc()),
        body + value,
        type(item),
        meanings);
  }

  /** Its type with any period, and with any scale if its figures are shown as they are written. */
  private static String type(ReportContents.Item item) {
    for (Decl decl : item.statements()) {
      if (!(decl instanceof Decl.Table) && ((Decl.Named) decl).type() instanceof TypeName.Per per) {
        return per.span().text();
      }
    }
    return item.formula().statedType().toString();
  }

  /** An equation shows its own name, and the rest need a title. */
  private static String title(ReportContents.Item item) {
    Decl decl = item.first();
    if (decl instanceof Decl.Input
        || (decl instanceof Decl.Formula formula
            && !isBlock(formula)
            && !(formula.body() instanceof Expr.MortalityFile))) {
      return "";
    }
    Formula formula = item.formula();
    List<String> parameters =
        formula.definition().parameters().stream().map(Formula.Parameter::name).toList();
    String keyword = decl.keyword();
    return Html.element(
        "h4",
        Html.escape(keyword.substring(0, 1).toUpperCase(Locale.ROOT) + keyword.substring(1) + " "),
        Html.text(
            "code",
            formula.name()
                + (parameters.isEmpty() ? "" : "(" + String.join(", ", parameters) + ")")));
  }

  /** The body of {@code basis name { ... }} and its kin has the place of the name. */
  private static boolean isBlock(Decl.Formula formula) {
    return formula.body().span().equals(formula.head().name().span());
  }

  /** One block of the note, closed by a line of small print. */
  static String entry(Span place, String lead, String body, String kind, Meanings meanings) {
    String source = place.source().name().replaceAll(".*[/\\\\]", "");
    String on = meanings.basis().isEmpty() ? "" : " · on " + meanings.basis();
    return Html.element(
        "div class=\"entry\"",
        lead,
        Html.element(
            "div class=\"beside\"",
            Html.element("div", body),
            Html.text("p class=\"place\"", kind + on + " · " + source + ":" + place.line())));
  }

  static String line(MathElement element) {
    return Html.element("div class=\"formula\"", element.math());
  }

  /** The markup of one statement that defines a formula. */
  private record Markup(Formula formula, Typesetter typesetter)
      implements Decl.NamedVisitor<String> {
    @Override
    public String visitFormula(Decl.Formula decl) {
      return decl.body() instanceof Expr.MortalityFile from
          ? DataSamples.describe(from.file(), formula)
          : clause(decl, new KeywordTypesetter(typesetter));
    }

    @Override
    public String visitInput(Decl.Input decl) {
      MathElement name = MathElement.name(formula.name());
      return decl.fallback() == null
          ? asWritten(decl)
          : line(new KeywordTypesetter(typesetter).equation(name, decl.fallback(), ROOM))
              + Html.remark("An input; this is its default.");
    }

    @Override
    public String visitSchedule(Decl.Schedule decl) {
      return schedule(decl, typesetter) + DataSamples.ofRows(formula);
    }

    @Override
    public String visitTable(Decl.Table decl) {
      return DataSamples.describe(decl.file(), formula);
    }

    @Override
    public String visitAccount(Decl.Account decl) {
      return account(decl, typesetter);
    }

    @Override
    public String visitRequired(Decl.Required decl) {
      return asWritten(decl);
    }

    @Override
    public String visitEnumeration(Decl.Enumeration decl) {
      return asWritten(decl);
    }

    @Override
    public String visitTimeline(Decl.Timeline decl) {
      return asWritten(decl);
    }

    @Override
    public String visitBook(Decl.Book decl) {
      return asWritten(decl);
    }

    @Override
    public String visitProduct(Decl.Product decl) {
      return asWritten(decl);
    }

    @Override
    public String visitBroken(Decl.Broken decl) {
      return asWritten(decl);
    }
  }

  private static String asWritten(Decl decl) {
    return Html.text("pre", decl.span().text());
  }

  private static String clause(Decl.Formula clause, KeywordTypesetter keywords) {
    Expr body = clause.body();
    if (!isBlock(clause)) {
      return line(keywords.equation(keywords.head(clause.name(), clause.params()), body, ROOM));
    } else if (body instanceof Expr.BasisBlock block) {
      return fields(block.fields(), keywords);
    } else if (body instanceof Expr.MortalityBlock block) {
      return fields(block.fields(), keywords)
          + (block.closed() ? Html.remark("Closed: q is 1 at the age after the last.") : "");
    } else if (body instanceof Expr.DecrementsBlock block) {
      return fields(block.fields(), keywords);
    } else if (body instanceof Expr.StatesBlock block) {
      return Html.each(block.transitions(), move -> transition(move, keywords))
          + Html.remark("Each is the force of that transition.");
    }
    return asWritten(clause);
  }

  private static String transition(Expr.Transition move, KeywordTypesetter keywords) {
    Expr.Field force = move.force();
    MathElement head =
        MathElement.row(
            MathElement.name(move.origin().text()),
            MathElement.operator("→"),
            keywords.head(force.name().text(), force.params()));
    return Html.prose(StatementDocs.above(force.span()))
        + line(keywords.equation(head, force.value(), ROOM));
  }

  private static String fields(List<Expr.Field> fields, KeywordTypesetter keywords) {
    return Html.each(
        fields,
        field -> Html.prose(StatementDocs.above(field.span())) + line(keywords.field(field, ROOM)));
  }

  private static String schedule(Decl.Schedule schedule, Typesetter typesetter) {
    List<String> headings = new ArrayList<>();
    for (var p : schedule.params()) {
      headings.add(Html.name(p.name() == null ? p.span().text() : p.name().text()));
    }
    headings.add(Html.name(schedule.name()));
    List<String> rows = new ArrayList<>();
    for (Decl.Row row : schedule.rows()) {
      List<String> cells = new ArrayList<>();
      row.keys().forEach(key -> cells.add(Html.escape(key(key))));
      cells.add(
          row.value() instanceof Expr.Numeral figure
              ? figure.span().text().replace('_', ',')
              : typesetter.set(row.value(), ROOM / 2).math());
      rows.add(Html.row(cells));
    }
    return Html.table("figures", headings, rows)
        + (schedule.interpolate() ? Html.remark("Linear between the rows.") : "")
        + (schedule.discrete() ? Html.remark("Other keys have no value.") : "");
  }

  private static String key(Decl.Key key) {
    String low = key.low() == null ? "" : key.low().span().text();
    String high = key.high() == null ? "" : key.high().span().text();
    if (key.excludesHigh()) {
      return (low.isEmpty() ? "" : low + " to ") + "under " + high;
    } else if (low.isEmpty()) {
      return high.isEmpty() ? "any" : "up to " + high;
    }
    return high.isEmpty() ? low + " onwards" : low.equals(high) ? low : low + " to " + high;
  }

  private static String account(Decl.Account account, Typesetter typesetter) {
    String t = account.timeline().text();
    String name = account.name();
    MathElement opening =
        account.opening() == null
            ? MathElement.number("0")
            : typesetter.set(account.opening(), ROOM - 16);
    List<String> rows = new ArrayList<>();
    rows.add(Html.row("opening", "before the first " + Html.escape(t), line(opening)));
    for (Decl.Step step : account.steps()) {
      rows.add(
          Html.row(
              step.credit() ? "+\u00A0credit" : "−\u00A0charge",
              Html.name(step.head().name().text()),
              Html.prose(step.head().doc()) + line(typesetter.set(step.amount(), ROOM - 16))));
    }
    return Html.table("steps", List.of("Step", "Name", "Amount"), rows)
        + Html.remark(
            "The steps are taken in order for each `%s`, and `balance` is the balance just before the step. `%s(%s)` is the closing balance."
                .formatted(t, name, t));
  }
}
