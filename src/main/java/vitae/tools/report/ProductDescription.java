package vitae.tools.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Name;
import vitae.syntax.StatementLocator;

/** The parts of the note that say what the product is: inputs, bases, schedules and formulas. */
final class ProductDescription {
  private enum Part {
    INPUTS,
    BASES,
    SCHEDULES,
    FORMULAS
  }

  private final Program program;
  private final StatementLocator locator;
  private final ReportContents contents;
  private final SpecimenPolicy specimen;
  private final DeclarationRenderer renderer = new DeclarationRenderer();

  ProductDescription(
      Program program, StatementLocator locator, ReportContents contents, SpecimenPolicy specimen) {
    this.locator = locator;
    this.program = program;
    this.contents = contents;
    this.specimen = specimen;
  }

  private Part part(ReportContents.Item item) {
    Type type = item.formula().type();
    if (contents.isInput(item)) {
      return Part.INPUTS;
    } else if (item.first() instanceof Decl.Schedule || item.first() instanceof Decl.Table) {
      return Part.SCHEDULES;
    }
    return type == Type.Simple.BASIS
            || type == Type.Simple.MORTALITY
            || type == Type.Simple.FRACTIONAL
            || type instanceof Type.Decrements
            || type instanceof Type.States
            || (item.first() instanceof Decl.Formula clause && clause.rule())
        ? Part.BASES
        : Part.FORMULAS;
  }

  private List<ReportContents.Item> items(Part part) {
    return contents.items().stream().filter(item -> part(item) == part).toList();
  }

  private String show(List<ReportContents.Item> items) {
    return Html.each(items, item -> renderer.show(item, specimen.value(item)));
  }

  /** {@code values} are those of the policy, in the order of the product's inputs. */
  String inputs(List<Column> values) {
    Product product = program.scope();
    List<String> rows = new ArrayList<>();
    for (int k = 0; k < values.size(); k++) {
      Product.Input input = product.inputs().get(k);
      Formula formula = input.formula();
      Decl.Input decl = (Decl.Input) Objects.requireNonNull(locator.statementAt(formula.span()));
      Typesetter typesetter =
          new Typesetter(
              renderer.meanings(
                  Stream.concat(Stream.of(formula), input.limits().stream()).toList()));
      String range =
          formula.type() instanceof Type.Choice choice && input.set() == null
              ? Html.escape(String.join(", ", choice.values()))
              : decl.domain() == null
                  ? ""
                  : new KeywordTypesetter(typesetter).domain(decl.domain(), 12).math();
      rows.add(
          Html.row(
              Html.text("code", formula.name()) + Html.prose(formula.doc()),
              Html.escape(formula.statedType().toString()),
              range,
              decl.fallback() == null ? "" : typesetter.set(decl.fallback(), 0).math(),
              Html.element("b", ResultTables.single(values.get(k)))));
    }
    String conditions = Html.each(product.requirements(), this::requirement);
    String choices =
        Html.each(
            contents.ownStatements(),
            decl -> decl instanceof Decl.Enumeration choice ? enumeration(choice) : "");
    return Html.table("facts", List.of("Input", "Type", "Range", "Default", "This policy"), rows)
        + choices
        + (conditions.isEmpty() ? "" : "<h3>Conditions on every policy</h3>" + conditions);
  }

  private static String enumeration(Decl.Enumeration choice) {
    List<String> values = choice.values().stream().map(Name::text).toList();
    return Html.prose(
        "A `%s` is one of `%s`. %s"
            .formatted(choice.name(), String.join("`, `", values), choice.head().doc()));
  }

  private String requirement(Product.Requirement requirement) {
    Span span = requirement.condition().span();
    Decl.Require decl = (Decl.Require) Objects.requireNonNull(locator.statementAt(span));
    Meanings meanings = renderer.meanings(List.of(requirement.condition()));
    return DeclarationRenderer.entry(
        span,
        Html.prose(
            StatementDocs.above(decl.span())
                + "\n\n"
                + Objects.requireNonNullElse(decl.message(), "")),
        DeclarationRenderer.line(
            new Typesetter(meanings).set(decl.condition(), DeclarationRenderer.ROOM)),
        "condition",
        meanings);
  }

  String bases() {
    List<ReportContents.Item> items = new ArrayList<>(items(Part.BASES));
    items.sort(Comparator.comparing(item -> item.formula().type() != Type.Simple.BASIS));
    return StatementDocs.of(contents.ownStatements(), Decl.Using.class) + show(items);
  }

  String schedules() {
    return show(items(Part.SCHEDULES));
  }

  /** The product's own formulas come first, and then the others by where they are written. */
  String formulas() {
    Map<String, List<ReportContents.Item>> groups = new LinkedHashMap<>();
    groups.put("", new ArrayList<>());
    for (ReportContents.Item item : items(Part.FORMULAS)) {
      groups.computeIfAbsent(heading(item), heading -> new ArrayList<>()).add(item);
    }
    // An output that is another policy's series has a timeline that no statement declares.
    List<Timeline> timelines =
        program.scope().timelines().stream()
            .filter(timeline -> locator.statementAt(timeline.span()) instanceof Decl.Timeline)
            .toList();
    StringBuilder out = new StringBuilder(Html.each(timelines, this::timeline));
    groups.forEach(
        (heading, items) -> {
          items.sort(Comparator.comparingInt(item -> item.formula().span().start()));
          if (!heading.isEmpty()) {
            Decl.Product home = items.get(0).home();
            out.append(Html.element("h3", Html.inline(heading)))
                .append(home == null ? "" : Html.prose(home.head().doc()));
          }
          out.append(show(items));
        });
    return out + books();
  }

  /** The books that the formulas run over, with the file that each was read from. */
  private String books() {
    Set<Formula> needed = Reachable.from(program.scope().formulas());
    List<String> rows = new ArrayList<>();
    for (Book book : program.books()) {
      if (book.uses().stream().anyMatch(use -> needed.contains(use.formula()))) {
        Path file = book.file().path();
        rows.add(
            Html.row(
                Html.text("code", book.name()) + Html.prose(book.doc()),
                Html.inline(products(book)),
                file == null ? "" : Html.escape(String.valueOf(file.getFileName()))));
      }
    }
    return rows.isEmpty()
        ? ""
        : "<h3>Books</h3>" + Html.table("facts", List.of("Book", "Policies", "File"), rows);
  }

  private static String products(Book book) {
    return book.cases().isEmpty()
        ? "`" + book.type().product().name() + "`"
        : book.cases().stream()
            .map(
                one ->
                    "`%s` where `%s` is %s"
                        .formatted(
                            one.product().name(),
                            book.column(),
                            Objects.requireNonNullElse(one.value(), "anything else")))
            .collect(Collectors.joining("; "));
  }

  /** An import is named by its path from the importing file, which may climb with {@code ..}. */
  private static String fileName(Span span) {
    String name = span.source().name();
    return name.contains("..") ? Path.of(name).normalize().toString() : name;
  }

  private String heading(ReportContents.Item item) {
    Product scope = program.scope();
    Span span = item.formula().span();
    if (item.home() == null) {
      return contents.isInMainFile(span)
          ? scope.isFiles() ? "" : "Outside the product"
          : "From `" + fileName(span) + "`";
    }
    Name home = item.home().head().name();
    if (item.isOverridden()) {
      return "From `" + home.text() + "`: overridden, and used through `super`";
    }
    if (!item.formula().owner().equals(scope)) {
      return "From the product `" + home.text() + "`";
    }
    return item.home().equals(locator.productAt(scope.span()))
        ? ""
        : "Inherited from `" + home.text() + "`";
  }

  private String timeline(Timeline timeline) {
    Decl.Timeline decl =
        (Decl.Timeline) Objects.requireNonNull(locator.statementAt(timeline.span()));
    Meanings meanings =
        renderer.meanings(
            Stream.of(timeline.low(), timeline.high(), timeline.until())
                .filter(Objects::nonNull)
                .toList());
    Typesetter typesetter = new Typesetter(meanings);
    List<List<MathElement>> pieces = new ArrayList<>();
    pieces.add(
        List.of(
            MathElement.name(timeline.name()),
            MathElement.words(" runs from "),
            new KeywordTypesetter(typesetter).range(decl.range(), DeclarationRenderer.ROOM - 10),
            MathElement.words(decl.until() == null ? "" : ", ")));
    if (decl.until() != null) {
      pieces.add(List.of(MathElement.words("ending with the first step at which ")));
      pieces.add(List.of(typesetter.set(decl.until(), DeclarationRenderer.ROOM)));
    }
    return DeclarationRenderer.entry(
        timeline.span(),
        Html.prose(decl.head().doc()),
        DeclarationRenderer.line(MathElement.lines(pieces, DeclarationRenderer.ROOM)),
        "timeline",
        meanings);
  }

  /** A key to the symbols of the parts that have been written. */
  String notation() {
    Meanings none = new Meanings(List.of());
    NotationTypesetter symbols = new NotationTypesetter(new Typesetter(none), none);
    List<String> rows =
        renderer.notation().stream()
            .map(n -> Html.row(symbols.specimen(n).math(), Html.escape(n.meaning())))
            .toList();
    return rows.isEmpty()
        ? ""
        : Html.table("key", List.of("Symbol", "Meaning"), rows)
            + Html.remark(
                "A term stands under an angle, and an age in square brackets is an age at"
                    + " selection. A status under a bar lasts until its last part ends, or while"
                    + " the number beside the bar survive. A number over a life is its place in the"
                    + " order of deaths, and x|y is y after the death of x. Symbols are on the"
                    + " basis named below their formula, unless small print in brackets names"
                    + " another. It also names any growth and any approximate method.");
  }
}
