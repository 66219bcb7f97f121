package vitae.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import vitae.model.Type;
import vitae.output.Results.Column;

/** How a column of numbers is shown. */
class TextTableTest {
  private static List<String> cells(Type type, Object... cells) {
    return TextTable.cells(new Column("c", type, List.of(cells)));
  }

  @Test
  void aColumnSharesAsFewDecimalsAsAreExact() {
    assertThat(cells(Type.NUMBER, 1.0, "", -9999.0)).containsExactly("1", "", "-9999");
    assertThat(cells(Type.NUMBER, 10_000.0, 0.1 + 0.2)).containsExactly("10,000.0", "0.3");
    assertThat(cells(Type.NUMBER, 2 / 3.0, -1e-9)).containsExactly("0.666667", "0.000000");
    assertThat(cells(Type.RATE, 0.04, 0.00125, "")).containsExactly("4.000%", "0.125%", "");
  }

  @Test
  void digitsAreThoseOfTheDecimalValueRoundedHalfUp() {
    Random random = new Random(1);
    for (int k = 0; k < 20_000; k++) {
      double x = Double.parseDouble(random.nextInt() / (1 << k % 29) + "5e" + (k % 25 - 18));
      for (Type type : List.of(Type.NUMBER, Type.RATE)) {
        String text = cells(type, x).get(0).replace("%", "");
        int decimals = text.contains(".") ? text.length() - 1 - text.indexOf('.') : 0;
        BigDecimal value =
            new BigDecimal(x, new MathContext(15)).movePointRight(type == Type.RATE ? 2 : 0);
        String format = value.abs().doubleValue() >= 10_000 ? "%,." : "%.";
        assertThat(text)
            .isEqualTo(
                String.format(
                    Locale.ROOT,
                    format + decimals + "f",
                    value.setScale(decimals, RoundingMode.HALF_UP)));
      }
    }
  }
}
