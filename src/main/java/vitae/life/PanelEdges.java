package vitae.life;

import static vitae.life.StateContract.SAME_AGE;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;

/**
 * The ages, within a year or less, at which the value of entering a state may jump or turn a
 * corner. Whatever happens at some age does so again for the lives that entered earlier by the
 * waiting period, or by a duration at which a force jumps.
 */
final class PanelEdges {
  private final double from;
  private final double to;
  private final NavigableSet<Double> certain = new TreeSet<>();

  /** Ages that are used only if a panel around them proves inaccurate. */
  private final NavigableSet<Double> likely = new TreeSet<>();

  PanelEdges(
      MarkovModel model, StateContract contract, List<Spell.Cuts> jumps, double from, double to) {
    this.from = from;
    this.to = to;
    certain.add(from);
    certain.add(to);
    NavigableSet<Double> shifts = new TreeSet<>(List.of(0.0, contract.waiting()));
    jumps.forEach(cuts -> Arrays.stream(cuts.durations()).forEach(shifts::add));
    StateContract.Dates dates = contract.dates();
    for (double shift : shifts) {
      NavigableSet<Double> edges = shift == 0 ? certain : likely;
      if (!contract.isContinuous()) {
        addEvery(
            certain, dates.m(), dates.last() - shift, dates.start() - shift, dates.last() - shift);
      }
      add(certain, dates.end() - shift);
      add(certain, dates.start() - shift);
      for (double anniversary : new double[] {0, -contract.rates().offset(), dates.end()}) {
        addEvery(edges, 1, anniversary - shift, from, dates.end() - shift);
      }
      jumps.forEach(cuts -> Arrays.stream(cuts.ages()).forEach(age -> add(edges, age - shift)));
    }
    for (int state = 0; state < model.size() && contract.isContinuous(); state++) {
      addJumps(contract.income(), state);
      addJumps(contract.premium(), state);
    }
    for (int move = 0; move < model.transitions().size(); move++) {
      addJumps(contract.lump(), move);
    }
  }

  private void addJumps(Thiele.Payment payment, int position) {
    DoubleUnaryOperator amount = age -> payment.at(position, age);
    Arrays.stream(Jumps.between(amount, from, to)).forEach(age -> add(certain, age));
  }

  /** Adds the ages from low to high that lie a multiple of 1/m from {@code anchor}. */
  private void addEvery(NavigableSet<Double> edges, int m, double anchor, double low, double high) {
    long last = (long) Math.floor((Math.min(to, high + SAME_AGE) - anchor) * m);
    for (long k = (long) Math.ceil((Math.max(from, low) - anchor) * m); k <= last; k++) {
      add(edges, anchor + (double) k / m);
    }
  }

  private void add(NavigableSet<Double> edges, double age) {
    if (age > from && age < to && edges.subSet(age - SAME_AGE / 2, age + SAME_AGE / 2).isEmpty()) {
      edges.add(StateContract.canonical(age));
    }
  }

  /** The ages at which panels must meet, from the last to the first, with both ends. */
  List<Double> descending() {
    return List.copyOf(certain.descendingSet());
  }

  /** Where to split a panel that is not accurate enough. */
  double split(double low, double high) {
    double middle = (low + high) / 2;
    double best = Double.NaN;
    for (double age : likely.subSet(low + SAME_AGE, high - SAME_AGE)) {
      best = Math.abs(best - middle) < Math.abs(age - middle) ? best : age;
    }
    return Double.isNaN(best) ? middle : best;
  }
}
