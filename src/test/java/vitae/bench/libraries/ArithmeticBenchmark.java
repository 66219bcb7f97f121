package vitae.bench.libraries;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Random;
import org.apache.commons.math3.special.Erf;
import org.openjdk.jmh.annotations.Benchmark;
import vitae.eval.ExactSum;
import vitae.eval.Operations;
import vitae.model.Operator;
import vitae.source.Decimals;

/** Arithmetic that a run does for each policy, or for each step of each. */
public class ArithmeticBenchmark extends Comparison {
  private static final double ROOT_TWO = Math.sqrt(2);

  private final double[] probabilities = new Random(1).doubles(10_000).toArray();
  private final double[] amounts = new Random(2).doubles(10_000, 0, 100_000).toArray();

  /** Wichura's normal quantile, or Commons Math's inverse error function. */
  @Benchmark
  public double quantiles() {
    double sum = 0;
    for (double p : probabilities) {
      sum +=
          library
              ? ROOT_TWO * Erf.erfInv(2 * p - 1)
              : Operations.unchecked(Operator.NORMAL_QUANTILE, p, 0);
    }
    return sum;
  }

  /** {@link ExactSum} or {@link BigDecimal}. */
  @Benchmark
  public double sums() {
    if (library) {
      BigDecimal sum = BigDecimal.ZERO;
      for (double x : amounts) {
        sum = sum.add(new BigDecimal(x));
      }
      return sum.doubleValue();
    }
    ExactSum sum = new ExactSum();
    for (double x : amounts) {
      sum.add(x);
    }
    return sum.value();
  }

  /** {@link Operations#round} or {@link BigDecimal}, to the cent. */
  @Benchmark
  public double rounding() {
    double sum = 0;
    for (double x : amounts) {
      sum +=
          library
              ? Decimals.of(x).setScale(2, RoundingMode.HALF_UP).doubleValue()
              : Operations.round(x, 2, 0);
    }
    return sum;
  }
}
