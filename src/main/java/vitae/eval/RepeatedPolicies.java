package vitae.eval;

import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.source.Span;

/**
 * Keeps the policies that formulas make more than once, so that {@code this(x = 50).reserve(t)} is
 * projected once or twice, and not for each t. A policy is kept when it is made for the second
 * time, so the trials of a {@code solve} take no room.
 */
final class RepeatedPolicies {
  private static final int MOST_POLICIES = 512;
  private static final long MOST_VALUES = 1_000_000;
  private static final int HASH_BITS = 12;

  /**
   * All that decides the values of a policy.
   *
   * @param original the policy that gives the inputs that were not given, after {@code with}
   * @param checked whether its ranges and requirements apply
   */
  record Terms(
      Product product,
      Map<Formula, Object> inputs,
      @Nullable Policy original,
      boolean quiet,
      boolean checked) {
    Policy make(CallStack stack, Span place, boolean isPart) {
      Policy policy = new Policy(stack, product, inputs, quiet);
      policy.restore(false, original);
      return checked ? policy.check(place, isPart) : policy;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Both are compared by identity.
    public boolean equals(@Nullable Object other) {
      return other instanceof Terms that
          && product == that.product
          && original == that.original
          && quiet == that.quiet
          && checked == that.checked
          && inputs.equals(that.inputs);
    }

    /** It uses no identities, so that the count of steps is the same in every run. */
    @Override
    public int hashCode() {
      int hash = 4 * product.name().hashCode() + (quiet ? 2 : 0) + (checked ? 1 : 0);
      return mixed(hash) + hashOf(inputs) + (original == null ? 0 : 31 * hashOf(original.inputs()));
    }
  }

  private final CallStack stack;

  /** Held softly, since the policies that these hold in turn are not counted. */
  private final SoftCache<Terms, Policy> kept = new SoftCache<>(MOST_POLICIES);

  /** The hashes of recent terms, each at the position of its top bits. Null until one is met. */
  private int @Nullable [] met;

  RepeatedPolicies(CallStack stack) {
    this.stack = stack;
  }

  /** A policy with these terms. {@code place} and {@code isPart} go to {@link Policy#check}. */
  Policy policy(Terms terms, Span place, boolean isPart) {
    int hash = terms.hashCode();
    int slot = hash >>> (Integer.SIZE - HASH_BITS);
    int[] hashes = met == null ? new int[1 << HASH_BITS] : met;
    met = hashes;
    Policy known = kept.get(terms);
    // A policy has limits on its values, which the work of many uses must not add up to.
    if (known != null && known.size() > MOST_VALUES) {
      known = null;
    }
    // A policy with a call in progress is not shared, or one that needs a copy of itself would be
    // reported as a circular reference within one policy.
    if (known != null && known.running == 0) {
      return known;
    }
    boolean isRepeated = hashes[slot] == hash;
    hashes[slot] = hash;
    Policy policy = terms.make(stack, place, isPart);
    if (isRepeated && known == null) {
      keep(terms, policy);
    }
    return policy;
  }

  /** Forgets everything, so that the work of one policy or test does not depend on another's. */
  void clear() {
    if (met != null) {
      met = null;
      kept.clear();
    }
  }

  /** Makes room by dropping the policies that have gone longest unused. */
  private void keep(Terms terms, Policy made) {
    Collection<Policy> policies = kept.values();
    long values = 0;
    for (Policy policy : policies) {
      values += policy.size();
    }
    for (Iterator<Policy> oldest = policies.iterator(); values > MOST_VALUES; oldest.remove()) {
      values -= oldest.next().size();
    }
    kept.put(terms, made);
  }

  private static int hashOf(Map<Formula, Object> inputs) {
    int hash = 0;
    for (Map.Entry<Formula, Object> input : inputs.entrySet()) {
      Object value = input.getValue();
      int own = value instanceof Double || value instanceof String ? value.hashCode() : 0;
      hash += mixed(mixed(own) + input.getKey().slot());
    }
    return hash;
  }

  private static int mixed(int x) {
    int product = (x ^ (x >>> 16)) * 0x9E3779B9;
    return product ^ (product >>> 15);
  }
}
