package vitae.life;

import java.util.Arrays;

/**
 * Functions of time from 0, held as polynomials. Pieces are added as they are needed, and none
 * depends on how far the functions were asked to reach.
 */
abstract class PiecewisePolynomial {
  static final GaussNodes NODES = Spell.NODES;

  /**
   * The functions between two times.
   *
   * @param polynomials for each function in turn, one for each age, as {@link
   *     GaussNodes#coefficients} gives it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Piece(double from, double to, double[][] polynomials) {
    /** The share of the way through at which a time lies. */
    double share(double t) {
      return (t - from) / (to - from);
    }

    /** Fills {@code sum} with a function's polynomial at the age that has these weights. */
    double[] polynomial(int function, double[] weights, double[] sum) {
      int first = function * weights.length;
      if (weights.length == 1) {
        System.arraycopy(polynomials[first], 0, sum, 0, sum.length);
      } else {
        GaussNodes.combineTen(weights, polynomials, first, sum);
      }
      return sum;
    }
  }

  private Piece[] pieces = new Piece[8];
  private int count;
  private double reached;

  /** Tries to add a piece; false if no more can ever be added. */
  abstract boolean advance();

  /** Adds pieces up to a time, and tells whether that was possible. */
  final boolean reaches(double t) {
    while (reached < t || count == 0) {
      if (!advance()) {
        return false;
      }
    }
    return true;
  }

  /** Adds the piece from the time reached to a later one. */
  final void add(double to, double[][] polynomials) {
    if (count == pieces.length) {
      pieces = Arrays.copyOf(pieces, 2 * count);
    }
    pieces[count++] = new Piece(reached, to, polynomials);
    reached = to;
  }

  final double reached() {
    return reached;
  }

  /** The count of pieces so far. */
  final int size() {
    return count;
  }

  final Piece piece(int position) {
    return pieces[position];
  }

  /** The position of the first piece that ends at or after a time that has been reached. */
  final int positionOf(double t) {
    int position = 0;
    while (pieces[position].to() < t) {
      position++;
    }
    return position;
  }

  /** From the last two Chebyshev coefficients, several times the error of a polynomial. */
  static double roughness(double[] c) {
    return Math.abs(c[9]) * 0x1p-17 + Math.abs(c[8]) * 0x1p-18;
  }
}
