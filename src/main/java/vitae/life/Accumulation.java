package vitae.life;

import java.util.ArrayList;
import java.util.List;

/** Interest up to the age at the end of a term. No rate is read before the age asked for. */
final class Accumulation {
  private final StateContract.Rates rates;
  private final double end;

  /** If interest varies: back from the end, the force accumulated from each change of rate. */
  private final List<Double> accumulatedForces = new ArrayList<>();

  Accumulation(StateContract.Rates rates, double end) {
    this.rates = rates;
    this.end = end;
  }

  /** What 1 at an age accumulates to. */
  double from(double age) {
    if (rates.varying() == null) {
      return Math.exp(rates.level() * (end - age));
    }
    double lastChange = Math.ceil(Times.snap(end + rates.offset())) - 1 - rates.offset();
    int changes = (int) Math.ceil(Times.snap(lastChange - age));
    while (accumulatedForces.size() < changes) {
      int done = accumulatedForces.size();
      double force = rates.delta(lastChange - done);
      accumulatedForces.add(
          done == 0 ? force * (end - lastChange) : force + accumulatedForces.get(done - 1));
    }
    return age >= end
        ? 1
        : Math.exp(
            changes <= 0
                ? rates.delta(lastChange) * (end - age)
                : accumulatedForces.get(changes - 1)
                    + rates.delta(lastChange - changes) * (lastChange - changes + 1 - age));
  }
}
