package vitae.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * A first pass over a workbook, which refuses one that unpacks to too much, whatever it declares.
 */
final class UnpackedSizeCheck {
  private static final long LARGEST = 1L << 30;

  /** The limit for the parts other than sheets, which are held in memory. */
  private static final long LARGEST_HELD = 64L << 20;

  /** The most characters between two tags, which the XML parser holds at once. */
  private static final int LONGEST_RUN = 1 << 20;

  private final String name;
  private final byte[] buffer = new byte[1 << 16];
  private long total;
  private long outsideSheets;
  private boolean textFormulas;
  private boolean uncalculated;
  private boolean merged;
  private boolean guides;
  private boolean conditionalFormats;

  UnpackedSizeCheck(DataSource source) throws IOException {
    name = source.name();
    try (ZipFile zip = open(source)) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = Archive.checked(zip, entry, name)) {
          scan(in, entry.getName());
        }
      }
    }
  }

  static ZipFile open(DataSource source) throws IOException {
    byte[] held = source.bytes();
    return (held == null
            ? ZipFile.builder().setPath(source.path())
            : ZipFile.builder().setByteArray(held))
        .get();
  }

  private void scan(InputStream in, String entry) throws IOException {
    boolean isSheet = entry.contains("worksheets/");
    String text = chunk(in);
    if (!entry.matches("(?is).*\\.(xml|rels)") && !text.matches("(?s).{0,3}\\s*<.*")) {
      return;
    }
    for (int run = 0; !text.isEmpty(); text = chunk(in)) {
      total += text.length();
      outsideSheets += isSheet ? 0 : text.length();
      int tag = text.lastIndexOf('<');
      run = tag < 0 ? run + text.length() : text.length() - tag;
      textFormulas = textFormulas || (isSheet && text.contains(" t=\"str\""));
      guides = guides || (isSheet && text.contains("rPh"));
      conditionalFormats = conditionalFormats || (!isSheet && text.contains("dxf>"));
      merged = merged || (isSheet && text.contains("mergeCell"));
      uncalculated = uncalculated || (!isSheet && text.contains("fullCalcOnLoad=\"1\""));
      if (total > LARGEST || outsideSheets > LARGEST_HELD || run > LONGEST_RUN) {
        throw new DataException(
            name + " unpacks to more than 1 GB, or holds more than 64 MB of text or 1 MB in a cell",
            "save the sheet as CSV");
      }
    }
  }

  private String chunk(InputStream in) throws IOException {
    return new String(buffer, 0, in.readNBytes(buffer, 0, buffer.length), ISO_8859_1);
  }

  /** Whether the cells of any sheet may hold phonetic reading guides. */
  boolean hasPhoneticGuides() {
    return guides;
  }

  boolean hasConditionalFormats() {
    return conditionalFormats;
  }

  /** Whether any sheet may have merged cells. */
  boolean hasMergedCells() {
    return merged;
  }

  /** Whether it asks to be calculated when opened, as those that scripts write do. */
  boolean isUncalculated() {
    return uncalculated;
  }

  /** Whether a formula with an empty value gave empty text, rather than never being calculated. */
  boolean keepsEmptyText() {
    return textFormulas && !uncalculated;
  }
}
