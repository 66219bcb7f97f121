package vitae.life;

import static vitae.life.GaussNodes.add;
import static vitae.life.GaussNodes.dot;

import java.util.ArrayList;
import java.util.Arrays;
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

  /**
   * One piece of a spell, with the polynomial that weighs each column in which something is paid.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Weighing(Spell spell, Spell.Piece piece, double[][] byColumn) {
    /** The share of the way through the piece at which a duration lies. */
    double share(double duration) {
      return (duration - piece.from()) / width();
    }

    double width() {
      return piece.to() - piece.from();
    }
  }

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

  /** By column, once the amounts are final: their polynomial, or nothing if they are all 0. */
  private double[][] polynomials = {};

  /** By column, once the amounts are final: whether anything is paid here or later. */
  private final boolean[] paysLater;

  /** The block at position k starts here and spans 2^k panels. */
  private final List<Block> blocks = new ArrayList<>();

  ValuePanel(MarkovModel model, double from, double to, @Nullable ValuePanel next) {
    this.from = from;
    this.to = to;
    this.next = next;
    count = next == null ? 1 : next.count + 1;
    amounts = new double[2 * model.size() + model.transitions().size()][NODES.size()];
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

  /** Forms the blocks, once the amounts are final. */
  void complete() {
    double[][] all = new double[amounts.length][];
    for (int column = 0; column < amounts.length; column++) {
      all[column] = polynomial(column);
      paysLater[column] = pays(column);
    }
    polynomials = all;
    GaussNodes fine = Spell.NODES;
    double[][] weights = new double[amounts.length][fine.size()];
    for (int k = 0; k < fine.size(); k++) {
      double[] basis = NODES.basis(fine.node(k));
      for (int column = 0; column < amounts.length; column++) {
        weights[column][k] = (to - from) * fine.weight(k) * dot(basis, amounts[column]);
      }
    }
    double[] atEnd = fine.basis(1);
    for (int column = 0; column < due.length; column++) {
      add(weights[column], due[column], atEnd);
    }
    Block block = new Block(from, to, weights, next);
    blocks.add(block);
    for (int level = 0; count % (2 << level) == 0 && block.next() != null; level++) {
      block = joined(block, block.next().blocks.get(level));
      blocks.add(block);
    }
  }

  private double[] polynomial(int column) {
    if (polynomials.length > 0) {
      return polynomials[column];
    }
    return isZero(amounts[column]) ? NOTHING : NODES.coefficients(amounts[column]);
  }

  private static boolean isZero(double[] values) {
    for (double value : values) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }

  /** Whether a column holds anything but 0, here or later. */
  private boolean pays(int column) {
    return (next != null && next.paysLater[column])
        || (column < due.length && due[column] != 0)
        || !isZero(amounts[column]);
  }

  private Weighing weighing(Spell spell, Spell.Piece piece) {
    double[][] byColumn = new double[amounts.length][];
    Arrays.fill(byColumn, NOTHING);
    double[] staying = NOTHING;
    for (int column = waitingColumn(spell.state());
        column <= regardlessColumn(spell.state());
        column++) {
      if (pays(column)) {
        staying = staying.length == 0 ? Spell.NODES.coefficients(piece.staying()) : staying;
        byColumn[column] = staying;
      }
    }
    for (int j = 0; j < spell.exits().length; j++) {
      int column = transitionColumn(spell.exits()[j]);
      if (pays(column)) {
        byColumn[column] = Spell.NODES.coefficients(piece.densities()[j]);
      }
    }
    return new Weighing(spell, piece, byColumn);
  }

  private static Block joined(Block first, Block second) {
    GaussNodes fine = Spell.NODES;
    double[][] weights = new double[first.weights().length][fine.size()];
    for (Block part : List.of(first, second)) {
      for (int k = 0; k < fine.size(); k++) {
        double offset = part.from() - first.from() + fine.node(k) * (part.to() - part.from());
        double[] basis = fine.basis(offset / (second.to() - first.from()));
        for (int column = 0; column < weights.length; column++) {
          add(weights[column], part.weights()[column][k], basis);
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
    double entry = spell.entry();
    double value = 0;
    ValuePanel panel = this;
    for (Spell.Piece piece : spell.pieces()) {
      Weighing weighing = weighing(spell, piece);
      double z = piece.from();
      while (z < piece.to() && panel != null) {
        boolean waited = z >= waiting;
        double limit = waited ? piece.to() : Math.min(piece.to(), waiting);
        Block block = z <= panel.from - entry ? panel.longestBlock(entry, limit) : null;
        if (block != null) {
          value += value(block, weighing, waited);
          z = block.to() - entry;
          panel = block.next();
        } else {
          double stop = Math.min(limit, panel.to - entry);
          value += panel.valueBetween(z, stop, weighing, waited);
          z = stop;
          panel = stop == panel.to - entry ? panel.next : panel;
        }
      }
    }
    return value;
  }

  private @Nullable Block longestBlock(double entry, double limit) {
    for (int level = blocks.size() - 1; level >= 0; level--) {
      if (blocks.get(level).to() - entry <= limit) {
        return blocks.get(level);
      }
    }
    return null;
  }

  private static double value(Block block, Weighing weighing, boolean waited) {
    int withheld = waited ? -1 : waitingColumn(weighing.spell().state());
    double start = weighing.share(block.from() - weighing.spell().entry());
    double length = (block.to() - block.from()) / weighing.width();
    double[][] byColumn = weighing.byColumn();
    double value = 0;
    for (int column = 0; column < byColumn.length; column++) {
      if (byColumn[column].length > 0 && column != withheld) {
        value += Spell.NODES.sum(byColumn[column], start, length, block.weights()[column]);
      }
    }
    return value;
  }

  /** The value between two durations, both within this panel and the piece. */
  private double valueBetween(double low, double high, Weighing weighing, boolean waited) {
    GaussNodes fine = Spell.NODES;
    double entry = weighing.spell().entry();
    int withheld = waited ? -1 : waitingColumn(weighing.spell().state());
    double start = (entry - from + low) / (to - from);
    double length = (high - low) / (to - from);
    double[][] byColumn = weighing.byColumn();
    double value = 0;
    for (int column = 0; column < byColumn.length; column++) {
      double[] chance = byColumn[column];
      if (chance.length == 0 || column == withheld) {
        continue;
      }
      double[] amount = polynomial(column);
      if (amount.length > 0) {
        double[] weights = new double[fine.size()];
        for (int k = 0; k < weights.length; k++) {
          weights[k] = fine.weight(k) * GaussNodes.at(amount, start + length * fine.node(k));
        }
        value +=
            (high - low)
                * fine.sum(chance, weighing.share(low), (high - low) / weighing.width(), weights);
      }
      if (column < due.length && high == to - entry) {
        value += GaussNodes.at(chance, weighing.share(high)) * due[column];
      }
    }
    return value;
  }

  /**
   * For each exit of a spell that starts in this panel, the weight that each node's amount has in
   * the spell's value.
   */
  double[][] exitWeights(Spell spell) {
    GaussNodes fine = Spell.NODES;
    double[][] weights = new double[spell.exits().length][NODES.size()];
    double[] basis = new double[fine.size()];
    double[] own = new double[NODES.size()];
    for (Spell.Piece piece : spell.pieces()) {
      double length = Math.min(piece.to(), to - spell.entry()) - piece.from();
      for (int k = 0; k < basis.length && length > 0; k++) {
        double offset = fine.node(k) * length;
        fine.basis(offset / (piece.to() - piece.from()), basis);
        NODES.basis((spell.entry() - from + piece.from() + offset) / (to - from), own);
        for (int j = 0; j < weights.length; j++) {
          add(weights[j], length * fine.weight(k) * dot(basis, piece.densities()[j]), own);
        }
      }
    }
    return weights;
  }
}
