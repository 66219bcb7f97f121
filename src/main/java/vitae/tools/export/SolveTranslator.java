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
    WorkbookModel workbook = translator.workbook;
    Caption label = frame.and(() -> ": " + node.unknown());
    Cell zero = workbook.variable(label.and(() -> ", first trial"), CellFormulas.ZERO);
    CellFormula atZero = nonlinear.contains(node) ? null : excess(node, frame.asTrial(), zero);
    if (atZero == null || Sensitivity.of(atZero, zero).compareTo(Sensitivity.LINEAR) > 0) {
      nonlinear.add(node);
      throw new UntranslatableException("an equation that is not linear");
    }
    Cell step =
        workbook.cell(
            label.and(() -> ", second trial"), CellFormulas.max(CellFormulas.ONE, atZero.abs()));
    CellFormula rise = excess(node, frame.asTrial(), step).minus(atZero);
    // Where the unknown cancels out, the rise is only rounding.
    CellFormula sloped = CellFormulas.number(1e-10).times(atZero.abs()).lessThan(rise.abs());
    Cell slope = workbook.cell(label.and(() -> ", slope"), sloped.guard(rise.dividedBy(step)));
    Cell guess = workbook.cell(label.and(() -> ", third trial"), atZero.negate().dividedBy(slope));
    CellFormula root = guess.minus(excess(node, frame, guess).dividedBy(slope));
    Node low = node.low();
    Node high = node.high();
    boolean rate = node.type().is(Type.Unit.RATE);
    CellFormula aboveTotalLoss = CellFormulas.number(Roots.LOWEST_RATE).atMost(root);
    if (low == null || high == null) {
      return rate ? aboveTotalLoss.guard(root) : root;
    }
    CellFormula from = translator.scalar(low, frame);
    CellFormula bounded =
        CellFormulas.max(from, CellFormulas.min(translator.scalar(high, frame), root));
    if (rate) {
      // Only a range that starts below -100% admits such a rate.
      bounded =
          from.lessThan(CellFormulas.number(-1)).choose(bounded, aboveTotalLoss.guard(bounded));
    }
    Cell answer = workbook.cell(label.and(() -> ", within its range"), bounded);
    return InputCells.same(Type.NUMBER, answer, root).guard(answer);
  }

  /** The left side less the right. */
  private CellFormula excess(Node.Solve node, TranslationFrame frame, Cell unknown) {
    TranslationFrame trial = frame.with(node.slot(), unknown);
    List<Node> sides = node.condition().children();
    return translator.workbook.cell(
        frame.and(() -> ": left side less right"),
        translator.scalar(sides.get(0), trial).minus(translator.scalar(sides.get(1), trial)));
  }
}
