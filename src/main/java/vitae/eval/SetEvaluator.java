package vitae.eval;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import vitae.model.Aggregation;
import vitae.model.Domain;
import vitae.model.Node;
import vitae.source.Decimals;

/** Evaluates {@code distinct} over a range or a set, and the reductions over what it gives. */
final class SetEvaluator {
  /** The order of a set, whose members are all numbers or all text. */
  private static final Comparator<Object> ORDER =
      (a, b) ->
          a instanceof Double x ? x.compareTo((Double) b) : ((String) a).compareTo((String) b);

  private SetEvaluator() {}

  static Object reduce(Interpreter interpreter, Node.Aggregate node, Frame frame) {
    BookTotal total = new BookTotal(node.aggregation());
    int cost = 2 + interpreter.stack.cost(node);
    for (Object member : members(interpreter, node, frame)) {
      interpreter.stack.charge(cost, frame, node.span());
      frame.set(node.variable().slot(), member);
      if (node.filter() == null || interpreter.number(node.filter(), frame) != 0) {
        Object value = interpreter.value(node.body(), frame);
        total.add(value);
        if (decides(node.aggregation(), value)) {
          break;
        }
      }
    }
    return result(node, total, frame, () -> "its set");
  }

  private static boolean decides(Aggregation aggregation, Object value) {
    return aggregation == Aggregation.FIRST
        || (aggregation == Aggregation.ALL && (Double) value == 0)
        || (aggregation == Aggregation.ANY && (Double) value != 0);
  }

  /** The value of a finished total; {@code where} names what it ran over. */
  static Object result(Node.Aggregate node, BookTotal total, Frame frame, Supplier<String> where) {
    Object result = total.result();
    if (result == null) {
      throw frame.fail(
          node.span(),
          "`" + node.aggregation().symbol() + "` finds no value in " + where.get(),
          "say what holds then, as in `if count(...) == 0 then 0 else ...`");
    }
    return result instanceof Double x ? Double.valueOf(Interpreter.finite(node, x, frame)) : result;
  }

  private static Iterable<?> members(Interpreter interpreter, Node.Aggregate node, Frame frame) {
    List<Object> parts = interpreter.values(node.domain().nodes(), frame);
    if (node.domain() instanceof Domain.Steps) {
      double low = (Double) parts.get(0);
      int steps = ReductionEvaluator.steps(node, low, (Double) parts.get(1), frame);
      Iterable<Double> range =
          () -> IntStream.rangeClosed(0, steps).mapToObj(k -> Decimals.snap(low) + k).iterator();
      return range;
    } else if (node.domain() instanceof Domain.Listed) {
      return parts;
    }
    List<?> set = (List<?>) parts.get(0);
    if (node.matches().isEmpty()) {
      return set;
    }
    // The only match of a set is that of `value in set`.
    Object wanted = BookIndex.key(interpreter.value(node.matches().get(0).wanted(), frame));
    return Collections.binarySearch(set, wanted, ORDER) < 0 ? List.of() : List.of(wanted);
  }
}
