package vitae.compile.ir;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The dependency analysis of a loop or a search.
 *
 * @param carried the recurrences that it must compute
 * @param lagged those whose value at the previous step it reads
 * @param recalled those whose earlier values it reads from a buffer
 * @param imports its maximal loop-invariant nodes
 */
public record LoopBody(
    Set<Recurrence> carried,
    Set<Recurrence> lagged,
    Set<Recurrence> recalled,
    Set<IrNode> imports) {
  public static LoopBody of(LoopVariable variable, List<Recurrence> wanted, List<IrNode> values) {
    LoopBody body =
        new LoopBody(
            new LinkedHashSet<>(),
            new HashSet<>(),
            new LinkedHashSet<>(),
            new LinkedHashSet<>(variable.bounds()));
    Deque<IrNode> open = new ArrayDeque<>(values);
    if (variable.until() != null) {
      open.add(variable.until());
    }
    wanted.forEach(recurrence -> body.carry(recurrence, open));
    Set<IrNode> seen = new HashSet<>();
    for (IrNode node = open.poll(); node != null; node = open.poll()) {
      if (node.level() < variable.level()) {
        body.imports.add(node);
      } else if (seen.add(node)) {
        open.addAll(node.operands());
        open.addAll(node.memoKeys().keysIfWorthwhile());
        if (!node.isLoop() && node.detail() instanceof Recurrence recurrence) {
          body.carry(recurrence, open);
          (node.kind() == IrNode.Kind.PAST ? body.recalled : body.lagged).add(recurrence);
        }
      }
    }
    body.imports.removeIf(IrNode::isConstant);
    return body;
  }

  private void carry(Recurrence recurrence, Deque<IrNode> open) {
    if (!recurrence.isDefined()) {
      throw new NotCompilableException(NotCompilableException.BOTH_WAYS);
    }
    if (carried.add(recurrence)) {
      open.add(recurrence.start());
      open.add(recurrence.next());
    }
  }
}
