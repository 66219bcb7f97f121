package vitae.serve;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Decimals;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * Converts between the text in a field of the form and an expression, as {@code --set} takes it. A
 * rate is typed in percent, as in a spreadsheet, and money may have commas between its thousands.
 */
final class FormText {
  private static final Pattern PLAIN = Pattern.compile("-?(\\d[\\d_]*(\\.\\d*)?|\\.\\d+)");
  private static final Pattern GROUPED = Pattern.compile("-?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");

  /** Thousands set apart by spaces or apostrophes, which can mean nothing else. */
  private static final Pattern SPACED =
      Pattern.compile("-?[1-9]\\d{0,2}([\\h'’]\\d{3})+(\\.\\d*)?");

  /** Splits the values of a sweep, and keeps what separates them as pieces too. */
  private static final Pattern BETWEEN_VALUES =
      Pattern.compile("(?=\\.\\.|, | step )|(?<=\\.\\.|, | step )");

  /** A value is near another if it is within this factor of it. */
  private static final double NEAR = 4;

  private FormText() {}

  static String expression(Type type, String typed) {
    if (!(type instanceof Type.Quantity)) {
      return typed;
    }
    String text = typed.strip().replaceFirst("^\\+", "").replaceFirst("(?<=\\d)\\h+([%‰])$", "$1");
    if (SPACED.matcher(text).matches()) {
      text = text.replaceAll("[\\h'’]", "");
    } else if (type.is(Type.Unit.MONEY) && GROUPED.matcher(text).matches()) {
      text = text.replace(",", "");
    }
    if (!PLAIN.matcher(text).matches()) {
      return text;
    }
    // `4.` and `.5` are met while a number is being typed.
    String number = text.replaceFirst("\\.$", "").replaceFirst("^(-?)\\.", "$10.");
    return type.is(Type.Unit.RATE) ? number + "%" : number;
  }

  /**
   * The values of a sweep as {@code --over} takes them, where each number is typed as in its field.
   * Money may have commas between its thousands if a space follows each comma between values.
   */
  static String sweep(Type type, String typed) {
    String text = type.is(Type.Unit.MONEY) ? typed : typed.replace(",", ", ");
    List<String> pieces = BETWEEN_VALUES.splitAsStream(text).toList();
    if (!(type instanceof Type.Quantity)
        || typed.contains("(")
        || (pieces.size() == 1 && typed.contains(","))) {
      return typed;
    }
    return pieces.stream()
        .map(piece -> piece.matches(".*\\d.*") ? expression(type, piece) : piece)
        .collect(Collectors.joining());
  }

  /**
   * A warning if a point seems to stand between thousands, as in 100.000.
   *
   * @param usual the input's default; null if it has none
   */
  static Optional<Warning> pointForThousands(Formula input, String typed, @Nullable Double usual) {
    String text = typed.strip();
    boolean large = input.type().is(Type.Unit.MONEY) || (usual != null && Math.abs(usual) >= 1000);
    if (!large || !text.matches("-?[1-9]\\d{0,2}\\.\\d{3}")) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            WarningKind.DECIMAL_MARK,
            "`%s` is %s, since decimals follow a point"
                .formatted(input.name(), new BigDecimal(text).stripTrailingZeros().toPlainString()),
            "for thousands, type %s; if decimals are meant, type %s0"
                .formatted(text.replace(".", ""), text)));
  }

  /**
   * A warning if a rate seems to have been typed as a fraction, as 0.04 for 4%: read so, it would
   * be near its usual value.
   */
  static Optional<Warning> fractionForPercent(String name, String typed, double usual) {
    String text = typed.strip();
    if (!text.matches("0?\\.\\d+")) {
      return Optional.empty();
    }
    BigDecimal figure = new BigDecimal(text);
    double ratio = figure.doubleValue() / usual;
    return ratio > 1 / NEAR && ratio < NEAR
        ? Optional.of(
            new Warning(
                WarningKind.MISSING_PERCENT,
                "`" + name + "` is " + figure + "%, since its field is in percent",
                "for %1$s%%, type %1$s; if %2$s%% is meant, type its `%%`"
                    .formatted(figure.movePointRight(2).toPlainString(), figure)))
        : Optional.empty();
  }

  /** The text that stands for an expression. */
  static String typed(Type type, String expression) {
    String text = expression.strip();
    if (type.is(Type.Unit.RATE)) {
      if (PLAIN.matcher(text).matches()) {
        return new BigDecimal(text.replace("_", "")).movePointRight(2).toPlainString();
      }
      String figure = text.replaceFirst("%$", "");
      return PLAIN.matcher(figure).matches() ? figure : text;
    }
    return type.is(Type.Unit.MONEY) && text.matches("-?\\d+(\\.\\d+)?")
        ? text.replaceAll("(?<!\\.\\d{0,30})(?<=\\d)(?=(\\d{3})+(\\.|$))", ",")
        : text;
  }

  /** The text that stands for a value. */
  static String of(Type type, Object value) {
    return typed(type, Values.written(type, value instanceof Double x ? shortened(x) : value));
  }

  /** Without the noise of binary arithmetic. */
  static Double shortened(double x) {
    return Decimals.of(x).doubleValue();
  }
}
