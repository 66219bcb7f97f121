package vitae.book;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.warnings.RateScale;
import vitae.compile.JavaValues;
import vitae.data.DataException;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Warning;
import vitae.source.WarningKind;
import vitae.syntax.TextSplitter;

/** Reads the values of one key of a rate book: single values and ranges, separated by commas. */
final class KeyValueReader {
  private static final int MOST_VALUES = 1_000_000;
  private static final Pattern PLAIN_NUMBER = Pattern.compile("-?\\d{1,15}(\\.\\d{1,15})?%?");

  private final CheckRequest request;
  private final Formula input;
  private final Type type;
  private final Consumer<Warning> warnings;

  KeyValueReader(CheckRequest request, Formula input, Consumer<Warning> warnings) {
    this.request = request;
    this.input = input;
    this.type = input.type();
    this.warnings = warnings;
  }

  List<Object> read(String written) {
    String text = written.strip().replaceFirst("^\\{(.*)}$", "$1");
    List<String> items =
        type == Type.Simple.TEXT && !text.contains("\"")
            ? Stream.of(text.split(",", -1)).map(String::strip).toList()
            : TextSplitter.list(text);
    List<Object> values = new ArrayList<>();
    for (String item : items) {
      Optional<List<String>> range =
          type == Type.Simple.TEXT ? Optional.empty() : SteppedRange.parse(item);
      values.addAll(range.isPresent() ? range(item, range.get()) : List.of(value(item)));
      if (values.size() > MOST_VALUES) {
        throw fault("there are over " + MOST_VALUES + " values", "give fewer");
      }
    }
    Set<Object> seen = new HashSet<>();
    for (Object value : values) {
      if (!seen.add(value)) {
        throw fault(GridKey.label(type, value) + " is given twice", "give each value once");
      }
    }
    warnOfMissingPercentSign(items, values);
    return values;
  }

  private void warnOfMissingPercentSign(List<String> items, List<Object> values) {
    if (!(type instanceof Type.Quantity quantity) || quantity.isTime() || quantity.power() > 0) {
      return;
    }
    RateScale scale = RateScale.of(input.owner()).get(input);
    boolean bare = items.stream().anyMatch(RateScale::isBare);
    for (Object value : values) {
      if (scale != null && value instanceof Double x && scale.doubts(x, bare)) {
        warn(WarningKind.MISSING_PERCENT, scale.message(x), scale.help(x));
        return;
      }
    }
  }

  private List<Object> range(String text, List<String> parts) {
    if (!(type instanceof Type.Quantity)) {
      throw fault(
          "a range is of numbers, and `" + input.name() + "` is " + type.description(),
          "list its values, separated by commas");
    }
    SteppedRange range = SteppedRange.of(text, number(parts.get(0)), number(parts.get(1)));
    if (parts.size() == 2) {
      return withUsualStep(range);
    }
    List<Object> values = checked(range.values(number(parts.get(2)), MOST_VALUES));
    if (values.size() == 1 && range.span().signum() != 0) {
      warn(
          WarningKind.RANGE_STEP,
          "the step of `" + text + "` passes its end, so it has only one value",
          "give a smaller step, with `%` if it is a percentage");
    }
    return values;
  }

  /** Counts go up by 1. Amounts and rates go up by a round step, if that lands on their end. */
  List<Object> withUsualStep(SteppedRange range) {
    boolean share = type.is(Type.Unit.RATE) || type.is(Type.Unit.PROBABILITY);
    boolean counts =
        type instanceof Type.Quantity quantity
            && (quantity.isTime()
                || (range.hasWholeEnds()
                    && quantity.power() == 0
                    && !range.text().contains("%")
                    && !(share && range.span().doubleValue() <= 1)));
    if (counts || range.span().signum() <= 0) {
      return checked(range.values(1, MOST_VALUES));
    }
    double step = range.roundStep();
    String size = GridKey.label(type, step);
    String remedy =
        "give one, as in `--over \"%s=%s step %s\"`".formatted(input.name(), range.text(), size);
    if (!range.isDividedBy(step)) {
      throw fault("`" + range.text() + "` needs a step", remedy + ", or list the values");
    }
    warn(
        WarningKind.RANGE_STEP,
        "`" + range.text() + "` has no step, so it goes up by " + size,
        remedy);
    return checked(range.values(step, MOST_VALUES));
  }

  private List<Object> checked(List<Object> numbers) {
    return numbers.stream().map(x -> JavaValues.in(input, x)).toList();
  }

  private Object value(String item) {
    if (item.isEmpty()) {
      throw fault("a value is missing", "write values such as `10,20,30` or `18..65`");
    }
    return switch (type.kind()) {
      case NUMBER -> JavaValues.in(input, number(item));
      case ENUM -> JavaValues.in(input, item.substring(item.lastIndexOf('.') + 1));
      case TEXT -> item.startsWith("\"") ? evaluate(item) : item;
      case BOOLEAN, DATE, OBJECT -> evaluate(item);
    };
  }

  /** A plain number is read directly, which saves checking the product again. */
  private double number(String item) {
    if (item.isEmpty()) {
      throw fault("the range lacks an end", "give both ends, as in `18..65`");
    } else if (item.contains("..<")) {
      throw fault("a range here includes both its ends", "write `..` and the last value wanted");
    } else if (item.matches("0\\d\\d(\\.\\d+)?")) {
      throw fault(
          "`" + item + "` looks like part of a larger number, but a comma separates values",
          "write thousands as in `100_000`");
    } else if (item.matches("[\\d._]+%? *- *[\\d._]+%?")) {
      throw fault(
          "`" + item + "` is a subtraction",
          "for a range, write `" + item.replaceAll(" *- *", "..") + "`");
    }
    boolean percent = item.endsWith("%");
    if (!PLAIN_NUMBER.matcher(item).matches() || (percent && type.is(Type.Unit.MONEY))) {
      return (Double) evaluate(item) + 0.0;
    }
    return new BigDecimal(item.replace("%", "")).movePointLeft(percent ? 2 : 0).doubleValue();
  }

  /** The value that {@code --set} would give the input. */
  private Object evaluate(String item) {
    Program program =
        Checker.check(
            new CheckRequest(
                request.file(),
                request.product(),
                Map.of(input.name(), new Source("--over " + input.name(), Path.of(""), item)),
                request.definitions(),
                List.of(),
                request.data(),
                request.storage(),
                request.books()));
    for (Diagnostic diagnostic : program.diagnostics()) {
      if (diagnostic.isError()) {
        throw fault("in `" + item + "`, " + diagnostic.message(), diagnostic.help());
      }
    }
    return requireNonNull(
        new Session(program, warning -> {}).settings().values().iterator().next());
  }

  private void warn(WarningKind kind, String problem, String remedy) {
    warnings.accept(
        new Warning(kind, "--over " + input.name() + ": " + problem, remedy, input.span()));
  }

  private DataException fault(String problem, String remedy) {
    return new DataException("--over " + input.name() + ": " + problem, remedy);
  }
}
