package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import vitae.check.model.Formula;
import vitae.check.model.Node;
import vitae.check.model.Type;

/** The sheet of a schedule: the ends of each key and the value, row by row. */
final class Schedules {
  /** Stands for an open end. */
  private static final double ENDLESS = 1e99;

  /** For each key, its lower and upper ends; for text, the text and whether any will do. */
  private record Laid(Range numbers, List<Range> lows, List<Range> highs, Range values) {}

  private final Translator translator;
  private final Attempts<List<Object>, Laid> sheets = new Attempts<>();

  Schedules(Translator translator) {
    this.translator = translator;
  }

  /** Whether every row's value can stand in a cell, as it cannot if it uses the keys. */
  static boolean isTabular(Node.Schedule schedule) {
    return Encoding.fitsCell(schedule.type())
        && schedule.rows().stream()
            .flatMap(row -> Uses.within(row.value()))
            .noneMatch(Node.Local.class::isInstance);
  }

  Value lookup(Node.Schedule schedule, Frame frame) {
    List<Term> keys = new ArrayList<>();
    schedule.keys().forEach(key -> keys.add(translator.shared(key, frame)));
    if (!isTabular(schedule) && schedule.interpolate()) {
      throw new Untranslatable("it interpolates between formulas of its keys");
    }
    Laid laid = lay(schedule, frame);
    for (int k = 0; k < keys.size(); k++) {
      keys.set(k, comparable(schedule.keys().get(k).type(), keys.get(k), frame));
    }
    Supplier<String> label = () -> frame.label() + ": row";
    Term row = translator.book.shared(label, find(schedule, laid, keys));
    if (!isTabular(schedule)) {
      return byRow(schedule, frame, row, 0);
    }
    Term otherwise =
        schedule.interpolate() && !Terms.less(Terms.ZERO, row).is(1)
            ? between(schedule, laid, keys, label)
            : Terms.MISSING;
    return Terms.choose(Terms.less(Terms.ZERO, row), laid.values.at(row), otherwise);
  }

  private Value byRow(Node.Schedule schedule, Frame frame, Term row, int k) {
    return k == schedule.rows().size()
        ? Terms.MISSING
        : translator.choose(
            Terms.equal(row, Terms.number(k + 1)),
            schedule.span(),
            () -> translator.value(schedule.rows().get(k).value(), frame),
            () -> byRow(schedule, frame, row, k + 1));
  }

  /** An enum is compared as text, and a truth value as 0 or 1. */
  private Term comparable(Type type, Term key, Frame frame) {
    return type == Type.Simple.BOOLEAN
        ? translator.book.shared(frame::label, Terms.choose(key, Terms.ONE, Terms.ZERO))
        : key;
  }

  private static boolean isText(Type type) {
    return type == Type.Simple.TEXT || type instanceof Type.Choice;
  }

  /** A product of ranges that is 1 in the rows that meet some tests. */
  private static final class Filter {
    final StringBuilder template = new StringBuilder();
    final List<Term> operands = new ArrayList<>();
    IntPredicate holds = row -> true;

    Filter and(String text, IntPredicate test, Term... terms) {
      template.append(text).append('*');
      operands.addAll(List.of(terms));
      holds = holds.and(test);
      return this;
    }

    /** The greatest of the numbers in the rows that pass, or 0 if none does. */
    Term greatest(Range numbers, boolean reversed) {
      int count = numbers.cells.size();
      double value =
          IntStream.range(0, count)
              .filter(holds)
              .map(k -> reversed ? count - k : k + 1)
              .max()
              .orElse(0);
      List<Term> all = new ArrayList<>(operands);
      all.add(numbers);
      String weight = reversed ? "(" + (count + 1) + "-%s)" : "%s";
      return Terms.strict(
          "SUMPRODUCT(MAX(" + template + weight + "))", value, all.toArray(Term[]::new));
    }
  }

  private static Filter filter(Node.Schedule schedule, Laid laid, List<Term> keys, int count) {
    Filter filter = new Filter();
    for (int k = 0; k < count; k++) {
      Term key = keys.get(k);
      Range low = laid.lows.get(k);
      Range high = laid.highs.get(k);
      if (isText(schedule.keys().get(k).type())) {
        filter.and(
            "(EXACT(%s,%s)+%s>0)",
            row -> low.cells.get(row).value().equals(key.value()) || high.cells.get(row).isTrue(),
            low,
            key,
            high);
      } else {
        filter.and("(%s<=%s)", row -> Terms.atMost(low.cells.get(row), key).isTrue(), low, key);
        filter.and("(%s>=%s)", row -> Terms.atMost(key, high.cells.get(row)).isTrue(), high, key);
      }
    }
    return filter;
  }

  private static Term find(Node.Schedule schedule, Laid laid, List<Term> keys) {
    Term row = filter(schedule, laid, keys, keys.size()).greatest(laid.numbers, false);
    return row.isFixed() && !row.isError() ? Terms.number(row.number()) : row;
  }

  /** On the line between the last row below the last key and the first row above it. */
  private Term between(Node.Schedule schedule, Laid laid, List<Term> keys, Supplier<String> label) {
    int last = keys.size() - 1;
    Term x = keys.get(last);
    Range lows = laid.lows.get(last);
    Range highs = laid.highs.get(last);
    Term below =
        filter(schedule, laid, keys, last)
            .and("(%s<%s)", row -> lows.cells.get(row).number() < x.number(), lows, x)
            .greatest(laid.numbers, false);
    Term fromEnd =
        filter(schedule, laid, keys, last)
            .and("(%s>%s)", row -> lows.cells.get(row).number() > x.number(), lows, x)
            .greatest(laid.numbers, true);
    Term end = Terms.number(lows.cells.size() + 1);
    Term from = translator.book.keep(label, below);
    Term to = translator.book.keep(label, Terms.subtract(end, fromEnd));
    return Terms.provided(
        Terms.and(Terms.less(Terms.ZERO, from), Terms.less(to, end)),
        Terms.interpolate(
            x, highs.at(from), lows.at(to), laid.values.at(from), laid.values.at(to)));
  }

  /** Makes the sheet, if it is not there yet, and gives one of its columns. */
  Term show(Node.Schedule schedule, Frame frame) {
    return lay(schedule, frame).numbers;
  }

  private Laid lay(Node.Schedule schedule, Frame frame) {
    return sheets.get(List.of(frame.instance(), frame.formula()), () -> sheet(schedule, frame));
  }

  private Laid sheet(Node.Schedule schedule, Frame frame) {
    List<Term> contents =
        schedule.rows().stream()
            .map(
                row ->
                    isTabular(schedule)
                        ? translator.term(row.value(), frame)
                        : Terms.text(row.value().span().text()))
            .toList();
    String name = frame.formula().name();
    Sheet sheet = translator.book.sheet(name + frame.instance().suffix(), Sheet.Kind.TABLE);
    Sheet.Column numbers = sheet.column("row", "");
    List<Range> lows = new ArrayList<>();
    List<Range> highs = new ArrayList<>();
    for (Formula.Parameter parameter : frame.formula().definition().parameters()) {
      boolean text = isText(parameter.type());
      Sheet.Column low = sheet.column(parameter.name() + (text ? "" : " from"), "");
      Sheet.Column high =
          sheet.column(
              text ? "any " + parameter.name() : parameter.name() + " to",
              text ? "" : "1E+99 is an open end");
      for (Node.Row row : schedule.rows()) {
        put(parameter.type(), row.keys().get(lows.size()), low, high);
      }
      lows.add(low.range());
      highs.add(high.range());
    }
    Sheet.Column values = sheet.column(name, "");
    for (int k = 0; k < contents.size(); k++) {
      numbers.put(k, Terms.number(k + 1));
      values.put(k, contents.get(k)).typed(schedule.type());
    }
    return new Laid(numbers.range(), lows, highs, values.range());
  }

  private static void put(Type type, Node.Key key, Sheet.Column low, Sheet.Column high) {
    int row = low.cells.size();
    if (isText(type)) {
      String text = key.text();
      boolean any = type == Type.Simple.TEXT ? text == null : Double.isInfinite(key.low());
      low.put(row, any ? Terms.text("_") : Encoding.encode(type, text != null ? text : key.low()));
      high.put(row, any ? Terms.ONE : Terms.ZERO);
    } else {
      end(type, key.low(), low);
      end(type, key.high(), high);
    }
  }

  private static void end(Type type, double key, Sheet.Column column) {
    Type shown = type == Type.Simple.DATE && Double.isFinite(key) ? type : Type.NUMBER;
    column
        .put(
            column.cells.size(), Encoding.encode(shown, Math.max(-ENDLESS, Math.min(ENDLESS, key))))
        .typed(shown);
  }
}
