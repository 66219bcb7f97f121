package vitae.data;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Reads what the xlsx library leaves out: a workbook's named ranges and merged cells. */
final class WorkbookAreas {
  private static final int MOST_MERGED = 1_000_000;

  /** Is shown each element of a part as it opens. */
  interface ElementReader {
    void read(XMLStreamReader element) throws XMLStreamException;
  }

  private WorkbookAreas() {}

  /** The names that stand for one block of cells. */
  static List<NamedRange> names(DataSource source) throws IOException {
    List<NamedRange> names = new ArrayList<>();
    scan(
        source,
        "xl/workbook.xml",
        element -> {
          if (element.getLocalName().equals("definedName")) {
            String name = attribute(element, "name");
            NamedRange range = NamedRange.of(name, element.getElementText());
            if (range != null && !name.startsWith("_xl")) {
              names.add(range);
            }
          }
        });
    return names;
  }

  /** The name of the part that holds the sheet with this relationship id. */
  static String sheetPart(DataSource source, String sheetId) throws IOException {
    Map<String, String> parts = new HashMap<>();
    scan(
        source,
        "xl/_rels/workbook.xml.rels",
        element -> parts.put(attribute(element, "Id"), attribute(element, "Target")));
    String part = parts.getOrDefault(sheetId, "");
    return part.startsWith("/") ? part.substring(1) : "xl/" + part;
  }

  /** The merged cells that span several rows, in the sheet with this relationship id. */
  static List<SheetArea> merged(DataSource source, String sheetId) throws IOException {
    List<SheetArea> merged = new ArrayList<>();
    scan(
        source,
        sheetPart(source, sheetId),
        element -> {
          if (element.getLocalName().equals("mergeCell")) {
            SheetArea area = SheetArea.parse(attribute(element, "ref"));
            if (area != null && area.bottom() > area.top()) {
              merged.add(area);
            }
            if (merged.size() > MOST_MERGED) {
              throw new DataException(
                  source.name() + " has more than 1,000,000 merged cells",
                  "unmerge them, and fill in each row");
            }
          }
        });
    return merged;
  }

  static String attribute(XMLStreamReader element, String name) {
    return Objects.requireNonNullElse(element.getAttributeValue(null, name), "");
  }

  /** Shows the reader each element of a part, if the workbook has that part. */
  static void scan(DataSource source, String part, ElementReader reader) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try (ZipFile zip = UnpackedSizeCheck.open(source)) {
      ZipArchiveEntry entry = zip.getEntry(part);
      if (entry == null) {
        return;
      }
      try (InputStream in = zip.getInputStream(entry)) {
        XMLStreamReader xml = factory.createXMLStreamReader(in);
        while (xml.hasNext()) {
          if (xml.next() == XMLStreamConstants.START_ELEMENT) {
            reader.read(xml);
          }
        }
      }
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
  }
}
