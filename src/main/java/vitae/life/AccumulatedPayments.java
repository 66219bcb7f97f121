package vitae.life;

import static vitae.life.StateContract.SAME_AGE;
import static vitae.life.ValuePanel.NODES;
import static vitae.life.ValuePanel.PRODUCT_NODES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import vitae.life.PiecewisePolynomial.Piece;

/**
 * A contract's payments, accumulated to the end of its term, and their value on given {@link
 * StateChances}. They are read once, back to the youngest age asked for.
 *
 * <p>Amounts stand in the columns of a {@link ValuePanel}.
 */
final class AccumulatedPayments {
  /** By what share a continuous amount may miss its polynomial just inside an end of a span. */
  private static final double SMOOTH = 1e-9;

  private static final double[] NOTHING = {};

  /**
   * Ages between which the continuous payments and the lump sums are smooth.
   *
   * @param amounts by column, the polynomial, or nothing if it is 0
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Span(double from, double to, double[][] amounts, boolean smooth) {}

  private final MarkovModel model;
  private final StateContract contract;
  private final Accumulation interest;
  private final int stateColumns;

  /** The last date of payment before the end of the term. */
  private final double lastDate;

  /** By column, and then back from that date; nothing if all are 0. */
  private final double[][] due;

  private int datesRead;

  /** By column, the position of the last date on which something is due. */
  private final int[] lastDue;

  /** The columns in which something may be due on a date before the end. */
  private final int[] dated;

  /** The columns in which something may be paid between dates. */
  private final int[] spread;

  /** Back from the end of the term, the spans of each year of age. */
  private final List<List<Span>> years = new ArrayList<>();

  /** The life has this age, or an older one, when the payments are first valued. */
  AccumulatedPayments(MarkovModel model, StateContract contract, double age) {
    this.model = model;
    this.contract = contract;
    interest = new Accumulation(contract.rates(), contract.end());
    stateColumns = 2 * model.size();
    StateContract.Dates dates = contract.dates();
    lastDate =
        contract.isContinuous() || dates.last() < dates.end() - SAME_AGE
            ? dates.last()
            : dates.last() - 1.0 / dates.m();
    due = new double[stateColumns][0];
    lastDue = new int[stateColumns];
    int[] columns = new int[stateColumns + model.transitions().size()];
    int count = 0;
    int ofStates = 0;
    for (int column = 0; column < columns.length; column++) {
      if (!payment(column).isNothingAt(position(column), age)) {
        columns[count++] = column;
        ofStates += column < stateColumns ? 1 : 0;
      }
    }
    dated = Arrays.copyOf(columns, contract.isContinuous() ? 0 : ofStates);
    spread = Arrays.copyOfRange(columns, dated.length, count);
  }

  /** The position in the model of a column's state or transition. */
  private int position(int column) {
    return column < stateColumns ? column / 2 : column - stateColumns;
  }

  private Thiele.Payment payment(int column) {
    if (column >= stateColumns) {
      return contract.lump();
    }
    return column == ValuePanel.waitingColumn(column / 2) ? contract.income() : contract.premium();
  }

  private double amount(int column, double age) {
    double amount = payment(column).at(position(column), age);
    return column < stateColumns && column == ValuePanel.regardlessColumn(column / 2)
        ? -amount
        : amount;
  }

  /**
   * The value for a life of an age before the end, without whatever is due at this very age; NaN if
   * the solution does not reach so far, or the payments are not smooth.
   */
  double value(StateChances solution, double age) {
    double[] weights = solution.ages().weights(age);
    double term = contract.end() - age;
    int dates = readDates(age);
    double value = 0;
    for (int column = 0; column < stateColumns; column++) {
      double atEnd = dueAt(column, contract.end());
      if (atEnd != 0 || (due[column].length > 0 && lastDue[column] < dates)) {
        PiecewisePolynomial probability = chance(solution, column);
        if (!probability.reaches(term + SAME_AGE)) {
          return Double.NaN;
        }
        value += onDates(probability, weights, age, column, dates, atEnd);
      }
    }
    List<Span> spans = spread.length == 0 ? List.of() : spansFrom(age);
    for (int column : spread) {
      value += betweenDates(chance(solution, column), weights, age, column, spans);
    }
    return value / interest.from(age);
  }

  /** The probability of a column's state, or the rate of its transition. */
  private PiecewisePolynomial chance(StateChances solution, int column) {
    if (column >= stateColumns) {
      return solution.transitionRate(column - stateColumns);
    }
    boolean waits = column == ValuePanel.waitingColumn(column / 2);
    return solution.probability(column / 2, waits ? contract.waiting() : 0);
  }

  private double dueAt(int column, double date) {
    return column == ValuePanel.waitingColumn(column / 2)
        ? contract.dueAfterWaiting(column / 2, date)
        : contract.dueRegardless(column / 2, date);
  }

  /** Reads the amounts due after an age and before the end, and gives the count of their dates. */
  private int readDates(double age) {
    if (dated.length == 0) {
      return 0;
    }
    int m = contract.dates().m();
    int count = (int) Math.max(0, Math.ceil((lastDate - age - SAME_AGE) * m));
    for (int k = datesRead; k < count; k++) {
      double date = lastDate - (double) k / m;
      double accumulation = interest.from(date);
      for (int column : dated) {
        double amount = dueAt(column, date);
        if (amount != 0 && due[column].length == 0) {
          lastDue[column] = k;
        }
        if (due[column].length < count && (amount != 0 || due[column].length > 0)) {
          due[column] = Arrays.copyOf(due[column], count);
        }
        if (amount != 0) {
          due[column][k] = accumulation * amount;
        }
      }
      // A payment's formula may itself have asked for a value of this contract.
      datesRead = Math.max(datesRead, k + 1);
    }
    return count;
  }

  /** A date on the edge of two pieces takes the later, so that a waiting period is over by it. */
  private double onDates(
      PiecewisePolynomial probability,
      double[] weights,
      double age,
      int column,
      int dates,
      double atEnd) {
    double[] amounts = due[column];
    double[] polynomial = new double[PiecewisePolynomial.NODES.size()];
    double term = contract.end() - age;
    double period = 1.0 / Math.max(1, contract.dates().m());
    double value = 0;
    int k = amounts.length == 0 ? -1 : dates - 1;
    int last = probability.positionOf(term + SAME_AGE);
    for (int position = k < 0 ? last : 0; position <= last; position++) {
      Piece piece = probability.piece(position);
      piece.polynomial(0, weights, polynomial);
      int first = (int) Math.max(0, Math.ceil((lastDate - age - piece.to() + SAME_AGE) / period));
      if (first <= k) {
        double step = period / (piece.to() - piece.from());
        double s = piece.share(lastDate - age - first * period);
        value += GaussNodes.sumOfTen(polynomial, s, -step, amounts, first, k);
        k = first - 1;
      }
      if (position == last) {
        value += atEnd * GaussNodes.atOfTen(polynomial, piece.share(term));
      }
    }
    return value;
  }

  private double betweenDates(
      PiecewisePolynomial chance, double[] weights, double age, int column, List<Span> spans) {
    double[] polynomial = new double[PiecewisePolynomial.NODES.size()];
    int position = -1;
    double value = 0;
    for (Span span : spans) {
      double[] amounts = span.amounts()[column];
      double low = span.from() - age;
      if (!span.smooth() || (amounts.length > 0 && !chance.reaches(span.to() - age))) {
        return Double.NaN;
      }
      while (amounts.length > 0 && low < span.to() - age) {
        if (position < 0 || chance.piece(position).to() <= low) {
          position = chance.positionOf(Math.nextUp(low));
          chance.piece(position).polynomial(0, weights, polynomial);
        }
        Piece piece = chance.piece(position);
        double length = Math.min(piece.to(), span.to() - age) - low;
        value +=
            length
                * PRODUCT_NODES.meanProduct(
                    polynomial,
                    piece.share(low),
                    length / (piece.to() - piece.from()),
                    amounts,
                    (age + low - span.from()) / (span.to() - span.from()),
                    length / (span.to() - span.from()));
        low = Math.min(piece.to(), span.to() - age);
      }
    }
    return value;
  }

  /** The spans from an age on, in order. Whole years are kept; no earlier payment is read. */
  private List<Span> spansFrom(double age) {
    double lastBirthday = Math.ceil(contract.end()) - 1;
    int whole = (int) (lastBirthday + 1 - Math.ceil(age));
    while (years.size() < whole) {
      int done = years.size();
      List<Span> year = spans(lastBirthday - done);
      if (years.size() == done) {
        years.add(year);
      }
    }
    List<Span> spans = Times.isWhole(age) ? new ArrayList<>() : spans(age);
    for (int k = whole - 1; k >= 0; k--) {
      spans.addAll(years.get(k));
    }
    return spans;
  }

  /** The spans from an age to the next birthday or the end, leaving out any deferral. */
  private List<Span> spans(double age) {
    List<Span> spans = new ArrayList<>();
    double from = Math.max(age, contract.dates().start());
    double to = Math.min(Math.floor(age) + 1, contract.end());
    if (from >= to) {
      return spans;
    }
    NavigableSet<Double> edges = new TreeSet<>();
    edges.add(from);
    edges.add(to);
    if (contract.rates().varying() != null) {
      Times.add(edges, from + Times.nextAnniversary(from + contract.rates().offset(), 0));
    }
    for (double date = nextDate(from); isPaidOnDates() && date < to; date = nextDate(date)) {
      Times.add(edges, date);
    }
    for (int column : spread) {
      if (payment(column).variation() != Variation.LEVEL) {
        for (double jump : Jumps.between(y -> amount(column, y), from, to)) {
          Times.add(edges, jump);
        }
      }
    }
    double start = from;
    for (double edge : edges.subSet(from, false, to, true)) {
      spans.add(span(start, edge));
      start = edge;
    }
    return spans;
  }

  private boolean isPaidOnDates() {
    return contract.kind() == StateContract.Kind.INSURANCE && !contract.isContinuous();
  }

  /** The first date after an age, or else the end. */
  private double nextDate(double age) {
    int m = contract.dates().m();
    double later = Math.ceil((lastDate - age - Times.TOLERANCE) * m) - 1;
    return later < 0 ? contract.end() : lastDate - later / m;
  }

  private Span span(double from, double to) {
    double[] accumulations = new double[NODES.size()];
    for (int k = 0; k < accumulations.length; k++) {
      double age = from + (to - from) * NODES.node(k);
      accumulations[k] = interest.from(isPaidOnDates() ? nextDate((from + to) / 2) : age);
    }
    double[][] amounts = new double[stateColumns + model.transitions().size()][];
    boolean smooth = Math.abs(Math.log(accumulations[0] / accumulations[NODES.size() - 1])) < 0.3;
    for (int column : spread) {
      double[] values = new double[NODES.size()];
      double largest = 0;
      for (int k = 0; k < values.length; k++) {
        values[k] = amount(column, from + (to - from) * NODES.node(k));
        largest = Math.max(largest, Math.abs(values[k]));
      }
      if (payment(column).variation() != Variation.LEVEL && to - from > SAME_AGE) {
        for (double y : new double[] {Jumps.inside(from, to), Jumps.inside(to, from)}) {
          double fitted = GaussNodes.dot(NODES.basis((y - from) / (to - from)), values);
          smooth &= Math.abs(fitted - amount(column, y)) <= SMOOTH * largest;
        }
      }
      for (int k = 0; k < values.length; k++) {
        values[k] *= accumulations[k];
      }
      amounts[column] = largest == 0 ? NOTHING : NODES.coefficients(values);
    }
    return new Span(from, to, amounts, smooth);
  }
}
