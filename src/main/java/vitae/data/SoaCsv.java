package vitae.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.data.SoaFile.Cell;
import vitae.data.SoaFile.Part;

/**
 * Reads the CSV export of the table library: labels, then for each table its own labels and a grid.
 */
final class SoaCsv {
  static final String FIRST_LABEL = "Table Name:";

  private SoaCsv() {}

  static SoaFile read(DataSource source) {
    try (RowReader rows = new TextRows(source, List.of(FIRST_LABEL))) {
      return read(source.name(), rows);
    }
  }

  private static SoaFile read(String name, RowReader rows) {
    Map<String, String> labels = new HashMap<>();
    List<Part> parts = new ArrayList<>();
    Part part = new Part();
    List<String> columns = List.of();
    int cells = 0;
    for (Row row = rows.next(); row != null; row = rows.next()) {
      long line = row.line();
      String label = row.cell(0);
      List<String> filled = row.cells().stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
      if (label.equals("Table #")) {
        part = new Part();
        parts.add(part);
        SoaFile.requireRoom(name, cells, parts);
        columns = List.of();
      } else if (label.equals("Table Description:")) {
        part.description().append(String.join(" ", filled));
      } else if (label.equals("Scaling Factor:")) {
        SoaFile.refuseScaling(name, line, String.join(" ", filled));
      } else if (label.endsWith("AxisName:")) {
        part.axisNames().addAll(filled);
      } else if (label.equals("Row\\Column")) {
        columns = filled;
      } else if (columns.isEmpty()) {
        labels.putIfAbsent(label, String.join(" ", filled));
      } else {
        double key = SoaFile.number(name, line, label);
        if (row.extent() > columns.size() + 1) {
          throw new DataException(
              name + ", row " + line + " has a cell under no header", "export the table again");
        }
        for (int k = 0; k < columns.size(); k++) {
          SoaFile.requireRoom(name, ++cells, parts);
          // A spreadsheet that saves with semicolons also writes decimal commas.
          String text =
              rows.separator() == ',' ? row.cell(k + 1) : row.cell(k + 1).replace(',', '.');
          // A table of one axis has a single dummy column.
          List<Double> keys =
              columns.size() == 1
                  ? List.of(key)
                  : List.of(key, SoaFile.number(name, line, columns.get(k)));
          part.cells()
              .add(new Cell(keys, text.isEmpty() ? null : SoaFile.number(name, line, text), line));
        }
      }
    }
    return new SoaFile(
        name,
        labels.getOrDefault(FIRST_LABEL, ""),
        labels.getOrDefault("Content Type:", ""),
        parts);
  }
}
