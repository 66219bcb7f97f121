package vitae.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the tables that stand side by side, or one below another, on a sheet. */
final class SheetBlocks {
  private static final int MOST_ROWS = 20_000;
  private static final int MOST_BLOCKS = 40;

  /**
   * A table on a sheet.
   *
   * @param range its corners, or the workbook's name for it
   * @param caption that name, or the text over it; it may be empty
   */
  record Block(String range, String caption) {}

  /** The rows of a part of the sheet, cut down to its columns, of which the first is given. */
  private record Piece(List<Row> rows, int left) {
    Piece columns(int from, int to) {
      SheetArea area = new SheetArea(1, from, Long.MAX_VALUE, to - 1);
      return new Piece(
          rows.stream().map(area::crop).filter(row -> row.extent() > 0).toList(), left + from);
    }

    int width() {
      return rows.stream().mapToInt(Row::extent).max().orElse(0);
    }

    boolean isTable() {
      return rows.stream().skip(1).anyMatch(row -> row.filled() > 1 && CellKinds.hasFigure(row));
    }
  }

  private SheetBlocks() {}

  /** Empty if the sheet is one table, and has no named ranges. */
  static List<Block> find(DataSource source, ReadOptions options) {
    List<Row> rows = new ArrayList<>();
    List<NamedRange> names;
    try (RowReader reader = SheetReader.open(source, options, List.of())) {
      for (Row row = reader.next(); row != null && rows.size() < MOST_ROWS; row = reader.next()) {
        rows.add(row);
      }
      names =
          reader.namedRanges().stream()
              .filter(n -> n.area().bottom() > n.area().top() && n.area().right() > n.area().left())
              .toList();
    }
    List<Piece> pieces =
        beside(new Piece(rows, 0)).stream()
            .flatMap(piece -> stacked(piece).stream())
            .flatMap(piece -> beside(piece).stream())
            .filter(Piece::isTable)
            .limit(MOST_BLOCKS)
            .toList();
    List<Block> blocks = new ArrayList<>();
    if (pieces.size() < 2 && names.isEmpty()) {
      return blocks;
    }
    names.stream().limit(MOST_BLOCKS).forEach(n -> blocks.add(new Block(n.name(), n.name())));
    long unseen = rows.size() == MOST_ROWS ? rows.get(MOST_ROWS - 1).line() : Long.MAX_VALUE;
    for (Piece piece : pieces) {
      int start = TableHeaderFinder.find(piece.rows, List.of(), options, true).start();
      Piece table = new Piece(piece.rows.subList(start, piece.rows.size()), piece.left);
      long bottom = table.rows.get(table.rows.size() - 1).line();
      SheetArea area =
          new SheetArea(
              table.rows.get(0).line(),
              table.left + CellKinds.firstFilled(table.rows),
              bottom >= unseen ? Long.MAX_VALUE : bottom,
              table.left + table.width() - 1);
      if (names.stream().noneMatch(named -> named.area().equals(area))) {
        Row above = piece.rows.get(Math.max(0, start - 1));
        boolean captioned = start > 0 && above.filled() == 1;
        blocks.add(new Block(area.address(), captioned ? above.cell(above.extent() - 1) : ""));
      }
    }
    return blocks;
  }

  /** Cuts before each heading that follows rows of figures. */
  private static List<Piece> stacked(Piece piece) {
    List<Row> rows = piece.rows;
    int lead = CellKinds.firstFilled(rows);
    List<Piece> pieces = new ArrayList<>();
    int from = 0;
    boolean figures = false;
    for (int k = 1; k < rows.size(); k++) {
      Row row = rows.get(k);
      boolean gap = row.line() > rows.get(k - 1).line() + 1;
      boolean afterKey = CellKinds.isFigure(rows.get(k - 1).cell(lead));
      boolean words = !CellKinds.hasFigure(row);
      if (figures
          && !CellKinds.isFigure(row.cell(lead))
          && (gap ? words || afterKey : words && afterKey)) {
        pieces.add(new Piece(rows.subList(from, k), piece.left));
        from = k;
        figures = false;
      } else {
        figures |= !words && row.filled() > 1;
      }
    }
    pieces.add(new Piece(rows.subList(from, rows.size()), piece.left));
    return pieces;
  }

  /** Cuts before each column of keys that follows an empty one, or repeats the first's header. */
  private static List<Piece> beside(Piece piece) {
    List<Row> rows = piece.rows.stream().filter(row -> row.filled() > 1).limit(200).toList();
    List<Row> data = rows.stream().dropWhile(row -> !CellKinds.hasFigure(row)).toList();
    int lead = CellKinds.firstFilled(rows);
    int width = piece.width();
    Row header = data.size() < rows.size() ? rows.get(rows.size() - data.size() - 1) : null;
    List<Piece> pieces = new ArrayList<>();
    int from = 0;
    for (int k = lead + 2; k < width - 1 && pieces.size() < MOST_BLOCKS; k++) {
      int column = k;
      boolean repeated =
          header != null && !header.isEmpty(k) && header.cell(k).equals(header.cell(lead));
      if (k > from + 1
          && (repeated
              || (rows.stream().allMatch(row -> row.isEmpty(column - 1)) && opensBlock(data, k)))) {
        pieces.add(piece.columns(from, k));
        from = k;
      }
    }
    pieces.add(from == 0 ? piece : piece.columns(from, width));
    return pieces;
  }

  /** Whether a column starts with words alone, or with whole numbers that do not fall. */
  private static boolean opensBlock(List<Row> data, int column) {
    List<String> cells = data.stream().map(r -> r.cell(column)).filter(c -> !c.isEmpty()).toList();
    List<String> figures = cells.stream().filter(CellKinds::isFigure).limit(2).toList();
    return !cells.isEmpty()
        && figures.stream().allMatch(cell -> cell.matches("\\d{1,9}") || KeyBand.of(cell) != null)
        && IntStream.range(1, figures.size())
            .noneMatch(
                k ->
                    String.join("", figures).matches("\\d+")
                        && Long.parseLong(figures.get(k)) < Long.parseLong(figures.get(k - 1)));
  }
}
