package vitae.check.warnings;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Life;
import vitae.check.warnings.AbstractValue.Lives;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds one life in two parts of a status, as in {@code (x & y) | (x & z)}, where each mention is
 * valued as an independent life. Two lives of one age, {@code x & x}, are in one part.
 */
final class RepeatedLife implements AbstractEvaluator.Observer {
  private final Map<Span, Diagnostic> warnings = new LinkedHashMap<>();

  Collection<Diagnostic> warnings() {
    return warnings.values();
  }

  @Override
  public void lives(Node.Make node, Lives lives) {
    if (lives.chosen()
        || lives.groups().size() < 2
        || !(node.construction() instanceof Construction.Pair<Node> pair)
        || lives.all().stream().allMatch(life -> isSame(life, lives.all().get(0)))) {
      return;
    }
    List<Life> earlier = new ArrayList<>();
    for (List<Life> group : lives.groups()) {
      for (Life life : group) {
        if (earlier.stream().anyMatch(other -> isSame(life, other))) {
          warnings.remove(pair.left().span());
          warnings.remove(pair.right().span());
          warnings.putIfAbsent(node.span(), warning(node, pair, life));
          return;
        }
      }
      earlier.addAll(group);
    }
  }

  /** A second name for the same age is how a user says that there are two lives. */
  private static boolean isSame(Life one, Life other) {
    return one.age().equals(other.age())
        && one.selected() == other.selected()
        && Objects.equals(one.mortality(), other.mortality())
        && names(one).equals(names(other));
  }

  private static Set<String> names(Life life) {
    return life.written().descendants().map(WrittenArithmetic::name).collect(Collectors.toSet());
  }

  private static Diagnostic warning(Node.Make node, Construction.Pair<Node> pair, Life life) {
    String factored = factored(pair);
    Diagnostic warning =
        Diagnostic.warning(
            WarningKind.REPEATED_LIFE,
            node.span(),
            "`%s` is named twice in this status, and is valued as two independent lives"
                .formatted(life.node().span().text()),
            (factored == null
                    ? "for one life, name it once, as in `x & (y | z)` or `at_least(2, x, y,"
                        + " z)`"
                    : "for one life, write `" + factored + "`")
                + "; for two lives of one age, give the second a name of its own");
    return factored == null ? warning : warning.withFix("Write " + factored, node.span(), factored);
  }

  /** {@code (x & y) | (x & z)} as {@code x & (y | z)}, and likewise the other way about. */
  private static @Nullable String factored(Construction.Pair<Node> pair) {
    List<String> left = sides(pair.left(), !pair.joint());
    List<String> right = sides(pair.right(), !pair.joint());
    for (String shared : left) {
      if (right.contains(shared)) {
        String first = left.get(1 - left.indexOf(shared));
        String second = right.get(1 - right.indexOf(shared));
        return (pair.joint() ? "%s | (%s & %s)" : "%s & (%s | %s)")
            .formatted(shared, first, second);
      }
    }
    return null;
  }

  /** The two single lives that a node joins in this way, or nothing. */
  private static List<String> sides(Node node, boolean joint) {
    return node instanceof Node.Make make
            && make.construction() instanceof Construction.Pair<Node> pair
            && pair.joint() == joint
            && pair.parts().stream()
                .noneMatch(
                    part ->
                        part instanceof Node.Make inner
                            && inner.construction() instanceof Construction.Pair)
        ? List.of(pair.left().span().text(), pair.right().span().text())
        : List.of();
  }
}
