package vitae.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The reserves of a contract on a Markov model, by Thiele's equations.
 *
 * @param income a yearly amount paid to the life in a state
 * @param premium a yearly amount paid by the life in a state
 * @param lump an amount paid at the moment of the transition at a position
 * @param m how often a year the premium falls due in advance and the income in arrears, or {@link
 *     #CONTINUOUS}
 */
public record Thiele(MarkovModel model, Payment income, Payment premium, Payment lump, int m) {
  /** In place of a number of payments a year. */
  public static final int CONTINUOUS = 0;

  /** An amount for the state or transition at a position, by attained age. */
  public interface Payment {
    double at(int position, double age);
  }

  /** The reserve now in each state, before any premium due now, from those at the term's end. */
  public double[] reserves(
      Status life, double term, IntToDoubleFunction maturity, Interest interest) {
    double age = model.ageOf(life);
    Discount discount = new Discount(interest, interest.origin(life), 1);
    List<Double> times = times(age, StateProjection.checked(term), discount);
    double[] reserves = IntStream.range(0, model.size()).mapToDouble(maturity).toArray();
    for (int k = times.size() - 1; k > 0; k--) {
      double start = times.get(k - 1);
      double end = times.get(k);
      double delta = discount.delta(start);
      double from = canonicalAge(age + end);
      double to = canonicalAge(age + start);
      pay(reserves, income, 1, age, end);
      reserves =
          model.solve(
              (y, forces, now, slope) -> slope(y, forces, delta, now, slope), reserves, from, to);
      pay(reserves, premium, -1, age, start);
    }
    return reserves;
  }

  /**
   * An age that has the same bits from whatever age it is reached, so that its forces are cached.
   */
  private double canonicalAge(double age) {
    return Times.snap(age, Math.max(1, m));
  }

  /** From 0 to the term, each time at which a force, the interest or a reserve may jump. */
  private List<Double> times(double age, double term, Discount discount) {
    List<Double> times = new ArrayList<>(List.of(0.0));
    double t = 0;
    while (t < term - Times.TOLERANCE) {
      double due = m == CONTINUOUS ? term : (Math.floor((t + Times.TOLERANCE) * m) + 1) / m;
      t =
          Math.min(
              Math.min(term, due), Math.min(Times.nextAnniversary(age, t), discount.nextChange(t)));
      times.add(t);
    }
    return times;
  }

  private void pay(double[] reserves, Payment payment, int sign, double age, double t) {
    if (m != CONTINUOUS && Math.abs(t - Math.rint(t * m) / m) <= Times.TOLERANCE) {
      Arrays.setAll(
          reserves, state -> reserves[state] + sign * payment.at(state, Times.snap(age + t)) / m);
    }
  }

  private void slope(double age, double[] forces, double delta, double[] reserves, double[] slope) {
    for (int state = 0; state < reserves.length; state++) {
      slope[state] =
          delta * reserves[state]
              + (m == CONTINUOUS ? premium.at(state, age) - income.at(state, age) : 0);
    }
    for (int k = 0; k < model.transitions().size(); k++) {
      MarkovModel.Transition move = model.transitions().get(k);
      slope[move.from()] -=
          forces[k] * (lump.at(k, age) + reserves[move.to()] - reserves[move.from()]);
    }
  }
}
