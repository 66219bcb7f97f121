package vitae.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.List;
import java.util.Locale;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.jspecify.annotations.Nullable;

/**
 * Tells a file's container by its first bytes, and unpacks it to text, xlsx or Parquet. A library
 * is loaded only when a file needs it.
 */
final class Containers {
  private static final String GZIP = "\037\213";
  private static final String ZIP = "PK\3\4";
  private static final String EMPTY_ZIP = "PK\5\6";
  private static final String PARQUET = "PAR1";

  /** Microsoft's compound file, which holds an xls workbook or an encrypted xlsx. */
  private static final String COMPOUND = "\320\317\021\340";

  /** Enough to reach the mark of a tar file. */
  private static final int SIGNATURE_LENGTH = 265;

  private static final int MOST_LAYERS = 3;
  private static final String SAVE_AS = "save it as xlsx or CSV";

  private Containers() {}

  static DataSource unpacked(DataSource file) {
    try {
      DataSource source = file;
      for (int layers = 0; layers <= MOST_LAYERS; layers++) {
        String start = source.start(SIGNATURE_LENGTH);
        refuseUnread(start, source.name());
        if (start.startsWith(COMPOUND)) {
          return fromXls(held(source));
        }
        Archive archive = archive(source, start);
        if (archive == null) {
          return source;
        }
        DataSource inner = new DataSource(source.path(), null, archive);
        boolean streams = source.bytes() == null && !isContainer(inner.start());
        source = streams ? inner : held(inner);
      }
    } catch (IOException e) {
      throw file.unreadable();
    }
    throw new DataException(
        file.name() + " has archives within archives, more than " + MOST_LAYERS + " deep",
        "unpack it, and name the data file");
  }

  /** A pipe can be read only from start to end, which serves for text and gzip alone. */
  static InputStream unpackedPipe(InputStream pipe, String name) throws IOException {
    PushbackInputStream in = new PushbackInputStream(pipe, PARQUET.length() + 1);
    byte[] first = in.readNBytes(PARQUET.length() + 1);
    in.unread(first);
    String start = new String(first, ISO_8859_1);
    if (start.startsWith(GZIP)) {
      return Archive.gunzip(in, name);
    } else if (isContainer(start)) {
      in.close();
      throw new DataException(
          name + " is a pipe, from which only text and gzip can be read", "name the file itself");
    }
    return in;
  }

  /** A text file too may start with PAR1, but no control character follows it there. */
  static boolean isParquet(String start) {
    return start.startsWith(PARQUET) && hasBinary(start);
  }

  private static boolean hasBinary(String start) {
    return start.chars().anyMatch(c -> c < ' ' && c != '\t' && c != '\n' && c != '\r');
  }

  /** The rows of a file for which {@link #isParquet} holds. */
  static RowReader parquetRows(DataSource source, List<String> wanted) {
    try {
      return ParquetRows.open(source, wanted);
    } catch (LinkageError e) {
      throw missingLibrary(
          source.name() + " is a Parquet file", "blue.strategic.parquet:parquet-floor");
    }
  }

  private static boolean isContainer(String start) {
    return start.startsWith(GZIP)
        || start.startsWith(ZIP)
        || start.startsWith(EMPTY_ZIP)
        || start.startsWith(COMPOUND)
        || isParquet(start);
  }

  private static DataSource held(DataSource source) throws IOException {
    if (source.size() <= DataSource.LARGEST) {
      try (InputStream in = source.open()) {
        byte[] bytes = in.readNBytes(DataSource.LARGEST + 1);
        if (bytes.length <= DataSource.LARGEST) {
          return new DataSource(source.path(), bytes);
        }
      }
    }
    throw source.archive() == null
        ? new DataException(source.name() + " is an xls workbook of more than 64 MB", SAVE_AS)
        : unpacksToTooMuch(source.name());
  }

  static DataException unpacksToTooMuch(String name) {
    return new DataException(
        name + " unpacks to more than 64 MB",
        "split it, or leave out the rows and columns that are not needed; if it is an archive of"
            + " policies, unpack it");
  }

  /** Null if the file is no archive. An xlsx workbook is none, though it is a zip file. */
  private static @Nullable Archive archive(DataSource source, String start) {
    if (start.startsWith(GZIP)) {
      return Archive.gzip(source);
    } else if (!start.startsWith(ZIP) && !start.startsWith(EMPTY_ZIP)) {
      return null;
    }
    List<ZipArchiveEntry> entries;
    try {
      entries = Archive.entries(source);
    } catch (IOException | RuntimeException e) {
      if (hasEnding(source.name(), ".xlsx")) {
        return null; // The reader of workbooks has the better remedy.
      }
      throw Archive.damaged(source.name());
    }
    List<String> names = entries.stream().map(ZipArchiveEntry::getName).toList();
    String document = unreadDocument(names);
    if (document != null) {
      throw new DataException(source.name() + " is " + document + ", which is not read", SAVE_AS);
    }
    boolean workbook =
        names.contains("[Content_Types].xml")
            || names.stream().anyMatch(n -> n.matches("xl/.*\\.xml"));
    return workbook ? null : Archive.zip(source, entries);
  }

  private static @Nullable String unreadDocument(List<String> entries) {
    if (entries.contains("mimetype") && entries.contains("content.xml")) {
      return "an OpenDocument file (.ods)";
    } else if (entries.contains("xl/workbook.bin")) {
      return "a binary Excel workbook (.xlsb)";
    } else if (entries.contains("word/document.xml")) {
      return "a Word document";
    }
    return entries.stream()
            .anyMatch(
                name ->
                    name.endsWith("Index/Document.iwa")
                        || name.endsWith(".numbers/Index.zip")
                        || name.equals("Index.zip"))
        ? "an Apple Numbers file (.numbers)"
        : null;
  }

  private static void refuseUnread(String start, String name) {
    String archive = hasBinary(start) ? unreadArchive(start) : null;
    if (archive != null) {
      throw new DataException(
          name + " is packed with " + archive + ", which is not read",
          "unpack it, or pack the one file with gzip or zip");
    } else if (start.startsWith("PARE") && hasEnding(name, ".parquet")) {
      throw new DataException(
          name + " is an encrypted Parquet file", "write it again without encryption");
    } else if (hasEnding(name, ".xls")
        && start.matches("(?is).{0,3}\\s*<(\\?xml|!doctype|html|table|meta).*")) {
      throw new DataException(
          name + " is a web page or XML, despite its name",
          "open it in a spreadsheet, and " + SAVE_AS);
    }
  }

  private static @Nullable String unreadArchive(String start) {
    if (start.startsWith("ustar", 257)) {
      return "tar";
    } else if (start.startsWith("7z\274\257")) {
      return "7-Zip";
    } else if (start.startsWith("Rar!\032")) {
      return "RAR";
    } else if (start.startsWith("BZh") && start.startsWith("1AY&SY", 4)) {
      return "bzip2";
    } else if (start.startsWith("\3757zXZ")) {
      return "xz";
    }
    return start.startsWith("(\265/\375") ? "zstd" : null;
  }

  private static boolean hasEnding(String name, String ending) {
    return name.toLowerCase(Locale.ROOT).endsWith(ending);
  }

  private static DataSource fromXls(DataSource source) throws IOException {
    String encrypted = new String("EncryptedPackage".getBytes(UTF_16LE), ISO_8859_1);
    if (source.start(DataSource.LARGEST).contains(encrypted)) {
      throw passwordProtected(source.name());
    }
    try {
      return new DataSource(source.path(), XlsConverter.toXlsx(source));
    } catch (LinkageError e) {
      throw missingLibrary(source.name() + " is an xls workbook", "org.apache.poi:poi");
    }
  }

  static DataException passwordProtected(String name) {
    return new DataException(
        name + " is an encrypted workbook",
        "save it as xlsx, with no password or sensitivity label");
  }

  private static DataException missingLibrary(String what, String artifact) {
    return new DataException(
        what + ", and the library that reads those is not on the class path",
        "add the dependency " + artifact + ", or give the file as CSV or xlsx");
  }
}
