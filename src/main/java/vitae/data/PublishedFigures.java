package vitae.data;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads the figures that a test must match: one column of a file, keyed by its first. */
public final class PublishedFigures {
  /** A figure with exactly the digits that were written. */
  public record KeyedFigure(double key, BigDecimal value) {}

  private PublishedFigures() {}

  /** Those of the chosen column, or of the only one; there is at least one figure. */
  public static List<KeyedFigure> read(
      DataSource source, ReadOptions options, ColumnChoice choice) {
    List<KeyedFigure> figures = new ArrayList<>();
    try (SheetReader sheet = TableRows.open(source, options, List.of(), choice, true)) {
      TableColumns columns = new TableColumns(sheet, choice);
      int chosen = columns.chosenValues();
      int first = sheet.firstColumn();
      // Keys may stand under a blank corner, but so may the row numbers that pandas writes.
      boolean blankCorner = first == chosen || sheet.otherColumns(List.of()).size() == 1;
      int key = blankCorner ? columns.lead() : first;
      int column = chosen >= 0 ? chosen : columns.onlyValues(List.of(key));
      Function<Row, Object> keys = TableRows.numberKeys(sheet, key);
      NumberColumn values = sheet.numbers(column);
      new TableRows(sheet, List.of(key), key, List.of(column))
          .forEach(
              row -> {
                if (!CellKinds.isMissing(row.cell(column))) {
                  Object at = keys.apply(row);
                  figures.add(
                      new KeyedFigure(
                          at instanceof KeyBand band ? band.key() : (Double) at,
                          values.written(row)));
                }
              });
    }
    if (figures.isEmpty()) {
      throw new DataException(
          "that column of " + source.name() + " is empty", "name a column with figures in it");
    }
    return figures;
  }
}
