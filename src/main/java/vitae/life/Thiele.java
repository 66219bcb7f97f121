package vitae.life;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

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

    /** Whether the amount for a position is 0 at this age, and is certain to be so at all. */
    default boolean isNothingAt(int position, double age) {
      return variation() == Variation.LEVEL && at(position, age) == 0;
    }

    /** How the amounts may change with age. */
    default Variation variation() {
      return Variation.ANY;
    }
  }

  /**
   * The reserve now in each state, before any premium due now, from those at the term's end. Equal
   * payments that end at the same age share one solution.
   */
  public double[] reserves(
      Status life, double term, IntToDoubleFunction maturity, Interest interest) {
    double age = model.ageOf(life);
    StateContract.Rates rates = StateContract.Rates.of(interest, life, age);
    double end = StateContract.canonical(age + StateProjection.checked(term));
    List<Double> atEnd = new ArrayList<>();
    for (int state = 0; state < model.size(); state++) {
      atEnd.add(maturity.applyAsDouble(state));
    }
    double phase = m == CONTINUOUS ? 0 : age - Math.floor(age);
    return model.reserves(new ReserveSolution.Terms(this, end, phase, rates, atEnd)).at(age);
  }
}
