package vitae.data;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import vitae.data.SoaFile.Cell;
import vitae.data.SoaFile.Part;

/** Reads the XML form of the table library, with DTDs and external entities off. */
final class Xtbml {
  private Xtbml() {}

  static SoaFile read(Path path) {
    String name = String.valueOf(path.getFileName());
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      return read(
          name,
          factory.createXMLStreamReader(
              new StringReader(Files.readString(path).replaceFirst("^\uFEFF", ""))));
    } catch (IOException | XMLStreamException e) {
      String place =
          e instanceof XMLStreamException x && x.getLocation() != null
              ? ", at line " + x.getLocation().getLineNumber()
              : "";
      throw new DataException(
          name + " is not well-formed XML in UTF-8" + place, "export the table again as XML");
    }
  }

  private static SoaFile read(String name, XMLStreamReader xml) throws XMLStreamException {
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
        case "ScalingFactor" -> SoaFile.refuseScaling(name, line, xml.getElementText());
        case "Axis" ->
            outer = key == null ? outer : Double.valueOf(SoaFile.number(name, line, key));
        case "Y" -> {
          double inner = SoaFile.number(name, line, key == null ? "" : key);
          String text = xml.getElementText();
          part.cells()
              .add(
                  new Cell(
                      outer == null ? List.of(inner) : List.of(outer, inner),
                      text.isBlank() ? null : SoaFile.number(name, line, text),
                      line));
        }
        default -> {}
      }
    }
    return new SoaFile(name, contentType, parts);
  }
}
