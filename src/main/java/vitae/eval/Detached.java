package vitae.eval;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;

/**
 * Values that belong to no session, so that they can be compared, compiled, and made again on any
 * thread. A detached value is a Double, a String, or one of the records here, and never changes.
 */
public final class Detached {
  /** A value that is not known, or cannot be detached. */
  public static final Placeholder UNKNOWN = new Placeholder(Role.UNKNOWN, 0);

  /** The step, in a total that is worked out for many steps at once. */
  public static final Placeholder STEP = new Placeholder(Role.STEP, 0);

  private Detached() {}

  /** What a {@link Placeholder} stands for. */
  public enum Role {
    UNKNOWN,
    STEP,
    /** Each policy's own key in one of the matches of a reduction. */
    KEY,
    /** A number that compiled code is given when it runs. */
    PARAMETER
  }

  /** Stands for a value that is supplied later; {@code index} tells keys or parameters apart. */
  public record Placeholder(Role role, int index) implements Serializable {}

  /**
   * A policy.
   *
   * @param checked whether the policies that it makes with {@code this} are checked
   * @param original for a policy made by {@code with}, the one that gives the other inputs
   */
  public record GivenInputs(
      Product product, Map<Formula, Object> given, boolean checked, @Nullable GivenInputs original)
      implements Serializable {
    /** An unchecked policy that is given nothing. */
    public static GivenInputs none(Product product) {
      return new GivenInputs(product, Map.of(), false, null);
    }

    /** With each input that is given replaced, in the order of their declarations. */
    public GivenInputs map(UnaryOperator<Object> leaf) {
      Map<Formula, Object> mapped = new LinkedHashMap<>();
      for (Product.Input input : product.inputs()) {
        Object value = given.get(input.formula());
        if (value != null) {
          mapped.put(input.formula(), Detached.map(value, leaf));
        }
      }
      return new GivenInputs(
          product, mapped, checked, original == null ? null : original.map(leaf));
    }

    public GivenInputs with(Formula input, Object value) {
      Map<Formula, Object> changed = new LinkedHashMap<>(given);
      changed.put(input, value);
      return new GivenInputs(product, changed, checked, original);
    }
  }

  /**
   * What a node is evaluated in: the variables by slot, and the policy.
   *
   * @param trial whether a {@code solve} around the node is only trying a value
   */
  public record Environment(Map<Integer, Object> slots, GivenInputs policy, boolean trial)
      implements Serializable {
    public Environment with(int slot, Object value) {
      Map<Integer, Object> changed = new TreeMap<>(slots);
      changed.put(slot, value);
      return new Environment(changed, policy, trial);
    }

    public Environment map(UnaryOperator<Object> leaf) {
      Map<Integer, Object> mapped = new TreeMap<>(slots);
      mapped.replaceAll((slot, value) -> Detached.map(value, leaf));
      return new Environment(mapped, policy.map(leaf), trial);
    }
  }

  /** The value of a node, such as a function, a basis or a reduction over a book. */
  public record BoundNode(Node node, Environment environment) implements Serializable {
    public BoundNode map(UnaryOperator<Object> leaf) {
      return new BoundNode(node, environment.map(leaf));
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // One place in the program, not a like expression.
    public boolean equals(@Nullable Object other) {
      return other instanceof BoundNode that
          && node == that.node
          && environment.equals(that.environment);
    }

    @Override
    public int hashCode() {
      return 31 * System.identityHashCode(node) + environment.hashCode();
    }
  }

  /** A formula of a policy, for some arguments. */
  public record FormulaUse(Formula formula, GivenInputs policy, List<Object> arguments) {}

  private static Object map(Object value, UnaryOperator<Object> leaf) {
    if (value instanceof GivenInputs policy) {
      return policy.map(leaf);
    }
    return value instanceof BoundNode bound ? bound.map(leaf) : leaf.apply(value);
  }

  /** Whether a value or an environment, or anything within it, meets a test. */
  public static boolean holds(Object value, Predicate<Object> test) {
    if (test.test(value)) {
      return true;
    }
    for (Object part : parts(value)) {
      if (holds(part, test)) {
        return true;
      }
    }
    return false;
  }

  /** What is directly within a value or an environment. */
  public static List<Object> parts(Object value) {
    List<Object> parts = new ArrayList<>();
    if (value instanceof BoundNode bound) {
      parts.add(bound.environment());
    } else if (value instanceof Environment environment) {
      parts.addAll(environment.slots().values());
      parts.add(environment.policy());
    } else if (value instanceof GivenInputs policy) {
      parts.addAll(policy.given().values());
      if (policy.original() != null) {
        parts.add(policy.original());
      }
    }
    return parts;
  }
}
