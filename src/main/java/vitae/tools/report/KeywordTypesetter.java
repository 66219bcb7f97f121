package vitae.tools.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import vitae.syntax.Expr;
import vitae.syntax.Param;
import vitae.tools.report.MathElement.Binding;

/** Typesets the expressions made with keywords: cases, sums, equations to solve and bases. */
final class KeywordTypesetter {
  private final Typesetter typesetter;

  KeywordTypesetter(Typesetter typesetter) {
    this.typesetter = typesetter;
  }

  MathElement on(Expr.On on, double room) {
    MathElement basis = typesetter.set(on.basis(), room - 3).within(Binding.ATOM);
    return phrase(
        room,
        List.of(typesetter.set(on.body(), room - 2).within(Binding.FACTOR)),
        List.of(MathElement.words(" on "), basis));
  }

  MathElement otherwise(Expr.Binary choice, double room) {
    return phrase(
        room,
        List.of(typesetter.set(choice.left(), room)),
        List.of(
            MathElement.words(" otherwise "),
            typesetter.set(choice.right(), room - 6).within(Binding.PRODUCT)));
  }

  MathElement with(Expr base, List<Expr.Field> changes, double room) {
    List<MathElement> fields = changes.stream().map(field -> field(field, room - 5)).toList();
    return phrase(
        room,
        List.of(typesetter.set(base, room).within(Binding.ATOM)),
        List.of(MathElement.words(" with "), MathElement.list(fields, room - 5).between("{", "}")));
  }

  private static MathElement phrase(double room, List<MathElement> start, List<MathElement> end) {
    return MathElement.lines(List.of(start, end), room).as(Binding.PHRASE);
  }

  MathElement cases(Expr.If first, double room) {
    List<Expr> values = new ArrayList<>();
    List<Expr> tests = new ArrayList<>();
    Expr rest = first;
    while (rest instanceof Expr.If choice) {
      values.add(choice.yes());
      tests.add(choice.condition());
      rest = choice.no();
    }
    values.add(rest);
    List<MathElement> elements =
        values.stream().map(value -> typesetter.set(value, room - 2)).toList();
    double spare = room - 7 - elements.stream().mapToDouble(MathElement::width).max().orElse(0);
    List<MathElement> conditions = new ArrayList<>();
    for (Expr test : tests) {
      MathElement condition =
          typesetter.set(test, spare > 22 ? spare : room - 7).within(Binding.LIFE);
      conditions.add(
          MathElement.row(MathElement.words(conditions.isEmpty() ? "if " : "else if "), condition));
    }
    conditions.add(MathElement.words("otherwise"));
    double left = room - 2 - conditions.stream().mapToDouble(MathElement::width).max().orElse(0);
    boolean beside = elements.stream().allMatch(element -> element.width() <= left);
    List<List<MathElement>> rows = new ArrayList<>();
    for (int k = 0; k < elements.size(); k++) {
      MathElement value = elements.get(k);
      MathElement condition = conditions.get(k);
      List<List<MathElement>> pieces =
          List.of(List.of(value, MathElement.words(",")), List.of(condition.styled("indent")));
      rows.add(beside ? List.of(value, condition) : List.of(MathElement.lines(pieces, room - 3)));
    }
    return MathElement.grid(rows).styled("cases").between("{", "").as(Binding.PHRASE);
  }

  MathElement loop(Expr.Loop loop, double room) {
    String function = loop.function().text();
    MathElement variable = MathElement.name(loop.variable().text());
    Expr.Range range = loop.domain() instanceof Expr.Range ends ? ends : null;

    MathElement low = range == null ? MathElement.NONE : typesetter.unbroken(range.low());
    MathElement high = range == null ? MathElement.NONE : typesetter.unbroken(range.high());
    MathElement filter = loop.filter() == null ? null : typesetter.set(loop.filter(), room - 7);
    if (function.equals("integral") && filter == null) {
      MathElement sign = MathElement.scripts(MathElement.operator("∫"), low, high);
      MathElement body = typesetter.set(loop.body(), room - sign.width() - 4);
      return MathElement.row(sign, body.within(Binding.PRODUCT), MathElement.words(" d"), variable)
          .high()
          .as(Binding.PREFIX);
    }
    boolean large = function.equals("sum") || function.equals("prod");
    boolean hasLimits = large && range != null && !range.excludesHigh();
    MathElement below =
        loop.domain() == null
            ? variable
            : hasLimits
                ? MathElement.row(variable, MathElement.tight("="), low)
                : membership(variable, false, loop.domain(), room);
    MathElement above = hasLimits ? high : MathElement.NONE;
    if (filter != null) {
      below =
          MathElement.of("mtable", Math.max(below.width(), filter.width()), stack(below, filter));
    }
    MathElement sign =
        large
            ? MathElement.operator(function.equals("sum") ? "∑" : "∏")
            : MathElement.name(function);
    double width = Math.max(sign.width(), 0.75 * Math.max(below.width(), high.width()));
    MathElement operator =
        large
            ? MathElement.of("munderover", width, List.of(sign, below, above))
            : MathElement.of("munder", width, List.of(sign, below));
    MathElement body = typesetter.set(loop.body(), room - width - 3);
    return MathElement.row(operator, large ? body.within(Binding.PREFIX) : body.between("(", ")"))
        .high()
        .as(large ? Binding.PREFIX : Binding.FACTOR);
  }

  private static List<MathElement> stack(MathElement... lines) {
    return Stream.of(lines)
        .map(
            line ->
                MathElement.of(
                    "mtr", 0, List.of(MathElement.of("mtd class=\"limit\"", 0, List.of(line)))))
        .toList();
  }

  /** {@code x ∈ {1, 2}}, or for a range {@code 1 ≤ x ≤ 2}. */
  MathElement membership(MathElement value, boolean negated, Expr.Domain domain, double room) {
    if (!(domain instanceof Expr.Range range)) {
      return MathElement.row(
              value,
              MathElement.operator(negated ? "∉" : "∈"),
              domain(domain, room - value.width() - 2))
          .as(Binding.COMPARISON);
    }
    MathElement within =
        MathElement.row(
            typesetter.unbroken(range.low()).within(Binding.SUM),
            MathElement.operator("≤"),
            value,
            MathElement.operator(range.excludesHigh() ? "<" : "≤"),
            typesetter.unbroken(range.high()).within(Binding.SUM));
    return negated
        ? MathElement.row(MathElement.words("not "), within.between("(", ")")).as(Binding.NOT)
        : within.as(Binding.COMPARISON);
  }

  MathElement domain(Expr.Domain domain, double room) {
    if (domain instanceof Expr.Listed set) {
      return MathElement.list(set.elements().stream().map(typesetter::unbroken).toList(), room)
          .between("{", "}");
    }
    if (domain instanceof Expr.Computed computed) {
      return typesetter.set(computed.set(), room);
    }
    return domain instanceof Expr.NamedSet values
        ? MathElement.name(values.name().span().text())
        : range((Expr.Range) domain, room);
  }

  MathElement solve(Expr.Solve solve, double room) {
    List<MathElement> start = new ArrayList<>();
    start.add(MathElement.words(solve.least() ? "the least " : "the "));
    start.add(MathElement.name(solve.unknown().text()));
    if (solve.range() != null) {
      start.add(MathElement.words(" from "));
      start.add(range(solve.range(), room - 12));
    }
    start.add(MathElement.words(" such that "));
    return phrase(room, start, List.of(typesetter.set(solve.condition(), room)));
  }

  MathElement range(Expr.Range range, double room) {
    MathElement low = typesetter.set(range.low(), room).within(Binding.SUM);
    MathElement high = typesetter.set(range.high(), room - 2).within(Binding.SUM);
    return MathElement.lines(List.of(List.of(low), List.of(MathElement.words(" to "), high)), room);
  }

  /** A line of a block, such as {@code q(x) = ...} or {@code ages = 0..99}. */
  MathElement field(Expr.Field field, double room) {
    MathElement head = head(field.name().text(), field.params());
    return field.upper() == null
        ? equation(head, field.value(), room)
        : MathElement.row(
            head,
            MathElement.operator("="),
            range(new Expr.Range(field.value(), field.upper(), false), room - head.width()));
  }

  /** A name and its parameters; a boundary clause shows its point. */
  MathElement head(String name, List<Param> params) {
    List<MathElement> shown = new ArrayList<>();
    for (Param param : params) {
      MathElement parameter =
          param.name() == null ? MathElement.NONE : MathElement.name(param.name().text());
      MathElement equals = param.name() == null ? MathElement.NONE : MathElement.operator("=");
      shown.add(
          param.point() == null
              ? parameter
              : MathElement.row(parameter, equals, typesetter.unbroken(param.point())));
    }
    return shown.isEmpty()
        ? MathElement.name(name)
        : MathElement.row(
            MathElement.name(name),
            MathElement.list(shown, DeclarationRenderer.ROOM - 4 - MathElement.name(name).width())
                .between("(", ")"));
  }

  /** The body stands beside the head if it fits there unbroken, and else below. */
  MathElement equation(MathElement head, Expr body, double room) {
    MathElement equals = MathElement.operator("=");
    double beside = room - head.width() - equals.width();
    boolean below = typesetter.unbroken(body).width() > beside;
    MathElement value = typesetter.set(body, below ? room - 2 : beside);
    if (value.binding().compareTo(Binding.OR) >= 0 && value.binding().compareTo(Binding.SUM) < 0) {
      value = value.between("(", ")");
    }
    return below
        ? MathElement.grid(
            List.of(List.of(MathElement.row(head, equals)), List.of(value.styled("indent"))))
        : MathElement.row(head, equals, value);
  }
}
