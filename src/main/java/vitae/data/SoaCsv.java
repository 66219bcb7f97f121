package vitae.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import vitae.data.SoaFile.Cell;
import vitae.data.SoaFile.Part;

/**
 * Reads the CSV export of the table library: labels, then for each table its own labels and a grid.
 * Only its prose strays beyond ASCII, so any one-byte encoding reads it.
 */
final class SoaCsv {
  private SoaCsv() {}

  static boolean isOne(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(16), StandardCharsets.ISO_8859_1).contains("Table Name:");
    } catch (IOException unreadable) {
      return false;
    }
  }

  static SoaFile read(Path path) {
    String name = String.valueOf(path.getFileName());
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(path, StandardCharsets.ISO_8859_1)) {
      return read(name, reader);
    } catch (IOException | UncheckedIOException | CsvParseException e) {
      throw new DataException(name + " cannot be read as CSV", "export the table again");
    }
  }

  private static SoaFile read(String name, Iterable<CsvRecord> rows) {
    String contentType = "";
    List<Part> parts = new ArrayList<>();
    Part part = new Part(new ArrayList<>(), new ArrayList<>());
    List<String> columns = List.of();
    for (CsvRecord row : rows) {
      long line = row.getStartingLineNumber();
      String label = row.getField(0).strip();
      List<String> filled =
          row.getFields().stream()
              .skip(1)
              .map(String::strip)
              .filter(cell -> !cell.isEmpty())
              .toList();
      if (label.equals("Table #")) {
        part = new Part(new ArrayList<>(), new ArrayList<>());
        parts.add(part);
        columns = List.of();
      } else if (label.equals("Content Type:")) {
        contentType = String.join(" ", filled);
      } else if (label.equals("Scaling Factor:")) {
        SoaFile.refuseScaling(name, line, String.join(" ", filled));
      } else if (label.endsWith("AxisName:")) {
        part.axisNames().addAll(filled);
      } else if (label.equals("Row\\Column")) {
        columns = filled;
      } else if (!columns.isEmpty() && !(label.isEmpty() && filled.isEmpty())) {
        double key = SoaFile.number(name, line, label);
        if (row.getFields().stream().skip(columns.size() + 1L).anyMatch(cell -> !cell.isBlank())) {
          throw Sheet.strayCell(name, line);
        }
        for (int k = 0; k < columns.size(); k++) {
          String text = k + 1 < row.getFieldCount() ? row.getField(k + 1) : "";
          // A table of one axis has a single dummy column.
          List<Double> keys =
              columns.size() == 1
                  ? List.of(key)
                  : List.of(key, SoaFile.number(name, line, columns.get(k)));
          part.cells()
              .add(new Cell(keys, text.isBlank() ? null : SoaFile.number(name, line, text), line));
        }
      }
    }
    return new SoaFile(name, contentType, parts);
  }
}
