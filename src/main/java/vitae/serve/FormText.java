package vitae.serve;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import vitae.eval.Values;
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

  /** A value is near another if it is within this factor of it. */
  private static final double NEAR = 4;

  private FormText() {}

  static String expression(Type type, String typed) {
    if (!(type instanceof Type.Quantity)) {
      return typed;
    }
    String text = typed.strip();
    if (type.is(Type.Unit.MONEY) && GROUPED.matcher(text).matches()) {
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
