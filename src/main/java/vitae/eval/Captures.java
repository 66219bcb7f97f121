package vitae.eval;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.eval.Detached.Environment;
import vitae.eval.Detached.GivenInputs;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Slots;

/**
 * What a node can read of its frame and of the policy being evaluated.
 *
 * @param formulas those of that policy, inputs among them, however indirectly they are read
 * @param usesThis whether it can make another policy like that one, and so read any input
 */
public record Captures(List<Node.Local> variables, Set<Formula> formulas, boolean usesThis) {
  public static Captures of(Node node) {
    return of(List.of(node), -1);
  }

  /** Of the filter and body of a reduction, leaving out what its matches want. */
  public static Captures ofTerms(Node.Aggregate node) {
    return of(node.terms(), node.variable().slot());
  }

  private static Captures of(List<Node> parts, int boundSlot) {
    Map<Integer, Node.Local> variables = new LinkedHashMap<>();
    List<Node> nodes = new ArrayList<>();
    for (Node part : parts) {
      Slots.free(part).forEach(local -> variables.putIfAbsent(local.slot(), local));
      part.descendants().forEach(nodes::add);
    }
    variables.remove(boundSlot);
    Set<Formula> formulas =
        Reachable.closure(
            nodes.stream().flatMap(Captures::ownUses).toList(),
            formula ->
                Stream.concat(
                    formula.definition().timelineFormulas().stream(),
                    formula.definition().nodes().flatMap(Captures::ownUses)));
    boolean usesThis =
        Stream.concat(nodes.stream(), formulas.stream().flatMap(f -> f.definition().nodes()))
            .anyMatch(node -> node instanceof Node.NewPolicy policy && policy.likeThis());
    return new Captures(List.copyOf(variables.values()), formulas, usesThis);
  }

  /** The formulas of the policy being evaluated that a node reads, leaving its children aside. */
  private static Stream<Formula> ownUses(Node node) {
    if (node instanceof Node.Call call && call.policy() == null) {
      return Stream.of(call.formula()).filter(formula -> !formula.owner().isFiles());
    }
    return node instanceof Node.Bound bound ? bound.timeline().formulas().stream() : Stream.empty();
  }

  public boolean reads(Formula input) {
    return usesThis || formulas.contains(input);
  }

  /** An environment with only what can be read, so that two which mean the same are equal. */
  public Environment narrow(Environment environment) {
    Map<Integer, Object> slots = new TreeMap<>();
    for (Node.Local variable : variables) {
      slots.put(
          variable.slot(), environment.slots().getOrDefault(variable.slot(), Detached.UNKNOWN));
    }
    return new Environment(slots, narrow(environment.policy()), environment.trial());
  }

  private GivenInputs narrow(GivenInputs policy) {
    if (usesThis) {
      return policy;
    }
    Map<Formula, Object> given = new LinkedHashMap<>(policy.given());
    given.keySet().retainAll(formulas);
    GivenInputs original = policy.original();
    boolean holdsDefault =
        original != null
            && policy.product().inputs().stream()
                .map(input -> input.formula())
                .anyMatch(
                    input ->
                        formulas.contains(input)
                            && !given.containsKey(input)
                            && !input.dependencies().isEmpty());
    return new GivenInputs(
        policy.product(), given, false, original != null && holdsDefault ? narrow(original) : null);
  }
}
