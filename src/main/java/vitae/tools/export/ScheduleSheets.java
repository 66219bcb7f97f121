package vitae.tools.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;

/** The sheet of a schedule: the ends of each key and the value, row by row. */
final class ScheduleSheets {
  /** Stands for an open end. */
  private static final double OPEN_END = 1e99;

  /**
   * For each key, its lower and upper ends; for text, the text and whether any will do. {@code
   * excluded} has, by key, a column that is 1 where the upper end is left out.
   */
  private record Columns(
      CellRange numbers,
      List<CellRange> lows,
      List<CellRange> highs,
      Map<Integer, CellRange> excluded,
      CellRange values) {}

  private final NodeTranslator translator;
  private final TranslationCache<List<Object>, Columns> sheets = new TranslationCache<>();

  ScheduleSheets(NodeTranslator translator) {
    this.translator = translator;
  }

  /** Whether every row's value can stand in a cell, as it cannot if it uses the keys. */
  static boolean isTabular(Node.Schedule schedule) {
    return schedule.type().isScalar()
        && schedule.rows().stream()
            .flatMap(row -> row.value().descendants())
            .noneMatch(Node.Local.class::isInstance);
  }

  TranslatedValue lookup(Node.Schedule schedule, TranslationFrame frame) {
    List<CellFormula> keys = new ArrayList<>();
    schedule.keys().forEach(key -> keys.add(translator.shared(key, frame)));
    if (!isTabular(schedule) && schedule.interpolate()) {
      throw new UntranslatableException("it interpolates between formulas of its keys");
    }
    Columns columns = columnsOf(schedule, frame);
    for (int k = 0; k < keys.size(); k++) {
      keys.set(k, comparable(schedule.keys().get(k).type(), keys.get(k), frame));
    }
    Caption label = frame.and(() -> ": row");
    CellFormula row = translator.workbook.shared(label, find(schedule, columns, keys));
    if (!isTabular(schedule)) {
      return byRow(schedule, frame, row, 0);
    }
    CellFormula otherwise =
        schedule.interpolate() && !row.positive().is(1)
            ? between(schedule, columns, keys, label)
            : CellFormulas.MISSING;
    return row.positive().choose(columns.values.at(row), otherwise);
  }

  private TranslatedValue byRow(
      Node.Schedule schedule, TranslationFrame frame, CellFormula row, int k) {
    return k == schedule.rows().size()
        ? CellFormulas.MISSING
        : translator.choose(
            row.equalTo(CellFormulas.number(k + 1)),
            schedule.span(),
            () -> translator.value(schedule.rows().get(k).value(), frame),
            () -> byRow(schedule, frame, row, k + 1));
  }

  /** An enum is compared as text, and a truth value as 0 or 1. */
  private CellFormula comparable(Type type, CellFormula key, TranslationFrame frame) {
    return type == Type.Simple.BOOLEAN ? translator.workbook.shared(frame, key.indicator()) : key;
  }

  private static boolean isText(Type type) {
    return type == Type.Simple.TEXT || type instanceof Type.Choice;
  }

  /** A product of ranges that is 1 in the rows that meet some tests. */
  private static final class Filter {
    final StringBuilder template = new StringBuilder();
    final List<CellFormula> operands = new ArrayList<>();
    IntPredicate holds = row -> true;

    Filter and(String text, IntPredicate test, CellFormula... terms) {
      template.append(text).append('*');
      operands.addAll(List.of(terms));
      holds = holds.and(test);
      return this;
    }

    /** The greatest of the numbers in the rows that pass, or 0 if none does. */
    CellFormula greatest(CellRange numbers, boolean reversed) {
      int count = numbers.cells.size();
      double value =
          IntStream.range(0, count)
              .filter(holds)
              .map(k -> reversed ? count - k : k + 1)
              .max()
              .orElse(0);
      List<CellFormula> all = new ArrayList<>(operands);
      all.add(numbers);
      String weight = reversed ? "(" + (count + 1) + "-%s)" : "%s";
      return CellFormulas.strict(
          "SUMPRODUCT(MAX(" + template + weight + "))", value, all.toArray(CellFormula[]::new));
    }
  }

  private static Filter filter(
      Node.Schedule schedule, Columns columns, List<CellFormula> keys, int count) {
    Filter filter = new Filter();
    for (int k = 0; k < count; k++) {
      CellFormula key = keys.get(k);
      CellRange low = columns.lows.get(k);
      CellRange high = columns.highs.get(k);
      if (isText(schedule.keys().get(k).type())) {
        filter.and(
            "(EXACT(%s,%s)+%s>0)",
            row -> low.cells.get(row).value().equals(key.value()) || high.cells.get(row).isTrue(),
            low,
            key,
            high);
      } else {
        filter.and("(%s<=%s)", row -> low.cells.get(row).atMost(key).isTrue(), low, key);
        filter.and("(%s>=%s)", row -> key.atMost(high.cells.get(row)).isTrue(), high, key);
        CellRange excluded = columns.excluded.get(k);
        if (excluded != null) {
          filter.and(
              "(1-%s*(%s<=%s))",
              row ->
                  excluded.cells.get(row).number() == 0
                      || !high.cells.get(row).atMost(key).isTrue(),
              excluded,
              high,
              key);
        }
      }
    }
    return filter;
  }

  private static CellFormula find(Node.Schedule schedule, Columns columns, List<CellFormula> keys) {
    CellFormula row = filter(schedule, columns, keys, keys.size()).greatest(columns.numbers, false);
    return row.isFixed() && !row.isError() ? CellFormulas.number(row.number()) : row;
  }

  /** On the line between the last row below the last key and the first row above it. */
  private CellFormula between(
      Node.Schedule schedule, Columns columns, List<CellFormula> keys, Caption label) {
    int last = keys.size() - 1;
    CellFormula x = keys.get(last);
    CellRange lows = columns.lows.get(last);
    CellRange highs = columns.highs.get(last);
    CellFormula below =
        filter(schedule, columns, keys, last)
            .and("(%s<%s)", row -> lows.cells.get(row).number() < x.number(), lows, x)
            .greatest(columns.numbers, false);
    CellFormula fromEnd =
        filter(schedule, columns, keys, last)
            .and("(%s>%s)", row -> lows.cells.get(row).number() > x.number(), lows, x)
            .greatest(columns.numbers, true);
    CellFormula end = CellFormulas.number(lows.cells.size() + 1);
    CellFormula from = translator.workbook.keep(label, below);
    CellFormula to = translator.workbook.keep(label, end.minus(fromEnd));
    return from.positive()
        .and(to.lessThan(end))
        .guard(
            CellFormulas.interpolate(
                x, highs.at(from), lows.at(to), columns.values.at(from), columns.values.at(to)));
  }

  /** Makes the sheet, if it is not there yet, and gives one of its columns. */
  CellFormula show(Node.Schedule schedule, TranslationFrame frame) {
    return columnsOf(schedule, frame).numbers;
  }

  private Columns columnsOf(Node.Schedule schedule, TranslationFrame frame) {
    return sheets.get(List.of(frame.instance(), frame.formula()), () -> sheet(schedule, frame));
  }

  private Columns sheet(Node.Schedule schedule, TranslationFrame frame) {
    List<CellFormula> contents =
        schedule.rows().stream()
            .map(
                row ->
                    isTabular(schedule)
                        ? translator.scalar(row.value(), frame)
                        : CellFormulas.text(row.value().span().text()))
            .toList();
    String name = frame.formula().name();
    SheetModel sheet =
        translator.workbook.sheet(name + frame.instance().suffix(), SheetModel.Kind.TABLE);
    SheetModel.Column numbers = sheet.column("row", "");
    List<CellRange> lows = new ArrayList<>();
    List<CellRange> highs = new ArrayList<>();
    Map<Integer, CellRange> excluded = new HashMap<>();
    for (Formula.Parameter parameter : frame.formula().definition().parameters()) {
      boolean text = isText(parameter.type());
      SheetModel.Column low = sheet.column(parameter.name() + (text ? "" : " from"), "");
      SheetModel.Column high =
          sheet.column(
              text ? "any " + parameter.name() : parameter.name() + " to",
              text ? "" : "1E+99 is an open end");
      for (Node.Row row : schedule.rows()) {
        put(parameter.type(), row.keys().get(lows.size()), low, high);
      }
      int position = lows.size();
      List<Node.Key> keys = schedule.rows().stream().map(row -> row.keys().get(position)).toList();
      if (keys.stream().anyMatch(Node.Key::excludesHigh)) {
        SheetModel.Column flags =
            sheet.column(parameter.name() + " to is left out", "1 for a band written with ..<");
        keys.forEach(key -> flags.add(key.excludesHigh() ? CellFormulas.ONE : CellFormulas.ZERO));
        excluded.put(position, flags.range());
      }
      lows.add(low.range());
      highs.add(high.range());
    }
    SheetModel.Column values = sheet.column(name, "");
    for (int k = 0; k < contents.size(); k++) {
      numbers.put(k, CellFormulas.number(k + 1));
      values.put(k, contents.get(k)).typed(schedule.type());
    }
    return new Columns(numbers.range(), lows, highs, excluded, values.range());
  }

  private static void put(Type type, Node.Key key, SheetModel.Column low, SheetModel.Column high) {
    int row = low.size();
    if (isText(type)) {
      String text = key.text();
      boolean any = type == Type.Simple.TEXT ? text == null : Double.isInfinite(key.low());
      low.put(
          row,
          any
              ? CellFormulas.text("_")
              : CellEncoding.encode(type, text != null ? text : key.low()));
      high.put(row, any ? CellFormulas.ONE : CellFormulas.ZERO);
    } else {
      end(type, key.low(), low);
      end(type, key.high(), high);
    }
  }

  private static void end(Type type, double key, SheetModel.Column column) {
    Type shown = type == Type.Simple.DATE && Double.isFinite(key) ? type : Type.NUMBER;
    column
        .add(CellEncoding.encode(shown, Math.max(-OPEN_END, Math.min(OPEN_END, key))))
        .typed(shown);
  }
}
