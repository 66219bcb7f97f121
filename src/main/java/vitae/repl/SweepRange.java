package vitae.repl;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.book.SteppedRange;
import vitae.data.DataException;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.syntax.TextSplitter;

/**
 * The values after {@code in}: {@code 20..60}, {@code 3%..6% step 0.5%} or {@code M, F}.
 *
 * @param texts each value as an expression
 * @param column the values, named after their variable
 */
record SweepRange(List<String> texts, Column column) {
  private static final int MOST_VALUES = 2000;

  /** A longer range of whole numbers gets a coarser step, unless it counts time. */
  private static final int MOST_UNIT_STEPS = 150;

  /** {@code type} is that of the variable, if it has one. */
  static SweepRange of(
      String variable,
      @Nullable Type type,
      String text,
      Function<List<String>, List<Column>> evaluate) {
    List<String> parts = SteppedRange.parse(text).orElse(null);
    if (parts == null) {
      List<String> items = TextSplitter.list(text);
      return type == null || type instanceof Type.Quantity
          ? numbers(variable, type, evaluate.apply(items))
          : new SweepRange(items, new Column(variable, Type.Simple.TEXT, List.copyOf(items)));
    }
    Column given = numbers(variable, type, evaluate.apply(parts)).column();
    List<Object> figures = given.cells();
    SteppedRange range = SteppedRange.of(text, (Double) figures.get(0), (Double) figures.get(1));
    double step = figures.size() > 2 ? (Double) figures.get(2) : usualStep(range, given.type());
    try {
      return of(new Column(variable, given.type(), range.values(step, MOST_VALUES)));
    } catch (DataException e) {
      throw new ReplException(e.getMessage() + "; " + e.remedy());
    }
  }

  static SweepRange of(Column column) {
    boolean rate = column.type().is(Type.Unit.RATE);
    return new SweepRange(
        column.texts().stream()
            .map(x -> rate ? new BigDecimal(x).movePointRight(2).toPlainString() + "%" : x)
            .toList(),
        column);
  }

  private static SweepRange numbers(String variable, @Nullable Type type, List<Column> values) {
    for (Column value : values) {
      if (!(value.type() instanceof Type.Quantity) || value.cells().size() != 1) {
        throw new ReplException(
            "`" + value.name() + "` is not a number; write a range such as `20..60 step 5`");
      }
    }
    boolean percent = values.stream().anyMatch(value -> value.name().matches("(?s).*[%‰]"));
    boolean declared = type instanceof Type.Quantity quantity && !quantity.flexible();
    return of(
        new Column(
            variable,
            type != null && declared ? type : percent ? Type.RATE : Type.NUMBER,
            values.stream().map(value -> value.cells().get(0)).toList()));
  }

  /** One for whole numbers, and otherwise a round step that makes some ten rows. */
  private static double usualStep(SteppedRange range, Type type) {
    boolean whole = range.hasWholeEnds() && !type.is(Type.Unit.RATE);
    boolean time = type instanceof Type.Quantity quantity && quantity.isTime();
    return whole && (time || range.span().doubleValue() <= MOST_UNIT_STEPS) ? 1 : range.roundStep();
  }
}
