package vitae.check;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import vitae.data.DataException;
import vitae.data.Table;
import vitae.model.Type;
import vitae.source.Span;
import vitae.syntax.FileRef;
import vitae.syntax.Name;

/** Reads the value after a table's {@code otherwise} as one of the kind that the table holds. */
final class OtherwiseValue {
  private OtherwiseValue() {}

  /** Gives the table that value, if the file has one; {@code zeros} are those of its scale. */
  static Table apply(FileRef file, int zeros, Table table) {
    FileRef.Option option = file.option("otherwise");
    if (option == null) {
      return table;
    }
    String written = option.value();
    return table.otherwise(
        switch (table.holds().kind()) {
          case NUMBER -> number(written, zeros);
          case DATE -> date(written);
          case BOOLEAN -> position(List.of("false", "true"), written, written);
          case ENUM -> position(table.holds().values(), lastName(written), written);
          case TEXT -> {
            String text = option.quotedText();
            if (text == null) {
              throw refusal(written, "write text in quotes");
            }
            yield table.encode(text);
          }
        });
  }

  /** Records the name of an enum's value there, for the tools that follow or rename it. */
  static void record(BindingContext context, FileRef file, Type type) {
    FileRef.Option option = file.option("otherwise");
    if (option != null
        && type instanceof Type.Choice choice
        && choice.values().contains(lastName(option.value()))) {
      String name = lastName(option.value());
      Span all = option.span();
      NameResolver.choice(
          context,
          choice,
          new Name(new Span(all.source(), all.end() - name.length(), all.end()), name));
    }
  }

  private static String lastName(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  private static double position(List<String> values, String value, String written) {
    if (!values.contains(value)) {
      throw refusal(written, "write one of " + String.join(", ", values));
    }
    return values.indexOf(value);
  }

  private static double date(String written) {
    try {
      return (double) LocalDate.parse(written).toEpochDay();
    } catch (DateTimeParseException e) {
      throw refusal(written, "write a date, as in 2026-01-31");
    }
  }

  private static double number(String written, int zeros) {
    String digits = written.replace("_", "").replace("%", "").replace("‰", "");
    if (written.startsWith("_") || !digits.matches("-?[\\d.]+([eE][-+]?\\d+)?")) {
      throw refusal(written, "write a number, or declare the type of the table");
    } else if (digits.matches(".*[eE][-+]?\\d{4,}")
        || Double.isInfinite(Double.parseDouble(digits))) {
      throw new DataException(
          "the value after `otherwise` is beyond what can be held", "check its exponent");
    }
    int places = written.endsWith("%") ? 2 : written.endsWith("‰") ? 3 : zeros;
    return new BigDecimal(digits).scaleByPowerOfTen(-places).doubleValue();
  }

  private static DataException refusal(String written, String remedy) {
    return new DataException(
        "this table cannot hold `" + written + "`, the value after `otherwise`", remedy);
  }
}
