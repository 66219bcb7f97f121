package vitae.data;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.Cell;

/** Corrects the texts and the number formats that the xlsx library gives for a workbook's cells. */
final class WorkbookText {
  /** How xlsx writes a character that XML cannot hold, such as a carriage return. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  /** The formats of cells whose ids a conditional format also uses, which the library confuses. */
  private final Map<String, String> formats = new HashMap<>();

  /** Each text with its phonetic reading guide run on, as the library gives it, and without. */
  private final Map<String, String> withoutGuides = new HashMap<>();

  /** Reads the formats that belong to cells, rather than to conditional formatting. */
  void readFormats(DataSource source) throws IOException {
    Map<String, String> ofCells = new HashMap<>();
    boolean[] conditional = {false};
    WorkbookAreas.scan(
        source,
        "xl/styles.xml",
        element -> {
          String name = element.getLocalName();
          if (name.equals("dxfs") || name.equals("numFmts")) {
            conditional[0] = name.equals("dxfs");
          } else if (name.equals("numFmt")) {
            String id = WorkbookAreas.attribute(element, "numFmtId");
            if (!conditional[0]) {
              ofCells.put(id, WorkbookAreas.attribute(element, "formatCode"));
            }
            formats.put(id, ofCells.getOrDefault(id, ""));
          }
        });
  }

  /** Reads the phonetic guides in the cells of one part of the workbook. */
  void readGuides(DataSource source, String part) throws IOException {
    WorkbookAreas.scan(
        source,
        part,
        element -> {
          if (element.getLocalName().equals("is")) {
            readString(element);
          }
        });
  }

  private void readString(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder all = new StringBuilder();
    StringBuilder shown = new StringBuilder();
    boolean inGuide = false;
    while (xml.next() != XMLStreamConstants.END_ELEMENT || !xml.getLocalName().equals("is")) {
      if (xml.hasName() && xml.getLocalName().equals("rPh")) {
        inGuide = xml.isStartElement();
      } else if (xml.isStartElement() && xml.getLocalName().equals("t")) {
        String run = xml.getElementText();
        all.append(run);
        shown.append(inGuide ? "" : run);
      }
    }
    if (all.length() > shown.length()) {
      withoutGuides.put(all.toString(), shown.toString());
    }
  }

  /** The code of a cell's number format; empty if it has none. */
  String format(Cell cell) {
    return formats.getOrDefault(
        String.valueOf(cell.getDataFormatId()),
        Objects.requireNonNullElse(cell.getDataFormatString(), ""));
  }

  /** A cell's text as a spreadsheet shows it, less the spaces at its ends. */
  String shown(String given) {
    String text = withoutGuides.getOrDefault(given, given);
    return Row.trim(
        text.contains("_x")
            ? ESCAPE
                .matcher(text)
                .replaceAll(
                    escape ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(escape.group(1), 16))))
            : text);
  }
}
