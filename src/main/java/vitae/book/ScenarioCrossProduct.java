package vitae.book;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.model.Formula;

/**
 * Every policy under every scenario. The scenario leads the labels of the policy's group. A blank
 * in a scenario leaves the policy's own value.
 */
public final class ScenarioCrossProduct implements PolicySource {
  private final Scenarios scenarios;
  private final List<String> names;
  private final PolicySource policies;
  private final List<List<Formula>> own;
  private final List<List<Formula>> given;
  private IdentifiedBatch current;
  private int scenario;
  private int policy;

  /** {@code own} are the inputs that the policies give, for each product of the scenarios. */
  public ScenarioCrossProduct(Scenarios scenarios, PolicySource policies, List<List<Formula>> own) {
    this.scenarios = scenarios;
    this.names = scenarios.names();
    this.policies = policies;
    this.own = own;
    this.given =
        IntStream.range(0, own.size())
            .mapToObj(
                k ->
                    Stream.concat(own.get(k).stream(), scenarios.given(k).stream())
                        .distinct()
                        .toList())
            .toList();
    this.current = read();
  }

  /** For each product, the inputs that a policy or a scenario gives. */
  public List<List<Formula>> given() {
    return given;
  }

  private IdentifiedBatch read() {
    IdentifiedBatch rows = IdentifiedBatch.ofInputs(scenarios.programs(), own, Batch.FULL);
    policies.fill(rows);
    return rows;
  }

  /**
   * A whole batch of policies runs under one scenario before the next, to keep its path in cache.
   */
  @Override
  public void fill(IdentifiedBatch rows) {
    while (!rows.batch().isFull() && current.batch().size() > 0) {
      int product = current.product(policy);
      add(product, rows.part(product));
      rows.adopt(product);
      policy = (policy + 1) % current.batch().size();
      scenario = (scenario + (policy == 0 ? 1 : 0)) % names.size();
      current = policy == 0 && scenario == 0 ? read() : current;
    }
  }

  private void add(int product, IdentifiedBatch rows) {
    Batch from = current.part(product).batch();
    int place = current.place(policy);
    int at = rows.add(current.id(policy), current.line(policy));
    List<String> group = current.group(policy);
    String name = names.get(scenario);
    rows.join(
        group.isEmpty() ? List.of(name) : Stream.concat(Stream.of(name), group.stream()).toList());
    List<Formula> inputs = given.get(product);
    Map<Formula, Object> settings = scenarios.settings(product, scenario);
    for (int k = 0; k < inputs.size(); k++) {
      Object value = settings.get(inputs.get(k));
      value = value == null && k < own.get(product).size() ? from.input(place, k) : value;
      if (value != null) {
        rows.batch().set(at, k, value);
      }
    }
    PolicyFailure failure = from.failure(place);
    if (failure != null) {
      rows.batch().fail(at, failure);
    }
  }

  @Override
  public String describe(IdentifiedBatch rows, int position) {
    return policies.describe(rows, position) + " under scenario " + rows.group(position).get(0);
  }

  @Override
  public double progress() {
    return 0;
  }
}
