package vitae.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a node takes from its frame, and which slots it fills itself. */
public final class Slots {
  private Slots() {}

  /** The slots that a node fills for its children. No other node of the formula fills them. */
  public static List<Integer> boundBy(Node node) {
    if (node instanceof Node.Lambda function) {
      return function.slots();
    } else if (node instanceof Node.Loop loop) {
      Node.Elements elements = loop.elements();
      return elements == null ? List.of(loop.slot()) : List.of(loop.slot(), elements.slot());
    } else if (node instanceof Node.Aggregate aggregate) {
      return List.of(aggregate.variable().slot());
    } else if (node instanceof Node.Solve solve) {
      return List.of(solve.slot());
    }
    return node instanceof Node.Dispatch dispatch ? List.of(dispatch.slot()) : List.of();
  }

  /** How many slots a frame must have for a node. */
  public static int needed(Node node) {
    return node.descendants()
        .flatMap(
            part ->
                part instanceof Node.Local local ? Stream.of(local.slot()) : boundBy(part).stream())
        .mapToInt(slot -> slot + 1)
        .max()
        .orElse(0);
  }

  /** The variables that a node takes from outside itself, each once, as they are first met. */
  public static List<Node.Local> free(Node node) {
    Set<Integer> known = new HashSet<>();
    List<Node.Local> free = new ArrayList<>();
    for (Node part : node.descendants().toList()) {
      known.addAll(boundBy(part));
      if (part instanceof Node.Local local && known.add(local.slot())) {
        free.add(local);
      }
    }
    return free;
  }

  /** Whether a node reads anything of the policy being evaluated. */
  public static boolean usesOwnPolicy(Node node) {
    return node.descendants()
        .anyMatch(
            part ->
                part instanceof Node.Bound
                    || (part instanceof Node.NewPolicy policy && policy.likeThis())
                    || (part instanceof Node.Call call
                        && call.policy() == null
                        && !call.formula().owner().isFiles()));
  }
}
