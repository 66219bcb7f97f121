package vitae.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static vitae.fuzz.ContainerTarget.gzip;
import static vitae.fuzz.ContainerTarget.zip;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.hssf.record.crypto.Biff8EncryptionKey;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.util.CellRangeAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.fuzz.WorkbookTarget;

/** Data files in gzip, zip and xls, and the formats that are refused by name. */
class ContainersTest {
  static final Path FILES = Path.of("src/test/resources/containers");

  private static final ReadOptions PLAIN = new ReadOptions(null, null, null, false, doubt -> {});
  private static final List<String> POLICIES =
      List.of("policy|age_at_entry|sum_assured", "A1|40|1000", "A2|50|2000");

  @TempDir Path folder;

  /** The header and the rows, each with bars between its cells. */
  static List<String> rows(DataSource source, String... wanted) {
    try (SheetReader sheet = new SheetReader(source, PLAIN, List.of(wanted))) {
      List<String> rows = new ArrayList<>(List.of(String.join("|", sheet.header())));
      sheet.forEach(row -> rows.add(String.join("|", row.cells())));
      return rows;
    }
  }

  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(FILES.resolve(name));
  }

  private static DataSource held(byte[] bytes) {
    return DataSource.of(Path.of("data"), bytes);
  }

  private DataSource streamed(byte[] bytes) throws IOException {
    return DataSource.streamed(Files.write(folder.resolve("data"), bytes));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv.gz", "zip", "xls", "parquet"})
  void eachGivesThePoliciesOfTheCsvFileWhateverItsNameOrWrapping(String ending) throws IOException {
    Path file = FILES.resolve("policies." + ending);
    assertThat(
            Outcome.of("run", FILES.resolve("book.vitae"), "--policies", file, "--format", "csv"))
        .isEqualTo(
            Outcome.of(
                "run",
                FILES.resolve("book.vitae"),
                "--policies",
                FILES.resolve("policies.csv"),
                "--format",
                "csv"))
        .extracting(Outcome::out)
        .isEqualTo("policy,value\nA1,1000\nA2,2000\n");
    byte[] bytes = Files.readAllBytes(file);
    for (byte[] packed : List.of(bytes, gzip(bytes), zip(bytes, "a/b"))) {
      assertThat(rows(held(packed))).isEqualTo(POLICIES);
      assertThat(rows(streamed(packed))).isEqualTo(POLICIES);
    }
  }

  @Test
  void tablesComeFromAZippedWorkbookOrSoaFile() throws IOException {
    Files.write(
        folder.resolve("q.zip"),
        zip(Files.readAllBytes(Path.of("fuzz/seeds/soa/by_age.xml")), "t.xml"));
    Files.copy(Path.of("fuzz/seeds/soa/by_age.xml"), folder.resolve("q.xml"));
    assertThat(Outcome.of("table", folder.resolve("q.zip")).succeeded().replace("q.zip", "q.xml"))
        .isEqualTo(Outcome.of("table", folder.resolve("q.xml")).succeeded());
    Path workbook = folder.resolve("out.xlsx");
    Outcome.of(
            "run",
            FILES.resolve("book.vitae"),
            "--policies",
            FILES.resolve("policies.csv"),
            "--out",
            workbook)
        .succeeded();
    Files.write(folder.resolve("v.zip"), zip(Files.readAllBytes(workbook), "out.xlsx"));
    Path product =
        Files.writeString(folder.resolve("p.vitae"), "table v(policy: text) from \"v.zip\"");
    assertThat(Outcome.of("eval", product, "-e", "v(\"A2\") == 2000").succeeded()).contains("true");
  }

  @Test
  void aZipFileMustHoldOneDataFile() throws IOException {
    byte[] csv = bytes("policies.csv");
    assertThat(
            rows(
                streamed(
                    zip(
                        csv,
                        "in/",
                        "__MACOSX/in/._p.csv",
                        "in/.DS_Store",
                        "README.txt",
                        "in/p.csv"))))
        .isEqualTo(POLICIES);
    assertThatThrownBy(() -> held(zip(csv, "men.csv", "women.csv", "__MACOSX/._men.csv")))
        .hasMessage("data holds 2 files: men.csv, women.csv");
    assertThatThrownBy(() -> held(zip(csv))).hasMessageContaining("no data file");
    assertThatThrownBy(() -> held(gzip(gzip(gzip(gzip(csv))))))
        .hasMessageContaining("archives within archives");
  }

  @Test
  void gzipIsReadFromAPipeAndThroughAllItsMembers() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(gzip("a\n".getBytes(UTF_8)));
    joined.write(gzip("b\n".getBytes(UTF_8)));
    assertThat(Containers.unpackedPipe(new ByteArrayInputStream(joined.toByteArray()), "pipe"))
        .hasContent("a\nb\n");
    assertThatThrownBy(
            () ->
                Containers.unpackedPipe(
                    new ByteArrayInputStream(bytes("policies.parquet")), "pipe"))
        .hasMessageContaining("only text and gzip");
    joined.write(0x1f);
    assertThatThrownBy(() -> held(joined.toByteArray())).hasMessage("data is damaged or cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv.gz", "zip", "xls", "parquet"})
  void aFileThatIsCutShortIsNeverAShorterBook(String ending) throws IOException {
    byte[] whole = bytes("policies." + ending);
    for (int length = 8; length < whole.length; length += 1 + whole.length / 100) {
      assertWholeOrRefused(Arrays.copyOf(whole, length), POLICIES);
    }
  }

  @Test
  void damageDeepInAnArchiveIsAnError() throws IOException {
    String text =
        IntStream.range(0, 30_000)
            .mapToObj(k -> "P" + k + "," + k * 7919 % 10_007)
            .collect(Collectors.joining("\n", "id,x\n", "\n"));
    for (byte[] packed : List.of(gzip(text.getBytes(UTF_8)), zip(text.getBytes(UTF_8), "p"))) {
      assertThat(rows(streamed(packed))).hasSize(30_001);
      byte[] cut = Arrays.copyOf(packed, packed.length * 9 / 10);
      assertThatThrownBy(() -> rows(streamed(cut))).hasMessage("data is damaged or cut short");
      // Only the checksum is wrong: the last but one word of gzip, or in zip's directory.
      int directory = new String(packed, ISO_8859_1).lastIndexOf("PK\1\2");
      packed[directory < 0 ? packed.length - 8 : directory + 16] ^= 1;
      assertThatThrownBy(() -> rows(streamed(packed))).hasMessage("data is damaged or cut short");
    }
  }

  private void assertWholeOrRefused(byte[] bytes, List<String> whole) throws IOException {
    try {
      assertThat(rows(streamed(bytes))).as("%d bytes", bytes.length).isEqualTo(whole);
    } catch (DataException refusal) {
      assertThat(refusal).hasMessageContaining("cut short");
    }
  }

  @Test
  void theLimitOnATableHoldsForWhatIsUnpacked() throws IOException {
    byte[] megabyte = gzip("1,1\n".repeat(1 << 18).getBytes(UTF_8));
    ByteArrayOutputStream large = new ByteArrayOutputStream();
    for (int k = 0; k < 2000; k++) {
      large.write(megabyte);
    }
    assertThatThrownBy(() -> held(large.toByteArray()))
        .hasMessage("data unpacks to more than 64 MB");
    assertThat(streamed(large.toByteArray()).start()).startsWith("1,1\n");
  }

  @ParameterizedTest
  @CsvSource({"xl/workbook.bin, .xlsb", "Index/Document.iwa, .numbers", "word/document.xml, Word"})
  void otherDocumentsAreRefusedByName(String entry, String format) {
    assertThatThrownBy(() -> held(WorkbookTarget.pack("[Content_Types].xml <a/>\n" + entry + " x")))
        .hasMessageContaining(format);
  }

  @Test
  void soAreOdsWebPagesTarAndEncryptedWorkbooks() throws IOException {
    Outcome ods =
        Outcome.of("run", FILES.resolve("book.vitae"), "--policies", FILES.resolve("policies.ods"));
    assertThat(ods.status()).isEqualTo(1);
    assertThat(ods.err()).contains("OpenDocument", "save it as xlsx or CSV");
    assertThatThrownBy(() -> DataSource.of(Path.of("a.xls"), "<html><table>".getBytes(UTF_8)))
        .hasMessageContaining("is a web page");
    assertThatThrownBy(() -> held(gzip(("p.csv" + "\0".repeat(252) + "ustar\0").getBytes(UTF_8))))
        .hasMessageContaining("packed with tar");
    ByteArrayOutputStream xlsx = new ByteArrayOutputStream();
    try (POIFSFileSystem file = new POIFSFileSystem()) {
      file.createDocument(new ByteArrayInputStream("x".getBytes(UTF_16LE)), "EncryptedPackage");
      file.writeFilesystem(xlsx);
    }
    byte[] xls;
    try (HSSFWorkbook workbook = new HSSFWorkbook()) {
      workbook.createSheet();
      Biff8EncryptionKey.setCurrentUserPassword("secret");
      xls = saved(workbook);
    } finally {
      Biff8EncryptionKey.setCurrentUserPassword(null);
    }
    for (byte[] encrypted : List.of(xlsx.toByteArray(), xls)) {
      assertThatThrownBy(() -> held(encrypted)).hasMessage("data is an encrypted workbook");
    }
  }

  private static byte[] saved(HSSFWorkbook workbook) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    workbook.write(bytes);
    return bytes.toByteArray();
  }

  private static CellStyle format(HSSFWorkbook workbook, String code) {
    CellStyle style = workbook.createCellStyle();
    style.setDataFormat(workbook.createDataFormat().getFormat(code));
    return style;
  }

  @Test
  void xlsIsReadByTheRulesOfXlsx() throws IOException {
    try (HSSFWorkbook workbook = new HSSFWorkbook()) {
      workbook.createSheet("Hidden").createRow(0).createCell(0).setCellValue("id");
      workbook.setSheetHidden(0, true);
      var sheet = workbook.createSheet("R&D");
      List<String> names = List.of("id", "plan", "issued", "rate", "flag", "twice", "lost");
      var header = sheet.createRow(0);
      names.forEach(name -> header.createCell(names.indexOf(name)).setCellValue(name));
      var row = sheet.createRow(1);
      row.createCell(0).setCellValue(42);
      row.getCell(0).setCellStyle(format(workbook, "00000"));
      row.createCell(1).setCellValue("<Männer> & \"co\"");
      row.createCell(2).setCellValue(LocalDate.of(2026, 4, 3));
      row.getCell(2).setCellStyle(format(workbook, "dd.mm.yyyy"));
      row.createCell(3).setCellValue(0.035);
      row.getCell(3).setCellStyle(format(workbook, "0%"));
      row.createCell(4).setCellValue(true);
      row.createCell(5).setCellFormula("2*D2");
      row.createCell(6).setCellFormula("NA()");
      sheet.createRow(2).createCell(0).setCellValue(43);
      sheet.addMergedRegion(CellRangeAddress.valueOf("B2:B3"));
      var range = workbook.createName();
      range.setNameName("Rates");
      range.setRefersToFormula("'R&D'!$D$1:$F$2");

      List<String> doubts = new ArrayList<>();
      new SheetReader(
              held(saved(workbook)),
              new ReadOptions(null, null, null, false, doubt -> doubts.add(doubt.message())),
              names)
          .close();
      assertThat(doubts).anyMatch(doubt -> doubt.contains("F2: this formula is read as 0"));

      workbook.getCreationHelper().createFormulaEvaluator().evaluateAll();
      assertThat(rows(held(saved(workbook))).subList(1, 3))
          .containsExactly(
              "00042|<Männer> & \"co\"|2026-04-03|0.035|true|0.07|#N/A", "43|<Männer> & \"co\"");
      try (SheetReader read = new SheetReader(held(saved(workbook)), PLAIN, names)) {
        assertThat(read.reader().namedRanges())
            .containsExactly(NamedRange.of("Rates", "'R&D'!D1:F2"));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "xls, org.apache.poi:poi",
    "parquet, blue.strategic.parquet:parquet-floor",
    "zip, ''"
  })
  void withoutItsLibraryAFormatNamesTheArtifact(String ending, String artifact) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (!Path.of(entry)
          .getFileName()
          .toString()
          .matches("(poi|parquet|aircompressor|log4j)-.*")) {
        path.add(Path.of(entry).toUri().toURL());
      }
    }
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      var read = loader.loadClass(Attempt.class.getName()).getMethod("remedy", Path.class);
      String remedy = (String) read.invoke(null, FILES.resolve("policies." + ending));
      assertThat(remedy)
          .contains(artifact.isEmpty() ? "none is needed" : "add the dependency " + artifact);
    }
  }

  /** Is loaded apart from the optional libraries. */
  public static final class Attempt {
    private Attempt() {}

    public static String remedy(Path file) {
      ReadOptions options = new ReadOptions(null, null, null, false, doubt -> {});
      try {
        new SheetReader(DataSource.streamed(file), options, List.of()).close();
        return "none is needed";
      } catch (DataException e) {
        return e.remedy();
      }
    }
  }
}
