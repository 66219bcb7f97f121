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
  private IdentifiedBatch current;
  private int scenario;
  private int policy;

  /** With no file of policies, there is one, with its defaults and settings. */
  public ScenarioCrossProduct(Scenarios scenarios, @Nullable PolicyFile policies) {
    this.scenarios = scenarios;
    this.names = scenarios.names();
    this.policies = policies;
    this.own = policies == null ? List.of() : policies.given();
    this.given = Stream.concat(own.stream(), scenarios.given().stream()).distinct().toList();
    this.current = read();
    if (policies == null) {
      current.add("", 0);
    }
  }

  public List<Formula> given() {
    return given;
  }

  private IdentifiedBatch read() {
    IdentifiedBatch rows = IdentifiedBatch.ofInputs(scenarios.program(), own, Batch.FULL);
    if (policies != null) {
      policies.fill(rows);
    }
    return rows;
  }

  /**
   * A whole batch of policies runs under one scenario before the next, to keep its path in cache.
   */
  @Override
  public void fill(IdentifiedBatch rows) {
    while (!rows.batch().isFull() && current.batch().size() > 0) {
      int at = rows.add(current.id(policy), current.line(policy));
      rows.join(List.of(names.get(scenario)));
      for (int k = 0; k < given.size(); k++) {
        Object value = scenarios.settings(scenario).get(given.get(k));
        value = value == null && k < own.size() ? current.batch().input(policy, k) : value;
        if (value != null) {
          rows.batch().set(at, k, value);
        }
      }
      PolicyFailure failure = current.batch().failure(policy);
      if (failure != null) {
        rows.batch().fail(at, failure);
      }
      policy = (policy + 1) % current.batch().size();
      scenario = (scenario + (policy == 0 ? 1 : 0)) % names.size();
      current = policy == 0 && scenario == 0 ? read() : current;
    }
  }

  @Override
  public String describe(IdentifiedBatch rows, int position) {
    return (policies == null ? "the policy" : policies.describe(rows, position))
        + " under scenario "
        + rows.group(position).get(0);
  }

  @Override
  public double progress() {
    return 0;
  }
}
