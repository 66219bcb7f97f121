package vitae.life;

import static java.util.Objects.requireNonNull;
import static vitae.life.GaussNodes.add;
import static vitae.life.GaussNodes.at;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A range of ages over which a contract's payments, and the value of entering each state, are
 * polynomials. It links to the panel of the next ages, and so stands for the rest of the term.
 * Amounts are accumulated to the end of the term.
 *
 * <p>Amounts stand in columns: for each state, those paid after the waiting period and those paid
 * regardless of it; then for each transition, its lump sum plus the value of the state entered.
 */
final class ValuePanel {
  static final GaussNodes NODES = new GaussNodes(6);

  /**
   * One or more panels, reduced to weights at the nodes of {@link Spell#NODES} that value any
   * polynomial of that degree exactly. A long piece of a spell then needs few of them.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Block(double from, double to, double[][] weights, @Nullable ValuePanel next) {}

  /** Enough to integrate an amount times a spell's polynomial exactly. */
  static final GaussNodes PRODUCT_NODES = new GaussNodes(8);

  private static final double[] NOTHING = {};

  final double from;
  final double to;
  final @Nullable ValuePanel next;

  /** The count of panels from this one to the end of the term. */
  final int count;

  /** By column, the amounts at the nodes. */
  final double[][] amounts;

  /** By column, the amounts due at the age {@code to}. */
  final double[] due;

  /** For states whose forces ignore duration, the value at {@code from} once waiting is over. */
  final double[] afterWaiting;

  /** What 1 at {@code from} accumulates to. */
  double accumulation;

  /** What 1 on the first date of payment from {@code to} onward accumulates to. */
  double accumulationFromDate;

  /** The largest payment from here on, against which errors are measured. */
  double largestPayment;

  /** By column, the polynomial of the amounts, or nothing if they are all 0. */
  private final double[][] polynomials;

  /** By column, whether anything is paid here or later. */
  private final boolean[] paysLater;

  /** The block at position k starts here and spans 2^k panels. */
  private Block[] blocks = {};

  ValuePanel(MarkovModel model, double from, double to, @Nullable ValuePanel next) {
    this.from = from;
    this.to = to;
    this.next = next;
    count = next == null ? 1 : next.count + 1;
    amounts = new double[2 * model.size() + model.transitions().size()][NODES.size()];
    polynomials = new double[amounts.length][];
    paysLater = new boolean[amounts.length];
    due = new double[2 * model.size()];
    afterWaiting = new double[model.size()];
  }

  static int waitingColumn(int state) {
    return 2 * state;
  }

  static int regardlessColumn(int state) {
    return 2 * state + 1;
  }

  int transitionColumn(int transition) {
    return due.length + transition;
  }

  /** The age at a share s of the way through. */
  double age(double s) {
    return from + s * (to - from);
  }

  /** Takes up the amounts entered so far, for {@link #value} to read. */
  void readAmounts() {
    for (int column = 0; column < amounts.length; column++) {
      polynomials[column] = isZero(amounts[column]) ? NOTHING : NODES.coefficients(amounts[column]);
      paysLater[column] =
          (next != null && next.paysLater[column])
              || (column < due.length && due[column] != 0)
              || polynomials[column].length > 0;
    }
  }

  /** Forms the blocks, once the amounts are final. */
  void complete() {
    readAmounts();
    GaussNodes fine = Spell.NODES;
    double[][] weights = new double[amounts.length][fine.size()];
    for (int column = 0; column < amounts.length; column++) {
      for (int k = 0; k < fine.size() && polynomials[column].length > 0; k++) {
        weights[column][k] = (to - from) * fine.weight(k) * at(polynomials[column], fine.node(k));
      }
    }
    double[] atEnd = fine.basis(1);
    for (int column = 0; column < due.length; column++) {
      add(weights[column], due[column], atEnd);
    }
    blocks = new Block[1 + Integer.numberOfTrailingZeros(count)];
    blocks[0] = new Block(from, to, weights, next);
    for (int level = 1; level < blocks.length; level++) {
      Block first = blocks[level - 1];
      blocks[level] = joined(first, requireNonNull(first.next()).blocks[level - 1]);
    }
  }

  private static boolean isZero(double[] values) {
    for (double value : values) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }

  private Block joined(Block first, Block second) {
    GaussNodes fine = Spell.NODES;
    double[][] weights = new double[first.weights().length][fine.size()];
    for (Block part : List.of(first, second)) {
      for (int k = 0; k < fine.size(); k++) {
        double offset = part.from() - first.from() + fine.node(k) * (part.to() - part.from());
        double[] basis = fine.basis(offset / (second.to() - first.from()));
        for (int column = 0; column < weights.length; column++) {
          if (paysLater[column]) {
            add(weights[column], part.weights()[column][k], basis);
          }
        }
      }
    }
    return new Block(first.from(), second.to(), weights, second.next());
  }

  /**
   * The value of a spell that starts in this panel, and of all that follows its end. Payments that
   * are subject to waiting count from the duration {@code waiting}.
   */
  double value(Spell spell, double waiting) {
    double value =
        value(spell, 0, waitingColumn(spell.state()), waiting)
            + value(spell, 0, regardlessColumn(spell.state()), 0);
    for (int j = 0; j < spell.exits().length; j++) {
      value += value(spell, 1 + j, transitionColumn(spell.exits()[j]), 0);
    }
    return value;
  }

  /** The value of one column from a duration on, weighed by one of the spell's chances. */
  private double value(Spell spell, int chance, int column, double least) {
    double entry = spell.entry();
    double value = 0;
    ValuePanel panel = this;
    for (Spell.Piece piece : spell.pieces()) {
      double[] polynomial = piece.chances()[chance];
      double scale = 1 / (piece.to() - piece.from());
      double z = piece.from();
      while (z < piece.to()) {
        if (panel == null || !panel.paysLater[column]) {
          return value;
        }
        boolean paid = z >= least;
        double limit = paid ? piece.to() : Math.min(piece.to(), least);
        Block block = z <= panel.from - entry ? panel.longestBlock(entry, limit) : null;
        if (block != null) {
          if (paid) {
            double start = (block.from() - entry - piece.from()) * scale;
            double length = (block.to() - block.from()) * scale;
            value += Spell.NODES.sum(polynomial, start, length, block.weights()[column]);
          }
          z = block.to() - entry;
          panel = block.next();
        } else {
          double stop = Math.min(limit, panel.to - entry);
          if (paid) {
            value += panel.valueBetween(z, stop, entry, piece, polynomial, column);
          }
          z = stop;
          panel = stop == panel.to - entry ? panel.next : panel;
        }
      }
    }
    return value;
  }

  private @Nullable Block longestBlock(double entry, double limit) {
    for (int level = blocks.length - 1; level >= 0; level--) {
      if (blocks[level].to() - entry <= limit) {
        return blocks[level];
      }
    }
    return null;
  }

  /** The value of a column between two durations, both within this panel and the piece. */
  private double valueBetween(
      double low, double high, double entry, Spell.Piece piece, double[] chance, int column) {
    double width = piece.to() - piece.from();
    double value = 0;
    if (polynomials[column].length > 0) {
      value =
          (high - low)
              * PRODUCT_NODES.meanProduct(
                  chance,
                  (low - piece.from()) / width,
                  (high - low) / width,
                  polynomials[column],
                  (entry - from + low) / (to - from),
                  (high - low) / (to - from));
    }
    if (column < due.length && due[column] != 0 && high == to - entry) {
      value += at(chance, (high - piece.from()) / width) * due[column];
    }
    return value;
  }

  /**
   * For one exit of a spell that starts in this panel, the weight that each node's amount has in
   * the spell's value.
   */
  double[] exitWeights(Spell spell, int exit) {
    double[] weights = new double[NODES.size()];
    double[] own = new double[NODES.size()];
    for (Spell.Piece piece : spell.pieces()) {
      double length = Math.min(piece.to(), to - spell.entry()) - piece.from();
      if (length <= 0) {
        break;
      }
      for (int k = 0; k < PRODUCT_NODES.size(); k++) {
        double offset = PRODUCT_NODES.node(k) * length;
        double density = at(piece.chances()[1 + exit], offset / (piece.to() - piece.from()));
        NODES.basis((spell.entry() - from + piece.from() + offset) / (to - from), own);
        add(weights, length * PRODUCT_NODES.weight(k) * density, own);
      }
    }
    return weights;
  }
}
