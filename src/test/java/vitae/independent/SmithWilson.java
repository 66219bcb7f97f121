package vitae.independent;

import java.io.IOException;
import java.util.List;

/** The curve of {@code products/curves}, in Smith and Wilson's own form: (C W C') z = p - C m. */
final class SmithWilson {
  private static final int YEARS = 20;
  private static final double OMEGA = Math.log(1.033);

  final double alpha;

  /** C'z: the weight of each year's Wilson function. */
  private final double[] weights = new double[YEARS + 1];

  private SmithWilson(List<String[]> swaps, double alpha) {
    this.alpha = alpha;
    int count = swaps.size();
    double[][] flows = new double[count][YEARS + 1];
    for (int i = 0; i < count; i++) {
      int term = Integer.parseInt(swaps.get(i)[0]);
      for (int u = 1; u <= term; u++) {
        flows[i][u] = Double.parseDouble(swaps.get(i)[1]) - 0.001 + (u == term ? 1 : 0);
      }
    }
    double[][] system = new double[count][count + 1];
    for (int i = 0; i < count; i++) {
      system[i][count] = 1;
      for (int u = 1; u <= YEARS; u++) {
        system[i][count] -= flows[i][u] * Math.exp(-OMEGA * u);
        for (int v = 1; v <= YEARS; v++) {
          double wilson = wilson(u, v);
          for (int j = 0; j < count; j++) {
            system[i][j] += flows[i][u] * wilson * flows[j][v];
          }
        }
      }
    }
    eliminate(system);
    for (int i = 0; i < count; i++) {
      for (int u = 1; u <= YEARS; u++) {
        weights[u] += flows[i][u] * system[i][count] / system[i][i];
      }
    }
  }

  /** The curve with the least alpha that converges, which is found a decimal at a time. */
  static SmithWilson converging() throws IOException {
    List<String[]> swaps = StatedFigures.rows("curves/market.csv");
    int failing = 50_000;
    for (int step = 10_000; step >= 1; step /= 10) {
      while (new SmithWilson(swaps, (failing + step) / 1e6).gap() > 1e-4) {
        failing += step;
      }
    }
    return new SmithWilson(swaps, (failing + 1) / 1e6);
  }

  double price(double t) {
    double price = Math.exp(-OMEGA * t);
    for (int u = 1; u <= YEARS; u++) {
      price += weights[u] * wilson(t, u);
    }
    return price;
  }

  double spot(double t) {
    return Math.pow(price(t), -1 / t) - 1;
  }

  private double gap() {
    return Math.abs(Math.log(price(59.999) / price(60.001)) / 0.002 - OMEGA);
  }

  private double wilson(double t, double u) {
    double low = alpha * Math.min(t, u);
    return Math.exp(-OMEGA * (t + u)) * (low - Math.exp(-alpha * Math.max(t, u)) * Math.sinh(low));
  }

  /** Makes the matrix diagonal. It is positive definite, so it needs no pivoting. */
  private static void eliminate(double[][] system) {
    for (int pivot = 0; pivot < system.length; pivot++) {
      for (int row = 0; row < system.length; row++) {
        double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
        for (int column = 0; column <= system.length; column++) {
          system[row][column] -= factor * system[pivot][column];
        }
      }
    }
  }
}
