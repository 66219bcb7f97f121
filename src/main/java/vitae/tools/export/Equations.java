package vitae.tools.export;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import vitae.check.model.Node;
import vitae.check.model.Type;
import vitae.eval.Roots;

/** A linear {@code solve}: the root of the line through two trials, corrected by a third. */
final class Equations {
  private final Translator translator;
  private final Set<Node> curved = Collections.newSetFromMap(new IdentityHashMap<>());

  Equations(Translator translator) {
    this.translator = translator;
  }

  Term solve(Node.Solve node, Frame frame) {
    if (node.least() || node.type().equals(Type.INTEGER)) {
      throw new Untranslatable(
          "a search for " + (node.least() ? "the least" : "a whole") + " value");
    }
    Book book = translator.book;
    String label = frame.label() + ": " + node.unknown();
    Cell zero = book.variable(label + ", first trial", Terms.ZERO);
    Term atZero = curved.contains(node) ? null : excess(node, frame.asTrial(), zero);
    if (atZero == null || Shape.of(atZero, zero).compareTo(Shape.LINEAR) > 0) {
      curved.add(node);
      throw new Untranslatable("an equation that is not linear");
    }
    Cell step = book.cell(label + ", second trial", Terms.max(Terms.ONE, Terms.abs(atZero)));
    Term rise = Terms.subtract(excess(node, frame.asTrial(), step), atZero);
    // Where the unknown cancels out, the rise is only rounding.
    Term sloped =
        Terms.less(Terms.multiply(Terms.number(1e-10), Terms.abs(atZero)), Terms.abs(rise));
    Cell slope = book.cell(label + ", slope", Terms.provided(sloped, Terms.divide(rise, step)));
    Cell guess = book.cell(label + ", third trial", Terms.divide(Terms.negate(atZero), slope));
    Term root = Terms.subtract(guess, Terms.divide(excess(node, frame, guess), slope));
    Node low = node.low();
    Node high = node.high();
    boolean rate = node.type().equals(Type.RATE);
    Term aboveTotalLoss = Terms.atMost(Terms.number(Roots.LOWEST_RATE), root);
    if (low == null || high == null) {
      return rate ? Terms.provided(aboveTotalLoss, root) : root;
    }
    Term from = translator.term(low, frame);
    Term bounded = Terms.max(from, Terms.min(translator.term(high, frame), root));
    if (rate) {
      // Only a range that starts below -100% admits such a rate.
      bounded =
          Terms.choose(
              Terms.less(from, Terms.number(-1)), bounded, Terms.provided(aboveTotalLoss, bounded));
    }
    Cell answer = book.cell(label + ", within its range", bounded);
    return Terms.provided(Inputs.same(Type.NUMBER, answer, root), answer);
  }

  /** The left side less the right. */
  private Term excess(Node.Solve node, Frame frame, Cell unknown) {
    Frame trial = frame.with(node.slot(), unknown);
    List<Node> sides = node.condition().children();
    return translator.book.cell(
        frame.label() + ": left side less right",
        Terms.subtract(translator.term(sides.get(0), trial), translator.term(sides.get(1), trial)));
  }
}
