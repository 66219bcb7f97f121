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

  /** The columns of a list share this width, and their text wraps within these bounds. */
  private static final int LIST_WIDTH = 250;

  private static final int NARROW_TEXT = 40;
  private static final int WIDEST_TEXT = 70;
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
    Collection<Cell> cells = column.cells();
    Scale scale = Scale.of(cells);
    this.shared = column.sheet().kind.hasSteps() ? scale : null;
    int longest = 0;
    boolean numbers = false;
    for (Cell cell : cells) {
      String text = cell.text();
      if (text != null) {
        longest = Math.max(longest, text.length() + 1);
      } else {
        numbers |= !cell.isError();
      }
    }
    this.isText = !numbers && (longest > 0 || column.describes);
    // Digits, separators, a sign and decimals, with room for other inputs to give ten times more.
    int digits = (int) Math.min(15, Math.log10(Math.max(1, scale.largest))) + 2;
    int figures =
        numbers
            ? digits + digits / 3 + 3 + (shared == null ? 8 : scale.whole ? 2 : scale.decimals())
            : 0;
    int widest =
        Math.min(WIDEST_TEXT, Math.max(NARROW_TEXT, LIST_WIDTH / column.sheet().columns.size()));
    int contents = Math.max(figures, Math.min(widest, longest + 2));
    int heading = Math.min(WIDEST_HEADING, column.heading.length() * 11 / 10 + 3);
    int note = Math.min(WIDEST_NOTE, column.note.length() / NOTE_DENSITY);
    this.width = Math.max(Math.max(NARROWEST, contents), Math.max(heading, note));
  }

  /** The lines that a text takes when it wraps at its spaces, in type of a relative size. */
  int lines(String text, double size) {
    int room = (int) ((width - 2) / size);
    if (text.length() <= room && text.indexOf('\n') < 0) {
      return 1;
    }
    int lines = 0;
    for (String paragraph : text.split("\n", -1)) {
      int used = room;
      for (String word : paragraph.split(" ", -1)) {
        if (used + 1 + word.length() > room) {
          lines += 1 + word.length() / (room + 1);
          used = word.length() % (room + 1);
        } else {
          used += 1 + word.length();
        }
      }
    }
    return lines;
  }

  /** Null for the general format, which shows a number as it is, as far as the column allows. */
  @Nullable String numberFormat(Cell cell) {
    Node source = cell.content().source;
    Type type = cell.type.equals(Type.NUMBER) && source != null ? source.type() : cell.type;
    boolean input = cell.look == Cell.Look.INPUT;
    boolean literal = cell.content().isLiteral();
    if (type == Type.Simple.DATE) {
      return SheetStyle.DATE;
    } else if (cell.text() != null) {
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
