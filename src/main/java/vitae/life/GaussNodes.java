package vitae.life;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** The Gauss-Legendre nodes of the range 0 to 1, and polynomials given by their values there. */
final class GaussNodes {
  private final double[] nodes;
  private final double[] weights;

  /** The leading coefficient of each node's Lagrange polynomial. */
  private final double[] leading;

  /** Row k gives the integral from 0 to node k. */
  private final double[][] partialWeights;

  GaussNodes(int size) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(size);
    nodes = new double[size];
    weights = new double[size];
    leading = new double[size];
    partialWeights = new double[size][size];
    for (int k = 0; k < size; k++) {
      nodes[k] = (1 + rule.getPoint(k)) / 2;
      weights[k] = rule.getWeight(k) / 2;
    }
    for (int k = 0; k < size; k++) {
      leading[k] = 1;
      for (int j = 0; j < size; j++) {
        leading[k] /= j == k ? 1 : nodes[k] - nodes[j];
      }
    }
    double[] basis = new double[size];
    for (int k = 0; k < size; k++) {
      for (int j = 0; j < size; j++) {
        basis(nodes[k] * nodes[j], basis);
        add(partialWeights[k], nodes[k] * weights[j], basis);
      }
    }
  }

  int size() {
    return nodes.length;
  }

  double node(int k) {
    return nodes[k];
  }

  double weight(int k) {
    return weights[k];
  }

  /** Fills {@code basis} with the share that each node's value has in the value at s. */
  double[] basis(double s, double[] basis) {
    double product = 1;
    for (int k = 0; k < nodes.length; k++) {
      basis[k] = leading[k] * product;
      product *= s - nodes[k];
    }
    product = 1;
    for (int k = nodes.length - 1; k >= 0; k--) {
      basis[k] *= product;
      product *= s - nodes[k];
    }
    return basis;
  }

  double[] basis(double s) {
    return basis(s, new double[nodes.length]);
  }

  /** The integral from 0 to 1. */
  double integral(double[] values) {
    return dot(weights, values);
  }

  /** The integral from 0 to node k. */
  double integralTo(int k, double[] values) {
    return dot(partialWeights[k], values);
  }

  static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int k = 0; k < left.length; k++) {
      sum += left[k] * right[k];
    }
    return sum;
  }

  /** Adds a multiple of {@code terms} to {@code sums}. */
  static void add(double[] sums, double multiple, double[] terms) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += multiple * terms[k];
    }
  }
}
