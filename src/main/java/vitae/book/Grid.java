package vitae.book;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import vitae.check.dependencies.Reachable;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/**
 * The policies of a rate book: every combination of the values of its keys, the first key varying
 * slowest. It can be read once.
 */
public final class Grid implements PolicySource {
  private static final int MOST_COMBINATIONS = 10_000_000;

  private final List<GridKey> keys;
  private final int size;

  /** The inputs whose refusal means that a combination is not offered. */
  private final Set<Formula> limits = new HashSet<>();

  private int next;

  public Grid(Program program, List<GridKey> keys) {
    this.keys = keys;
    this.size = count(keys, MOST_COMBINATIONS);
    for (Product.Input input : program.scope().inputs()) {
      Set<Formula> used = new HashSet<>(GridKeyResolver.rangeUses(input));
      if (!given().contains(input.formula()) && !program.settings().containsKey(input.formula())) {
        used.addAll(Reachable.from(List.of(input.formula())));
      }
      if (given().stream().anyMatch(used::contains)) {
        limits.add(input.formula());
      }
    }
  }

  /** Takes any value outside its key's range as not offered, rather than as a failure. */
  public Grid offeringOnlyWithinRanges() {
    limits.addAll(given());
    return this;
  }

  /** The number of combinations; refuses more than {@code most}. */
  public static int count(List<GridKey> keys, int most) {
    BigInteger count =
        keys.stream()
            .map(key -> BigInteger.valueOf(key.values().size()))
            .reduce(BigInteger.ONE, BigInteger::multiply);
    if (count.compareTo(BigInteger.valueOf(most)) > 0) {
      String factors =
          keys.stream()
              .map(key -> String.format(Locale.ROOT, "%,d of %s", key.values().size(), key.name()))
              .collect(Collectors.joining(" by "));
      throw new DataException(
          String.format(
              Locale.ROOT,
              "there are %,d combinations (%s); the most is %,d",
              count,
              factors,
              most),
          "give a range a larger `step`, or fix a key with --set and run once for each value");
    }
    return count.intValue();
  }

  public List<GridKey> keys() {
    return keys;
  }

  public List<Formula> given() {
    return keys.stream().map(GridKey::input).toList();
  }

  public int size() {
    return size;
  }

  private List<Object> values(int combination) {
    Object[] values = new Object[keys.size()];
    int rest = combination;
    for (int k = keys.size() - 1; k >= 0; k--) {
      List<Object> choices = keys.get(k).values();
      values[k] = choices.get(rest % choices.size());
      rest /= choices.size();
    }
    return Arrays.asList(values);
  }

  /** The value of each key for a policy of a batch. */
  public List<Object> values(IdentifiedBatch rows, int policy) {
    return values((int) rows.line(policy));
  }

  Map<Formula, Object> inputs(int combination) {
    List<Object> values = values(combination);
    Map<Formula, Object> inputs = new HashMap<>();
    for (int k = 0; k < keys.size(); k++) {
      inputs.put(keys.get(k).input(), values.get(k));
    }
    return inputs;
  }

  @Override
  public void fill(IdentifiedBatch rows) {
    for (; next < size && !rows.batch().isFull(); next++) {
      int policy = rows.add("", next);
      List<Object> values = values(next);
      for (int k = 0; k < keys.size(); k++) {
        rows.batch().set(policy, k, values.get(k));
      }
    }
  }

  /**
   * True where a {@code require} refuses the combination, or a range that ties one key to another.
   * A value that is outside its input's range whatever the other keys is a failure.
   */
  @Override
  public boolean isNotOffered(PolicyFailure failure) {
    Formula limit = failure.refusedBy();
    return limit != null && (limits.contains(limit) || requirement(limit).isPresent());
  }

  private static Optional<Product.Requirement> requirement(Formula condition) {
    return condition.owner().requirements().stream()
        .filter(requirement -> requirement.condition().equals(condition))
        .findFirst();
  }

  /** Why a combination is not offered, given the requirement or input that refused it. */
  public static String reason(Formula limit) {
    boolean inSet =
        limit.owner().inputs().stream()
            .anyMatch(input -> input.formula().equals(limit) && input.set() != null);
    return requirement(limit)
        .map(Product.Requirement::message)
        .orElse("`" + limit.name() + "` is outside its " + (inSet ? "set" : "range"));
  }

  @Override
  public String describe(IdentifiedBatch rows, int policy) {
    List<Object> values = values(rows, policy);
    StringJoiner text = new StringJoiner(", ", "the policy with ", "");
    for (int k = 0; k < keys.size(); k++) {
      text.add(keys.get(k).setting(values.get(k)));
    }
    return text.toString();
  }

  @Override
  public double progress() {
    return (double) next / size;
  }
}
