package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;

/**
 * Ages between which a value is interpolated from those at the Gauss nodes. If the two are equal,
 * there is one node.
 */
record AgeRange(double from, double to) {
  /** The range of this width that holds an age, and starts at a multiple of the width. */
  static AgeRange around(double age, int width) {
    double from = Math.floor(age / width) * width;
    return new AgeRange(from, from + width);
  }

  /** The count of nodes. */
  int size() {
    return from == to ? 1 : NODES.size();
  }

  /** The age at a node. */
  double age(int node) {
    return from + (to - from) * NODES.node(node);
  }

  /** The share that each node's value has in the value at an age. */
  double[] weights(double age) {
    return from == to ? new double[] {1} : NODES.basis((age - from) / (to - from));
  }
}
