package vitae.repl;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.Results.Column;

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
    List<String> stepped = EntrySplitter.split(text, Set.of("step", "by"), 2);
    List<String> ends = EntrySplitter.split(stepped.get(0), "..", 2);
    if (ends.size() == 1) {
      List<String> items = EntrySplitter.list(text);
      return type == null || type instanceof Type.Quantity
          ? numbers(variable, type, evaluate.apply(items))
          : new SweepRange(items, new Column(variable, Type.Simple.TEXT, List.copyOf(items)));
    }
    Column given =
        numbers(
                variable,
                type,
                evaluate.apply(Stream.concat(ends.stream(), stepped.stream().skip(1)).toList()))
            .column();
    List<BigDecimal> figures =
        given.cells().stream().map(x -> new BigDecimal((Double) x, new MathContext(15))).toList();
    BigDecimal low = figures.get(0);
    BigDecimal span = figures.get(1).subtract(low);
    BigDecimal step = figures.size() > 2 ? figures.get(2) : usualStep(low, span, given.type());
    if (step.signum() == 0 || step.signum() * span.signum() < 0) {
      throw new ReplException(
          "`" + text + "` never reaches its end; write the low end first, and a step above 0");
    }
    BigDecimal steps = span.divide(step, MathContext.DECIMAL64).add(new BigDecimal("1e-9"));
    if (steps.doubleValue() >= MOST_VALUES) {
      throw new ReplException(
          "`" + text + "` has over " + MOST_VALUES + " values; give a larger `step`");
    }
    List<Object> values =
        IntStream.rangeClosed(0, steps.intValue())
            .<Object>mapToObj(k -> low.add(step.multiply(BigDecimal.valueOf(k))).doubleValue())
            .toList();
    return of(new Column(variable, given.type(), values));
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
  private static BigDecimal usualStep(BigDecimal low, BigDecimal span, Type type) {
    double length = span.doubleValue();
    boolean whole = low.doubleValue() % 1 == 0 && length % 1 == 0 && !type.is(Type.Unit.RATE);
    boolean time = type instanceof Type.Quantity quantity && quantity.isTime();
    if (length <= 0 || (whole && (time || length <= MOST_UNIT_STEPS))) {
      return BigDecimal.ONE;
    }
    int power = (int) Math.floor(Math.log10(length / 5) + 1e-9);
    double leading = length / 5 / Math.pow(10, power) + 1e-9;
    return BigDecimal.valueOf(leading >= 5 ? 5 : leading >= 2 ? 2 : 1).scaleByPowerOfTen(power);
  }
}
