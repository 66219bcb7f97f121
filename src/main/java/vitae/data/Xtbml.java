package vitae.data;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * A file of the Society of Actuaries' table library. Its keys are trusted over what it declares.
 */
record Xtbml(String name, String contentType, List<Part> parts) {
  /** A value, or null for an empty cell, with its keys from the outer axis in. */
  record Cell(List<Double> keys, @Nullable Double value, long line) {}

  /** One of the file's tables, with the names of the axes that it declares. */
  record Part(List<String> axisNames, List<Cell> cells) {
    int axes() {
      return cells.get(0).keys().size();
    }
  }

  static boolean isXml(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".xml");
  }

  static Xtbml read(Path path) {
    String name = String.valueOf(path.getFileName());
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      Xtbml file =
          read(
              name,
              factory.createXMLStreamReader(
                  new StringReader(Files.readString(path).replaceFirst("^\uFEFF", ""))));
      if (file.parts.isEmpty()
          || file.parts.stream()
              .anyMatch(
                  p ->
                      p.cells().isEmpty()
                          || p.cells().stream().anyMatch(c -> c.keys().size() != p.axes()))) {
        throw new DataException(
            name + " does not hold XTbML tables", "export the table again as XML");
      }
      return file;
    } catch (IOException | XMLStreamException e) {
      String place =
          e instanceof XMLStreamException x && x.getLocation() != null
              ? ", at line " + x.getLocation().getLineNumber()
              : "";
      throw new DataException(
          name + " is not well-formed XML in UTF-8" + place, "export the table again as XML");
    }
  }

  private static Xtbml read(String name, XMLStreamReader xml) throws XMLStreamException {
    String contentType = "";
    List<Part> parts = new ArrayList<>();
    Part part = new Part(new ArrayList<>(), new ArrayList<>());
    Double outer = null;
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      long line = xml.getLocation().getLineNumber();
      String key = xml.getAttributeValue(null, "t");
      switch (xml.getLocalName()) {
        case "ContentType" -> contentType = xml.getElementText().strip();
        case "Table" -> {
          part = new Part(new ArrayList<>(), new ArrayList<>());
          parts.add(part);
          outer = null;
        }
        case "AxisName" -> part.axisNames().add(xml.getElementText().strip());
        case "ScalingFactor" -> {
          if (number(name, line, xml.getElementText()) != 0) {
            throw new DataException(
                name + ", line " + line + ": a scaling factor is not supported",
                "give the rates unscaled");
          }
        }
        case "Axis" -> outer = key == null ? outer : Double.valueOf(number(name, line, key));
        case "Y" -> {
          double inner = number(name, line, key == null ? "" : key);
          String text = xml.getElementText();
          part.cells()
              .add(
                  new Cell(
                      outer == null ? List.of(inner) : List.of(outer, inner),
                      text.isBlank() ? null : number(name, line, text),
                      line));
        }
        default -> {}
      }
    }
    return new Xtbml(name, contentType, parts);
  }

  private static double number(String name, long line, String text) {
    if (!text.strip().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw new DataException(
          name + ", line " + line + ": \"" + text + "\" is not a number",
          "correct it, or export the table again");
    }
    return Double.parseDouble(text);
  }

  /** The table with this number from 1, or for 0 the only one. */
  Part part(int number) {
    if (number > parts.size() || (number == 0 && parts.size() > 1)) {
      throw new DataException(
          name + " holds " + parts.size() + (parts.size() == 1 ? " table" : " tables"),
          "choose one with `part 1` to `part " + parts.size() + "`");
    }
    return parts.get(Math.max(0, number - 1));
  }
}
