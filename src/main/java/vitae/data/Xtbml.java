package vitae.data;

import java.io.IOException;
import java.io.Reader;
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

  static SoaFile read(DataSource source) {
    String name = source.name();
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", "100");
    try (Reader text = new TextReader(source)) {
      return read(name, factory.createXMLStreamReader(text));
    } catch (IOException | XMLStreamException e) {
      String place =
          e instanceof XMLStreamException x && x.getLocation() != null
              ? ", at line " + x.getLocation().getLineNumber()
              : "";
      throw new DataException(
          name + " is not well-formed XML" + place, "export the table again as XML");
    }
  }

  private static SoaFile read(String name, XMLStreamReader xml) throws XMLStreamException {
    String title = "";
    String contentType = "";
    int cells = 0;
    List<Part> parts = new ArrayList<>();
    Part part = new Part();
    Double outer = null;
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      long line = xml.getLocation().getLineNumber();
      String key = xml.getAttributeValue(null, "t");
      switch (xml.getLocalName()) {
        case "ContentType" -> contentType = xml.getElementText().strip();
        case "TableName" -> title = xml.getElementText().strip();
        case "TableDescription" -> part.description().append(xml.getElementText().strip());
        case "Table" -> {
          SoaFile.requireRoom(name, cells, parts);
          part = new Part();
          parts.add(part);
          outer = null;
        }
        case "AxisName" -> part.axisNames().add(xml.getElementText().strip());
        case "ScalingFactor" -> SoaFile.refuseScaling(name, line, xml.getElementText());
        case "Axis" ->
            outer = key == null ? outer : Double.valueOf(SoaFile.number(name, line, key));
        case "Y" -> {
          SoaFile.requireRoom(name, ++cells, parts);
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
    return new SoaFile(name, title, contentType, parts);
  }
}
