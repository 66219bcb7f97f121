package vitae.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Packing changes no number, whichever forms the list passes through. */
class PackedNumbersTest {
  private static void assertKept(double... numbers) {
    PackedNumbers packed = new PackedNumbers(5);
    Arrays.stream(numbers).forEach(packed::add);
    assertThat(IntStream.range(0, packed.size()).mapToDouble(packed::get).toArray())
        .containsExactly(numbers);
  }

  @Test
  void edgeCasesAreKept() {
    assertKept(0.1, 0.2, 0.3, 0.4);
    assertKept(Double.NaN, 1, 2);
    assertKept(1, Double.NaN, 1);
    assertKept(1e20, 1e-20, 5);
    assertKept(-1e308, 1e308, 0);
    assertKept(3, -2147483648.0, 2147483647, 0.5);
  }

  @Test
  void stepsThenLongerDecimalsThenAnyNumbersAreKept() {
    Random random = new Random(1);
    DoubleStream.Builder numbers = DoubleStream.builder();
    IntStream.range(0, 100).forEach(k -> numbers.add(k));
    for (int k = 0; k < 900; k++) {
      numbers.add(Double.parseDouble((random.nextInt(2001) - 1000) + "e-" + k / 100));
    }
    random.doubles(100).forEach(numbers);
    assertKept(numbers.build().toArray());
  }
}
