package vitae.life;

import static vitae.life.GaussNodes.add;
import static vitae.life.GaussNodes.dot;

import java.util.ArrayList;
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

  /** The block at position k starts here and spans 2^k panels. */
  private final List<Block> blocks = new ArrayList<>();

  ValuePanel(MarkovModel model, double from, double to, @Nullable ValuePanel next) {
    this.from = from;
    this.to = to;
    this.next = next;
    count = next == null ? 1 : next.count + 1;
    amounts = new double[2 * model.size() + model.transitions().size()][NODES.size()];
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
      double z = piece.from();
      while (z < piece.to() && panel != null) {
        boolean waited = z >= waiting;
        double limit = waited ? piece.to() : Math.min(piece.to(), waiting);
        Block block = z <= panel.from - entry ? panel.longestBlock(entry, limit) : null;
        if (block != null) {
          value += value(block, spell, piece, waited);
          z = block.to() - entry;
          panel = block.next();
        } else {
          double stop = Math.min(limit, panel.to - entry);
          value += panel.valueBetween(z, stop, spell, piece, waited);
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

  private double value(Block block, Spell spell, Spell.Piece piece, boolean waited) {
    GaussNodes fine = Spell.NODES;
    double[][] weights = block.weights();
    double[] regardless = weights[regardlessColumn(spell.state())];
    double[] waiting = weights[waitingColumn(spell.state())];
    double[] basis = new double[fine.size()];
    double value = 0;
    for (int k = 0; k < basis.length; k++) {
      double z = block.from() - spell.entry() + fine.node(k) * (block.to() - block.from());
      fine.basis((z - piece.from()) / (piece.to() - piece.from()), basis);
      value += dot(basis, piece.staying()) * (regardless[k] + (waited ? waiting[k] : 0));
      for (int j = 0; j < spell.exits().length; j++) {
        value += dot(basis, piece.densities()[j]) * weights[transitionColumn(spell.exits()[j])][k];
      }
    }
    return value;
  }

  /** The value between two durations, both within this panel and the piece. */
  private double valueBetween(
      double low, double high, Spell spell, Spell.Piece piece, boolean waited) {
    GaussNodes fine = Spell.NODES;
    int regardless = regardlessColumn(spell.state());
    int waiting = waitingColumn(spell.state());
    double width = piece.to() - piece.from();
    double[] basis = new double[fine.size()];
    double[] own = new double[NODES.size()];
    double value = 0;
    for (int k = 0; k < basis.length; k++) {
      double z = low + fine.node(k) * (high - low);
      fine.basis((z - piece.from()) / width, basis);
      NODES.basis((spell.entry() - from + z) / (to - from), own);
      double paid = dot(own, amounts[regardless]) + (waited ? dot(own, amounts[waiting]) : 0);
      double rate = paid * dot(basis, piece.staying());
      for (int j = 0; j < spell.exits().length; j++) {
        double[] onExit = amounts[transitionColumn(spell.exits()[j])];
        rate += dot(basis, piece.densities()[j]) * dot(own, onExit);
      }
      value += (high - low) * fine.weight(k) * rate;
    }
    if (high == to - spell.entry()) {
      double lasting = dot(fine.basis((high - piece.from()) / width, basis), piece.staying());
      value += lasting * (due[regardless] + (waited ? due[waiting] : 0));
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
