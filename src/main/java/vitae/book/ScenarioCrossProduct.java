package vitae.book;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.model.Formula;

/**
 * Every policy under every scenario, grouped by scenario. A blank in a scenario leaves the policy's
 * own value.
 */
public final class ScenarioCrossProduct implements PolicySource {
  private final Scenarios scenarios;
  private final List<String> names;
  private final @Nullable PolicyFile policies;
  private final List<Formula> own;
  private final List<Formula> given;
  private IdentifiedBatch held;
  private int scenario;
  private int policy;

  /** With no file of policies, there is one, with its defaults and settings. */
  public ScenarioCrossProduct(Scenarios scenarios, @Nullable PolicyFile policies) {
    this.scenarios = scenarios;
    this.names = scenarios.names();
    this.policies = policies;
    this.own = policies == null ? List.of() : policies.given();
    this.given = Stream.concat(own.stream(), scenarios.given().stream()).distinct().toList();
    this.held = read();
    if (policies == null) {
      held.add("", 0);
    }
  }

  public List<Formula> given() {
    return given;
  }

  private IdentifiedBatch read() {
    IdentifiedBatch lot = IdentifiedBatch.ofInputs(scenarios.program(), own, Batch.FULL);
    if (policies != null) {
      policies.fill(lot);
    }
    return lot;
  }

  /** Many policies pass through one scenario before the next, so that its path stays at hand. */
  @Override
  public void fill(IdentifiedBatch lot) {
    while (!lot.batch().isFull() && held.batch().size() > 0) {
      int at = lot.add(held.id(policy), held.place(policy));
      lot.join(List.of(names.get(scenario)));
      for (int k = 0; k < given.size(); k++) {
        Object value = scenarios.settings(scenario).get(given.get(k));
        value = value == null && k < own.size() ? held.batch().input(policy, k) : value;
        if (value != null) {
          lot.batch().set(at, k, value);
        }
      }
      PolicyFailure failure = held.batch().failure(policy);
      if (failure != null) {
        lot.batch().fail(at, failure);
      }
      policy = (policy + 1) % held.batch().size();
      scenario = (scenario + (policy == 0 ? 1 : 0)) % names.size();
      held = policy == 0 && scenario == 0 ? read() : held;
    }
  }

  @Override
  public String describe(IdentifiedBatch lot, int position) {
    return (policies == null ? "the policy" : policies.describe(lot, position))
        + " under scenario "
        + lot.group(position).get(0);
  }

  @Override
  public double progress() {
    return 0;
  }
}
