package vitae.data;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** A gzip or zip file with one data file in it. Damage is a {@link DataException} when read. */
public final class Archive {
  /** Files that macOS and Windows add to a folder of their own accord. */
  private static final String SYSTEM_FILE =
      "(?is)(.*/)?(__MACOSX/.*|\\._[^/]*|\\.DS_Store|Thumbs\\.db|desktop\\.ini|~\\$[^/]*)";

  /** Notes that come with a download. */
  private static final String NOTES = "(?is)(.*/)?(read_?me|licen[cs]e)(\\.(txt|md))?|.*\\.pdf";

  private static final int MOST_LISTED = 10;

  private final DataSource packed;

  /** Null for gzip. */
  private final @Nullable ZipArchiveEntry entry;

  private Archive(DataSource packed, @Nullable ZipArchiveEntry entry) {
    this.packed = packed;
    this.entry = entry;
  }

  static Archive gzip(DataSource packed) {
    return new Archive(packed, null);
  }

  /** Refuses a zip file unless exactly one of its {@code entries} could be data. */
  static Archive zip(DataSource packed, List<ZipArchiveEntry> entries) {
    List<ZipArchiveEntry> files =
        entries.stream()
            .filter(entry -> !entry.isDirectory() && !entry.getName().matches(SYSTEM_FILE))
            .toList();
    List<ZipArchiveEntry> data =
        files.stream().filter(entry -> !entry.getName().matches(NOTES)).toList();
    if (data.isEmpty()) {
      throw new DataException(
          packed.name() + " is a zip file with no data file in it", "give the data file itself");
    } else if (data.size() > 1) {
      throw new DataException(
          packed.name()
              + " holds "
              + files.size()
              + " files: "
              + files.stream()
                  .limit(MOST_LISTED)
                  .map(entry -> entry.getName().replaceAll("\\p{Cntrl}", " "))
                  .collect(Collectors.joining(", "))
              + (files.size() > MOST_LISTED ? ", ..." : ""),
          "unpack it, and name the one to read");
    } else if (data.get(0).getGeneralPurposeBit().usesEncryption()) {
      throw new DataException(
          packed.name() + " is a zip file with a password", "unpack it, and name the file in it");
    }
    return new Archive(packed, data.get(0));
  }

  static List<ZipArchiveEntry> entries(DataSource packed) throws IOException {
    try (ZipFile zip = UnpackedSizeCheck.open(packed)) {
      return Collections.list(zip.getEntries());
    }
  }

  /** The size that the archive states for its file, or 0 if it states none. */
  long size() {
    return entry == null ? 0 : entry.getSize();
  }

  InputStream open() throws IOException {
    if (entry == null) {
      return gunzip(packed.open(), packed.name());
    }
    ZipFile zip = UnpackedSizeCheck.open(packed);
    try {
      return new Unpacked(
          zip.getInputStream(zip.getEntry(entry.getName())), zip, packed.name(), entry.getCrc());
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw new DataException(
          packed.name() + " is damaged, or is packed by a method that is not read",
          "unpack it, and name the file in it");
    }
  }

  /** An entry of a zip file that stays open. */
  static InputStream checked(ZipFile zip, ZipArchiveEntry entry, String name) throws IOException {
    return new Unpacked(zip.getInputStream(entry), () -> {}, name, entry.getCrc());
  }

  /** Unlike the JDK's reader, this one does not stop in silence at a damaged second member. */
  static InputStream gunzip(InputStream in, String name) throws IOException {
    try {
      InputStream text =
          GzipCompressorInputStream.builder()
              .setInputStream(new BufferedInputStream(in, 1 << 16))
              .setDecompressConcatenated(true)
              .get();
      return new Unpacked(text, in, name, ZipArchiveEntry.CRC_UNKNOWN);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw damaged(name);
    }
  }

  static DataException damaged(String name) {
    return new DataException(name + " is damaged or cut short", "copy or download it again");
  }

  /** Checks a zip entry's checksum at its end, which the library does only for gzip. */
  private static final class Unpacked extends CheckedInputStream {
    private final Closeable file;
    private final String name;
    private final long checksum;

    Unpacked(InputStream in, Closeable file, String name, long checksum) {
      super(in, new CRC32());
      this.file = file;
      this.name = name;
      this.checksum = checksum;
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      int count;
      try {
        count = super.read(into, offset, length);
      } catch (IOException | RuntimeException e) {
        throw damaged(name);
      }
      if (count < 0
          && checksum != ZipArchiveEntry.CRC_UNKNOWN
          && checksum != getChecksum().getValue()) {
        throw damaged(name);
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      try (file) {
        super.close();
      }
    }
  }
}
