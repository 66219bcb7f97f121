package vitae.fuzz;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Fuzzes the readers of gzip, zip, xls and Parquet. Few mutations of an archive survive unpacking,
 * so two inputs in three are also packed first, as their length decides.
 */
public final class ContainerTarget {
  private ContainerTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Trials.read("fuzz", input);
    if (input.length % 3 != 0) {
      Trials.read("fuzz", input.length % 3 == 1 ? gzip(input) : zip(input, "fuzz"));
    }
  }

  public static byte[] gzip(byte[] contents) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(contents);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** An archive with the same contents under each name. */
  public static byte[] zip(byte[] contents, String... names) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (String name : names) {
        out.putNextEntry(new ZipEntry(name));
        out.write(contents);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
