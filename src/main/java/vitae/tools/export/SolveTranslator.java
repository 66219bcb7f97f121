package vitae.tools.export;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import vitae.eval.Roots;
import vitae.model.Node;
import vitae.model.Type;

/** A linear {@code solve}: the root of the line through two trials, corrected by a third. */
final class SolveTranslator {
  private final NodeTranslator translator;
  private final Set<Node> nonlinear = Collections.newSetFromMap(new IdentityHashMap<>());

  SolveTranslator(NodeTranslator translator) {
    this.translator = translator;
  }

  CellFormula solve(Node.Solve node, TranslationFrame frame) {
    if (node.least() || node.type().is(Type.Unit.INTEGER)) {
      throw new UntranslatableException(
          "a search for " + (node.least() ? "the least" : "a whole") + " value");
    }
    WorkbookModel book = translator.book;
    String label = frame.label() + ": " + node.unknown();
    Cell zero = book.variable(label + ", first trial", CellFormulas.ZERO);
    CellFormula atZero = nonlinear.contains(node) ? null : excess(node, frame.asTrial(), zero);
    if (atZero == null || Sensitivity.of(atZero, zero).compareTo(Sensitivity.LINEAR) > 0) {
      nonlinear.add(node);
      throw new UntranslatableException("an equation that is not linear");
    }
    Cell step =
        book.cell(
            label + ", second trial", CellFormulas.max(CellFormulas.ONE, CellFormulas.abs(atZero)));
    CellFormula rise = CellFormulas.subtract(excess(node, frame.asTrial(), step), atZero);
    // Where the unknown cancels out, the rise is only rounding.
    CellFormula sloped =
        CellFormulas.less(
            CellFormulas.multiply(CellFormulas.number(1e-10), CellFormulas.abs(atZero)),
            CellFormulas.abs(rise));
    Cell slope =
        book.cell(
            label + ", slope", CellFormulas.provided(sloped, CellFormulas.divide(rise, step)));
    Cell guess =
        book.cell(label + ", third trial", CellFormulas.divide(CellFormulas.negate(atZero), slope));
    CellFormula root =
        CellFormulas.subtract(guess, CellFormulas.divide(excess(node, frame, guess), slope));
    Node low = node.low();
    Node high = node.high();
    boolean rate = node.type().is(Type.Unit.RATE);
    CellFormula aboveTotalLoss = CellFormulas.atMost(CellFormulas.number(Roots.LOWEST_RATE), root);
    if (low == null || high == null) {
      return rate ? CellFormulas.provided(aboveTotalLoss, root) : root;
    }
    CellFormula from = translator.term(low, frame);
    CellFormula bounded =
        CellFormulas.max(from, CellFormulas.min(translator.term(high, frame), root));
    if (rate) {
      // Only a range that starts below -100% admits such a rate.
      bounded =
          CellFormulas.choose(
              CellFormulas.less(from, CellFormulas.number(-1)),
              bounded,
              CellFormulas.provided(aboveTotalLoss, bounded));
    }
    Cell answer = book.cell(label + ", within its range", bounded);
    return CellFormulas.provided(InputCells.same(Type.NUMBER, answer, root), answer);
  }

  /** The left side less the right. */
  private CellFormula excess(Node.Solve node, TranslationFrame frame, Cell unknown) {
    TranslationFrame trial = frame.with(node.slot(), unknown);
    List<Node> sides = node.condition().children();
    return translator.book.cell(
        frame.label() + ": left side less right",
        CellFormulas.subtract(
            translator.term(sides.get(0), trial), translator.term(sides.get(1), trial)));
  }
}
