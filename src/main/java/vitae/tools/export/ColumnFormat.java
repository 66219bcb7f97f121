package vitae.tools.export;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Type;
import vitae.output.SheetStyle;

/** How a column is shown: its side, its width, and the number format of each cell. */
final class ColumnFormat {
  private static final int NARROWEST = 12;
  private static final int WIDEST_TEXT = 60;
  private static final int WIDEST_HEADING = 42;

  /** A note is in small print, and this many of its characters wrap into a column one wide. */
  private static final int NOTE_DENSITY = 6;

  private static final int WIDEST_NOTE = 80;

  /** Whether it holds only text, and so is aligned on the left, as is its heading. */
  final boolean isText;

  final int width;

  /** The scale that all its cells share, or null in a list, where each has its own. */
  private final @Nullable Scale shared;

  /** The largest of some numbers, and whether all of them are whole. */
  private record Scale(double largest, boolean whole) {
    static Scale of(Collection<Cell> cells) {
      double largest = 0;
      boolean whole = true;
      for (Cell cell : cells) {
        double x = Math.abs(cell.number());
        if (!Double.isNaN(x)) {
          largest = Math.max(largest, x);
          whole &= x == Math.rint(x);
        }
      }
      return new Scale(largest, whole);
    }

    int decimals() {
      return largest >= 1000 ? 2 : largest >= 10 ? 4 : 8;
    }
  }

  ColumnFormat(SheetModel.Column column) {
    Collection<Cell> cells = column.cells.values();
    Scale scale = Scale.of(cells);
    this.shared = column.sheet().kind.hasSteps() ? scale : null;
    int longest = 0;
    boolean numbers = false;
    for (Cell cell : cells) {
      if (cell.value() instanceof String text) {
        longest = Math.max(longest, text.length() + 1);
      } else {
        numbers |= !cell.isError();
      }
    }
    this.isText = !numbers && (longest > 0 || column.describes);
    // Digits, separators, a sign and decimals, with room for other inputs to give 100 times more.
    int digits = (int) Math.min(15, Math.log10(Math.max(1, scale.largest))) + 3;
    int figures = numbers ? digits + digits / 3 + 3 + scale.decimals() : 0;
    int contents = Math.max(figures, Math.min(WIDEST_TEXT, longest + 2));
    int heading = Math.min(WIDEST_HEADING, column.heading.length() * 11 / 10 + 3);
    int note = Math.min(WIDEST_NOTE, column.note.length() / NOTE_DENSITY);
    this.width = Math.max(Math.max(NARROWEST, contents), Math.max(heading, note));
  }

  /** Whether a cell's text needs more than one line. */
  boolean wraps(Cell cell) {
    return cell.value() instanceof String text
        && (text.length() + 3 > width || text.indexOf('\n') >= 0);
  }

  /** Null for the general format, which shows a number as it is, as far as the column allows. */
  @Nullable String numberFormat(Cell cell) {
    Node source = cell.content().source;
    Type type = cell.type.equals(Type.NUMBER) && source != null ? source.type() : cell.type;
    boolean input = cell.look == Cell.Look.INPUT;
    boolean literal = cell.content().isLiteral();
    if (type == Type.Simple.DATE) {
      return SheetStyle.DATE;
    } else if (cell.value() instanceof String) {
      return type == Type.Simple.TEXT && input && literal ? "@" : null;
    } else if (type == Type.Simple.BOOLEAN || cell.content().isTruthValue()) {
      return SheetStyle.BOOLEAN;
    }
    // What was given is never shown rounded. In an input the format also decides how what is typed
    // is read: 5 in a percentage is 5%.
    boolean given = literal && shared == null && cell.look != Cell.Look.MARKED;
    Scale scale = shared == null ? Scale.of(List.of(cell)) : shared;
    if (type.is(Type.Unit.MONEY)) {
      return given ? SheetStyle.MONEY + "######" : SheetStyle.money(scale.largest);
    } else if (type.is(Type.Unit.RATE)) {
      return given || input ? "0.00######%" : isTiny(cell, 6) ? "0.00E+00" : "0.0000%";
    } else if (given || scale.whole || scale.largest >= 1e15) {
      return null;
    }
    return isTiny(cell, scale.decimals()) ? "0.00E+00" : "#,##0." + "0".repeat(scale.decimals());
  }

  /** Whether so many decimals would show a number that is not zero as zero. */
  private static boolean isTiny(Cell cell, int decimals) {
    return cell.number() != 0 && Math.abs(cell.number()) < Math.pow(10, -decimals);
  }
}
