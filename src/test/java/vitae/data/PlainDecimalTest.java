package vitae.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick reading of a number gives the double that {@link BigDecimal} gives. */
class PlainDecimalTest {
  private static double parse(String text, char mark) {
    return PlainDecimal.parse(("9" + text + "9").toCharArray(), 1, text.length() + 1, mark);
  }

  private static void agree(String text) {
    BigDecimal exact = new BigDecimal(text);
    assertThat((Double) parse(text, '.')).as(text).isEqualTo((Double) exact.doubleValue());
    assertThat((Double) parse(text.replace('.', ',') + "%", ','))
        .as(text)
        .isEqualTo((Double) exact.movePointLeft(2).doubleValue());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-0",
        "-0.000000000000000000000000",
        "5.",
        "9007199254740991",
        "9007199254740993",
        "0.9007199254740993",
        "18446744073709551617",
        "0.0000000000000000000001",
        "0.00000000000000000000001"
      })
  void edgesAgree(String text) {
    agree(text);
  }

  @Test
  void generatedNumbersAgree() {
    Random random = new Random(1);
    for (int k = 0; k < 20_000; k++) {
      BigDecimal size = new BigDecimal(new BigInteger(random.nextInt(80), random), k % 26);
      agree((random.nextBoolean() ? size : size.negate()).toPlainString());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", "%", "-%", ".5", "1.2.3", "1,5", "1e3", "+1", "1 000", "5%%"})
  void otherFormsAreLeft(String text) {
    assertThat(parse(text, '.')).isNaN();
  }

  @Test
  void withNoMarkOnlyWholeNumbersAreRead() {
    assertThat(parse("1000", PlainDecimal.NO_MARK)).isEqualTo(1000);
    assertThat(parse("1.000", PlainDecimal.NO_MARK)).isNaN();
  }
}
