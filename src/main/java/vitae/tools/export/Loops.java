package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import vitae.check.model.Node;
import vitae.check.model.Reduction;
import vitae.check.model.Type;
import vitae.source.Decimals;

/** {@code sum} and its kin, with a cell for each term. */
final class Loops {
  /** Keeps the upper end of a range when rounding has left it a hair short, as Vitae does. */
  private static final double SLACK = 1e-9;

  private static final int MOST_SPARE_TERMS = 100;

  /** One term: the value of the variable, and whether it is in the range. */
  private record Turn(Term variable, Term inRange) {}

  private final Translator translator;
  private final Book book;

  Loops(Translator translator) {
    this.translator = translator;
    this.book = translator.book;
  }

  Value reduce(Node.Loop loop, Frame frame) {
    if (loop.reduction() == Reduction.INTEGRAL) {
      throw new Untranslatable("an integral");
    } else if (!Encoding.fitsCell(loop.type())) {
      throw new Untranslatable("it searches for a " + loop.type());
    }
    List<Turn> turns = new ArrayList<>();
    if (loop.low() instanceof Node.Bound low
        && loop.high() instanceof Node.Bound high
        && !low.last()
        && high.last()
        && low.timeline().equals(high.timeline())) {
      Steps steps = translator.calls.steps(frame.instance(), low.timeline());
      steps.times.forEach(time -> turns.add(new Turn(time, steps.inUse(time.row))));
      return steps.whileItFits(
          combine(loop, frame, turns, frame.slots().isEmpty() ? steps.sheet : null));
    }
    Term low = translator.shared(loop.low(), frame);
    Term high = translator.shared(loop.high(), frame);
    boolean constant = !Double.isNaN(Affine.difference(high, low));
    double length = Decimals.floor(high.number() - low.number() + SLACK) + 1;
    double now = length > 0 ? length : 0;
    boolean once = frame.slots().isEmpty();
    double room = now + (constant || !once ? 0 : Math.min(MOST_SPARE_TERMS, Math.max(10, now)));
    book.requireRoomForRows(room);
    Term end = Terms.add(high, SLACK);
    for (int k = 0; k < room; k++) {
      Term variable = low.isLiteral() ? Terms.number(low.number() + k) : Terms.add(low, k);
      turns.add(new Turn(variable, constant ? Terms.TRUE : Terms.atMost(variable, end)));
    }
    return translator.limits.guard(
        combine(loop, frame, turns, null),
        new Limits.Limit(
            "the number of terms in: " + loop.span().text(),
            once ? "it has cells for " + turns.size() : "it may fall, but not rise",
            loop.span()),
        constant ? Terms.TRUE : Terms.less(end, Terms.add(low, room)));
  }

  /**
   * The terms go in a column of the timeline's sheet if there is one, and else with the working.
   */
  private Term combine(Node.Loop loop, Frame frame, List<Turn> turns, @Nullable Sheet sheet) {
    String label = frame.label() + ": " + loop.span().text();
    Term skipped =
        switch (loop.reduction()) {
          case SUM -> Terms.ZERO;
          case PROD -> Terms.ONE;
          case ALL -> Terms.TRUE;
          case ANY -> Terms.FALSE;
          default -> Terms.text("");
        };
    if (loop.reduction() == Reduction.FIRST) {
      return first(loop, frame, turns, label);
    }
    book.requireRoomForRows(turns.size());
    List<Term> terms = turns.stream().map(turn -> term(loop, frame, turn, skipped)).toList();
    if (loop.type() == Type.Simple.BOOLEAN) {
      return untilDecided(terms, skipped, label);
    } else if (terms.isEmpty()) {
      return skipped.value() instanceof String ? Terms.MISSING : skipped;
    }
    Range range = sheet == null ? book.block(label, terms) : column(sheet, frame, loop, terms);
    return switch (loop.reduction()) {
      case SUM -> range.sum();
      case PROD ->
          new Term("PRODUCT(%s)", range.numbers().reduce(1, (a, b) -> a * b), List.of(range));
      case MIN -> extreme("MIN(%s)", range, range.numbers().min());
      case MAX -> extreme("MAX(%s)", range, range.numbers().max());
      default -> throw new Untranslatable("`" + loop.reduction().symbol() + "` has no translation");
    };
  }

  private static Range column(Sheet sheet, Frame frame, Node.Loop loop, List<Term> terms) {
    Sheet.Column column =
        sheet.column("terms of " + frame.formula().name(), loop.body().span().text());
    terms.forEach(term -> column.put(column.cells.size(), term));
    return column.range();
  }

  private static Term extreme(String template, Range range, OptionalDouble value) {
    Term count = new Term("COUNT(%s)", (double) range.numbers().count(), List.of(range));
    return Terms.provided(
        Terms.less(Terms.ZERO, count), new Term(template, value.orElse(0), List.of(range)));
  }

  private Term term(Node.Loop loop, Frame frame, Turn turn, Term skipped) {
    Frame inner = frame.with(loop.slot(), turn.variable);
    return (Term)
        translator.choose(
            counts(loop, inner, turn),
            loop.span(),
            () -> translator.value(loop.body(), inner),
            () -> skipped);
  }

  private Term counts(Node.Loop loop, Frame inner, Turn turn) {
    Node filter = loop.filter();
    return filter == null
        ? turn.inRange
        : (Term)
            translator.choose(
                turn.inRange,
                loop.span(),
                () -> translator.value(filter, inner),
                () -> Terms.FALSE);
  }

  /**
   * Each cell looks to the next only if it does not settle the matter, so later errors are unseen.
   */
  private Term untilDecided(List<Term> terms, Term undecided, String label) {
    Term rest = undecided;
    for (int k = terms.size() - 1; k >= 0; k--) {
      rest =
          book.cell(
              label,
              undecided.isTrue()
                  ? Terms.choose(terms.get(k), rest, Terms.FALSE)
                  : Terms.choose(terms.get(k), Terms.TRUE, rest));
    }
    return rest;
  }

  private Term first(Node.Loop loop, Frame frame, List<Turn> turns, String label) {
    if (turns.isEmpty()) {
      return Terms.MISSING;
    }
    Frame inner = frame.with(loop.slot(), turns.get(0).variable);
    Value found =
        translator.choose(
            counts(loop, inner, turns.get(0)),
            loop.span(),
            () -> translator.value(loop.body(), inner),
            () -> first(loop, frame, turns.subList(1, turns.size()), label));
    return book.cell(label, (Term) found);
  }
}
