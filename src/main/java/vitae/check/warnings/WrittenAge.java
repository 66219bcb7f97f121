package vitae.check.warnings;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Life;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;

/**
 * An age written as a sum, such as {@code x + t - 1}, split so that help can rearrange it.
 *
 * @param base the age at issue, {@code x}
 * @param added what follows it, {@code " + t - 1"}
 * @param subtracted the same with its signs changed, {@code " - t + 1"}
 */
record WrittenAge(String base, String added, String subtracted) {
  private record Addend(Node node, boolean positive) {}

  /** Null unless it is evident which part is the age at issue and which the time since. */
  static @Nullable WrittenAge of(Life life) {
    List<Addend> addends = new ArrayList<>();
    flatten(life.written(), true, addends);
    List<Addend> ages = addends.stream().filter(a -> a.node().type().is(Type.Unit.AGE)).toList();
    Addend base = ages.isEmpty() ? addends.get(0) : ages.get(0);
    if (ages.size() > 1
        || !base.positive()
        || (base.node() instanceof Node.Local && ages.isEmpty())) {
      return null;
    }
    addends.remove(base);
    if (addends.isEmpty()
        || addends.stream().filter(a -> !(a.node() instanceof Node.Constant)).count() > 1
        || addends.stream().anyMatch(a -> !standsAlone(a.node()))) {
      return null;
    }
    return new WrittenAge(base.node().span().text(), text(addends, true), text(addends, false));
  }

  /** A number of years as text to take from a term, or null if that would change its meaning. */
  static @Nullable String subtracted(Node years) {
    List<Addend> addends = new ArrayList<>();
    flatten(years, true, addends);
    return addends.stream().allMatch(a -> standsAlone(a.node())) ? text(addends, false) : null;
  }

  /** Whether the text of a node keeps its meaning when something is added to it. */
  static boolean standsAlone(Node node) {
    return !(node instanceof Node.If || node instanceof Node.Solve);
  }

  private static void flatten(Node node, boolean positive, List<Addend> addends) {
    if (node instanceof Node.Operation sum
        && (sum.operator() == Operator.ADD || sum.operator() == Operator.SUBTRACT)) {
      flatten(sum.operands().get(0), positive, addends);
      flatten(sum.operands().get(1), positive == (sum.operator() == Operator.ADD), addends);
    } else if (node instanceof Node.Operation negative && negative.operator() == Operator.NEGATE) {
      flatten(negative.operands().get(0), !positive, addends);
    } else {
      addends.add(new Addend(node, positive));
    }
  }

  private static String text(List<Addend> addends, boolean positive) {
    StringBuilder text = new StringBuilder();
    for (Addend addend : addends) {
      text.append(addend.positive() == positive ? " + " : " - ")
          .append(addend.node().span().text());
    }
    return text.toString();
  }
}
