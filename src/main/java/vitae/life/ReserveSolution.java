package vitae.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.life.BenefitYears.Timing;
import vitae.life.BenefitYears.Year;
import vitae.life.StateContract.Rates;

/**
 * The solution of Thiele's equations for one contract, kept at each birthday, date of payment and
 * change of interest, from the end of the term back to the youngest age asked for. Over a step in
 * which the payments are level, it needs only the model's {@link Kolmogorov} solution, which all
 * contracts share. Where all are level, it steps from anniversary to anniversary, by {@link
 * BenefitYears}.
 */
final class ReserveSolution {
  /**
   * All that decides a solution. It says nothing of the life's age now.
   *
   * @param phase the part of a year by which a date of payment follows a birthday
   * @param maturity by state
   */
  record Terms(Thiele payments, double end, double phase, Rates rates, List<Double> maturity) {}

  private final Terms terms;
  private final Thiele payments;
  private final MarkovModel model;

  /** Descending from the end of the term. */
  private final List<Double> ages = new ArrayList<>();

  /** At each of the ages, by state: before any premium due then, and after any income. */
  private final List<double[]> reserves = new ArrayList<>();

  /** That of all the payments that are not on dates. */
  private final Variation variation;

  /** Those payments, once they are known, if they are level. */
  private double[] level = {};

  /** Whether there are payments on dates, and no amount changes with age. */
  private final boolean isLevelOnDates;

  ReserveSolution(Terms terms) {
    this.terms = terms;
    this.payments = terms.payments();
    this.model = payments.model();
    this.variation =
        payments.m() == Thiele.CONTINUOUS
            ? payments
                .lump()
                .variation()
                .with(payments.income().variation())
                .with(payments.premium().variation())
            : payments.lump().variation();
    this.isLevelOnDates =
        payments.m() != Thiele.CONTINUOUS
            && variation.with(payments.income().variation()).with(payments.premium().variation())
                == Variation.LEVEL;
    ages.add(terms.end());
    reserves.add(terms.maturity().stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** The reserves in each state. No force or payment is read before this age. */
  double[] at(double age) {
    while (ages.get(ages.size() - 1) > age + Times.TOLERANCE) {
      int known = ages.size();
      double later = ages.get(known - 1);
      double[] then = isLevelOnDates ? yearBack(reserves.get(known - 1), later) : null;
      double earlier = then == null ? before(later) : terms.phase() + birthday(later) - 1;
      if (earlier < age - Times.TOLERANCE) {
        break;
      }
      then = then == null ? stepBack(known - 1, earlier) : then;
      // A payment's formula may itself have asked for a reserve of this contract.
      if (ages.size() == known) {
        ages.add(earlier);
        reserves.add(then);
      }
    }
    int position = lastFrom(age - Times.TOLERANCE);
    return ages.get(position) <= age + Times.TOLERANCE
        ? reserves.get(position).clone()
        : stepBack(position, age);
  }

  /** The position of the least age kept that is no less than this one. */
  private int lastFrom(double age) {
    int low = 0;
    int high = ages.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (ages.get(middle) >= age) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The last age before this one at which a force, the interest or a reserve may jump. */
  private double before(double age) {
    double limit = age - Times.TOLERANCE;
    double earlier = terms.rates().lastChangeBefore(age);
    if (payments.m() != Thiele.CONTINUOUS) {
      earlier = Math.max(earlier, date(Math.ceil((limit - terms.phase()) * payments.m()) - 1));
    }
    return Times.snap(earlier);
  }

  /** On an anniversary, this has the very bits of the age now plus whole years. */
  private double date(double count) {
    return Times.snap(terms.phase() + count / payments.m());
  }

  /** The birthday before the anniversary that is nearest to an age. */
  private int birthday(double age) {
    return (int) Math.rint(age - terms.phase());
  }

  /**
   * The reserves a year before those at an anniversary, for level payments. Null at any other age,
   * and where the model holds no such year.
   */
  private double @Nullable [] yearBack(double[] later, double age) {
    int birthday = birthday(age) - 1;
    if (Math.abs(terms.phase() + birthday + 1 - age) > Times.TOLERANCE) {
      return null;
    }
    Year onDates = year(Timing.ON_DATES, payments.m(), birthday);
    if (onDates == null) {
      return null;
    }
    int states = later.length;
    double[] values = new double[states];
    for (int state = 0; state < states; state++) {
      for (int start = 0; start < states; start++) {
        values[start] +=
            onDates.discount() * onDates.probabilities()[start * states + state] * later[state];
      }
      GaussNodes.add(values, payments.income().at(state, age), onDates.values()[states + state]);
      GaussNodes.add(values, -payments.premium().at(state, age), onDates.values()[state]);
    }
    for (int k = 0; k < model.transitions().size(); k++) {
      double lump = payments.lump().at(k, age);
      if (lump != 0) {
        Year atOnce = Objects.requireNonNull(year(Timing.AT_ONCE, 1, birthday));
        GaussNodes.add(values, lump, atOnce.values()[states + k]);
      }
    }
    return Double.isFinite(GaussNodes.dot(values, values)) ? values : null;
  }

  private @Nullable Year year(Timing timing, int m, int birthday) {
    double phase = StateContract.canonical(terms.phase());
    return model.benefit(new BenefitYears.Terms(timing, m, phase, terms.rates())).after(birthday);
  }

  private double[] stepBack(int position, double age) {
    double later = ages.get(position);
    double[] values = reserves.get(position).clone();
    pay(values, payments.income(), 1, later);
    int m = Math.max(1, payments.m());
    double delta = terms.rates().delta((age + later) / 2);
    values = solve(values, Times.snap(age, m), Times.snap(later, m), delta);
    pay(values, payments.premium(), -1, age);
    return values;
  }

  private void pay(double[] values, Thiele.Payment payment, int sign, double age) {
    if (payments.m() == Thiele.CONTINUOUS) {
      return;
    }
    double date = date(Math.rint((age - terms.phase()) * payments.m()));
    if (Math.abs(date - age) <= Times.TOLERANCE) {
      for (int state = 0; state < values.length; state++) {
        values[state] += sign * payment.at(state, date) / payments.m();
      }
    }
  }

  private double[] solve(double[] later, double from, double to, double delta) {
    double[] amounts = levelAmounts(from, to);
    if (amounts.length > 0) {
      try {
        double[] values = model.between(from, to, delta).valueAtStart(later, amounts);
        if (Double.isFinite(GaussNodes.dot(values, values))) {
          return values;
        }
      } catch (LifeException e) {
        // Thiele's own equations may still have a solution, and otherwise give the error.
      }
    }
    return model.solve(
        (age, forces, now, slope) -> slope(amounts(age), forces, delta, now, slope),
        later,
        to,
        from);
  }

  /** The {@link #amounts} between two ages, or none if they may change there. */
  private double[] levelAmounts(double from, double to) {
    if (variation == Variation.LEVEL && level.length == 0) {
      level = amounts((from + to) / 2);
    }
    if (variation != Variation.STEPS) {
      return level;
    }
    double[] last = amounts(Jumps.inside(to, from));
    DoubleUnaryOperator any = age -> amounts(age)[0];
    return Arrays.equals(last, amounts(Jumps.inside(from, to)))
            && Jumps.between(any, from, to).length == 0
        ? last
        : new double[0];
  }

  /** The continuous income less premium in each state, and then the lump sum of each transition. */
  private double[] amounts(double age) {
    double[] amounts = new double[model.size() + model.transitions().size()];
    for (int state = 0; state < model.size() && payments.m() == Thiele.CONTINUOUS; state++) {
      amounts[state] = -payments.premium().at(state, age) + payments.income().at(state, age);
    }
    for (int k = 0; k < model.transitions().size(); k++) {
      amounts[model.size() + k] = payments.lump().at(k, age);
    }
    return amounts;
  }

  private void slope(
      double[] amounts, double[] forces, double delta, double[] values, double[] slope) {
    for (int state = 0; state < values.length; state++) {
      slope[state] = delta * values[state] - amounts[state];
    }
    for (int k = 0; k < forces.length; k++) {
      MarkovModel.Transition move = model.transitions().get(k);
      slope[move.from()] -=
          forces[k] * (amounts[values.length + k] + values[move.to()] - values[move.from()]);
    }
  }
}
