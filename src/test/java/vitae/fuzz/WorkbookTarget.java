package vitae.fuzz;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Fuzzes the reader of xlsx. Few mutations of an archive survive unpacking, so an input that is not
 * one is packed first: each of its lines is the name of an entry, a space, and its contents.
 */
public final class WorkbookTarget {
  private WorkbookTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, StandardCharsets.ISO_8859_1);
    byte[] workbook = text.startsWith("PK") ? input : pack(text);
    Trials.read("fuzz.xlsx", workbook);
    PolicyTrials.read("fuzz.xlsx", workbook);
  }

  /** The archive that such lines stand for, taking each character as a byte. */
  public static byte[] pack(String lines) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Set<String> names = new HashSet<>();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String line : lines.lines().toList()) {
        String[] entry = line.split(" ", 2);
        if (entry.length == 2 && entry[0].length() < 1000 && names.add(entry[0])) {
          zip.putNextEntry(new ZipEntry(entry[0]));
          zip.write(entry[1].getBytes(StandardCharsets.ISO_8859_1));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
