package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Reduction;
import vitae.model.Type;
import vitae.source.Decimals;

/** Translates {@code sum} and the other reductions, with a cell for each term. */
final class ReductionTranslator {
  /** Keeps the upper end of a range that is short by a rounding error, as the interpreter does. */
  private static final double TOLERANCE = 1e-9;

  private static final int MAX_SPARE_TERMS = 100;

  /** One term: the value of the variable, and whether it is in the range. */
  private record Iteration(CellFormula variable, CellFormula inRange) {}

  private final NodeTranslator translator;
  private final WorkbookModel workbook;

  ReductionTranslator(NodeTranslator translator) {
    this.translator = translator;
    this.workbook = translator.workbook;
  }

  TranslatedValue reduce(Node.Loop loop, TranslationFrame frame) {
    if (loop.reduction() == Reduction.INTEGRAL) {
      throw new UntranslatableException("an integral");
    } else if (!loop.type().isScalar()) {
      throw new UntranslatableException("it searches for a " + loop.type());
    }
    List<Iteration> iterations = new ArrayList<>();
    if (loop.low() instanceof Node.Bound low
        && loop.high() instanceof Node.Bound high
        && !low.last()
        && high.last()
        && low.timeline().equals(high.timeline())) {
      TimelineSheet steps = translator.calls.steps(frame.instance(), low.timeline());
      steps.times.forEach(time -> iterations.add(new Iteration(time, steps.inUse(time.row))));
      return steps.whileItFits(
          combine(loop, frame, iterations, frame.slots().isEmpty() ? steps.sheet : null));
    }
    CellFormula low = translator.shared(loop.low(), frame);
    CellFormula high = translator.shared(loop.high(), frame);
    boolean constant = !Double.isNaN(Affine.difference(high, low));
    double length = Decimals.floor(high.number() - low.number() + TOLERANCE) + 1;
    double now = length > 0 ? length : 0;
    boolean scalar = frame.slots().isEmpty();
    double room = now + (constant || !scalar ? 0 : Math.min(MAX_SPARE_TERMS, Math.max(10, now)));
    workbook.requireRoomForRows(room);
    CellFormula end = high.plus(TOLERANCE);
    for (int k = 0; k < room; k++) {
      CellFormula variable = low.isLiteral() ? CellFormulas.number(low.number() + k) : low.plus(k);
      iterations.add(new Iteration(variable, constant ? CellFormulas.TRUE : variable.atMost(end)));
    }
    if (loop.elements() != null) {
      return translator.choose(
          translator.scalar(loop.elements().distinct(), frame),
          loop.span(),
          () -> combine(loop, frame, iterations, null),
          () -> CellFormulas.MISSING);
    }
    return translator.limits.guard(
        combine(loop, frame, iterations, null),
        new LimitsSheet.Limit(
            "the number of terms in: " + loop.span().text(),
            scalar ? "it has cells for " + iterations.size() : "it may fall, but not rise",
            loop.span()),
        constant ? CellFormulas.TRUE : end.lessThan(low.plus(room)));
  }

  /** Puts the terms in a column of {@code sheet}, or on the working sheet if that is null. */
  private CellFormula combine(
      Node.Loop loop,
      TranslationFrame frame,
      List<Iteration> iterations,
      @Nullable SheetModel sheet) {
    Caption label = frame.and(() -> ": terms of " + loop.span().text());
    CellFormula skipped =
        switch (loop.reduction()) {
          case SUM -> CellFormulas.ZERO;
          case PROD -> CellFormulas.ONE;
          case ALL -> CellFormulas.TRUE;
          case ANY -> CellFormulas.FALSE;
          case MIN, MAX, FIRST, INTEGRAL -> CellFormulas.text("");
        };
    if (loop.reduction() == Reduction.FIRST) {
      return first(loop, frame, iterations, label);
    }
    workbook.requireRoomForRows(iterations.size());
    List<CellFormula> terms = terms(loop, frame, iterations, skipped);
    if (loop.type() == Type.Simple.BOOLEAN) {
      return untilDecided(terms, skipped, label);
    } else if (terms.isEmpty()) {
      return skipped.value() instanceof String ? CellFormulas.MISSING : skipped;
    }
    CellRange range =
        sheet == null
            ? workbook.block(label, terms, loop.type())
            : column(sheet, frame, loop, terms);
    return switch (loop.reduction()) {
      case SUM -> range.sum();
      case PROD ->
          new CellFormula("PRODUCT(%s)", range.numbers().reduce(1, (a, b) -> a * b), range);
      case MIN -> extreme("MIN(%s)", range, range.numbers().min());
      case MAX -> extreme("MAX(%s)", range, range.numbers().max());
      case ALL, ANY, FIRST, INTEGRAL ->
          throw new UntranslatableException(
              "`" + loop.reduction().symbol() + "` has no translation");
    };
  }

  private static CellRange column(
      SheetModel sheet, TranslationFrame frame, Node.Loop loop, List<CellFormula> terms) {
    SheetModel.Column column =
        sheet.column("terms of " + frame.formula().name(), loop.body().span().text());
    terms.forEach(term -> column.add(term).typed(loop.type()));
    return column.range();
  }

  private static CellFormula extreme(String template, CellRange range, OptionalDouble value) {
    CellFormula count = new CellFormula("COUNT(%s)", (double) range.numbers().count(), range);
    return count.positive().guard(new CellFormula(template, value.orElse(0), range));
  }

  private List<CellFormula> terms(
      Node.Loop loop, TranslationFrame frame, List<Iteration> iterations, CellFormula skipped) {
    List<CellFormula> terms = new ArrayList<>(iterations.size());
    int costly = 0;
    int rows = 0;
    for (Iteration iteration : iterations) {
      int before = workbook.workingCells.size();
      terms.add(term(loop, frame, iteration, skipped));
      int taken = workbook.workingCells.size() - before;
      // The costliest term is left out, since it may have made what the others share.
      rows += Math.min(taken, costly);
      costly = Math.max(taken, costly);
      WorkbookModel.requireRoomForTerms(rows, terms.size(), iterations.size());
    }
    return terms;
  }

  private CellFormula term(
      Node.Loop loop, TranslationFrame frame, Iteration iteration, CellFormula skipped) {
    TranslationFrame inner = enter(loop, frame, iteration);
    return (CellFormula)
        translator.choose(
            counts(loop, inner, iteration),
            loop.span(),
            translator.branch(loop.body(), inner),
            () -> skipped);
  }

  /** The frame of one term. */
  private TranslationFrame enter(Node.Loop loop, TranslationFrame frame, Iteration iteration) {
    TranslationFrame inner = frame.with(loop.slot(), iteration.variable);
    Node.Elements elements = loop.elements();
    return elements == null
        ? inner
        : frame.with(elements.slot(), translator.shared(elements.value(), inner));
  }

  private CellFormula counts(Node.Loop loop, TranslationFrame inner, Iteration iteration) {
    Node filter = loop.filter();
    return filter == null
        ? iteration.inRange
        : (CellFormula)
            translator.choose(
                iteration.inRange,
                loop.span(),
                () -> translator.value(filter, inner),
                () -> CellFormulas.FALSE);
  }

  /** Short-circuits {@code all} or {@code any}, so that an error in a later term has no effect. */
  private CellFormula untilDecided(List<CellFormula> terms, CellFormula undecided, Caption label) {
    CellFormula rest = undecided;
    for (int k = terms.size() - 1; k >= 0; k--) {
      rest =
          workbook.cell(
              label,
              undecided.isTrue()
                  ? terms.get(k).choose(rest, CellFormulas.FALSE)
                  : terms.get(k).choose(CellFormulas.TRUE, rest));
    }
    return rest;
  }

  private CellFormula first(
      Node.Loop loop, TranslationFrame frame, List<Iteration> iterations, Caption label) {
    if (iterations.isEmpty()) {
      return CellFormulas.MISSING;
    }
    TranslationFrame inner = enter(loop, frame, iterations.get(0));
    TranslatedValue found =
        translator.choose(
            counts(loop, inner, iterations.get(0)),
            loop.span(),
            translator.branch(loop.body(), inner),
            () -> first(loop, frame, iterations.subList(1, iterations.size()), label));
    return workbook.cell(label, (CellFormula) found);
  }
}
