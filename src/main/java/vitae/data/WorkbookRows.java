package vitae.data;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;
import vitae.source.WarningKind;

/** The rows of one sheet of an xlsx workbook. */
final class WorkbookRows extends RowReader {
  private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);
  private static final Pattern NOT_A_CODE =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general)");
  private static final MathContext SHOWN = new MathContext(17);

  private static final int MOST_COLUMNS = 16_384;

  private final DataSource source;
  private final ReadOptions options;
  private final UnpackedSizeCheck contents;
  private final @Nullable NamedRange named;
  private final String sheetName;
  private MergedCells merged = new MergedCells(List.of());
  private final WorkbookText texts = new WorkbookText();
  private boolean warned;
  private final ReadableWorkbook workbook;
  private final Map<String, Boolean> dateFormats = new HashMap<>();
  private Iterator<org.dhatim.fastexcel.reader.Row> rows = Collections.emptyIterator();

  /**
   * With no {@code sheet} named, it is the only one with rows, or the only one with the wanted
   * columns.
   */
  WorkbookRows(DataSource source, ReadOptions options, List<String> wanted) {
    this.source = source;
    this.options = options;
    try {
      contents = new UnpackedSizeCheck(source);
      workbook =
          source.bytes() == null
              ? new ReadableWorkbook(source.path().toFile(), WITH_FORMATS)
              : new ReadableWorkbook(source.open(), WITH_FORMATS);
      if (contents.hasConditionalFormats()) {
        texts.readFormats(source);
      }
      named =
          options.range() == null
              ? null
              : NamedRange.chosen(WorkbookAreas.names(source), source.name(), options);
      var sheet = choose(named == null ? options.sheet() : named.sheet(), wanted);
      sheetName = sheet.getName();
      if (contents.hasMergedCells()) {
        merged = new MergedCells(WorkbookAreas.merged(source, sheet.getId()));
      }
      if (contents.hasPhoneticGuides()) {
        texts.readGuides(source, WorkbookAreas.sheetPart(source, sheet.getId()));
      }
      rows = sheet.openStream().iterator();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw damaged(e);
    }
  }

  /** The library reports damage by many kinds of exception. */
  private DataException damaged(Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return new DataException(
          source.name() + " holds more text, or a longer row, than fits in memory",
          "save the sheet as CSV");
    }
    return cause instanceof DataException known
        ? known
        : new DataException(
            source.name() + " cannot be read as a workbook",
            "open it in a spreadsheet, and save it again as xlsx");
  }

  private org.dhatim.fastexcel.reader.Sheet choose(@Nullable String name, List<String> wanted)
      throws IOException {
    var sheets = workbook.getSheets().toList();
    var chosen = new ArrayList<org.dhatim.fastexcel.reader.Sheet>();
    long most = 0;
    for (var sheet : sheets) {
      if (name != null ? sheet.getName().equalsIgnoreCase(name) : sheets.size() == 1) {
        return sheet;
      }
      if (name == null && sheet.getVisibility() == SheetVisibility.VISIBLE) {
        rows = sheet.openStream().iterator();
        List<Row> sample = sample();
        long matches = HeaderCandidate.of(sample, wanted).matches();
        if (matches > most) {
          chosen.clear();
          most = matches;
        }
        if (matches == most && !sample.isEmpty()) {
          chosen.add(sheet);
        }
      }
    }
    if (chosen.size() == 1) {
      return chosen.get(0);
    }
    throw new DataException(
        source.name() + (name == null ? " has several sheets" : " has no sheet \"" + name + "\""),
        "choose one with "
            + sheets.stream()
                .limit(20)
                .map(sheet -> options.option("sheet", '"' + sheet.getName() + '"'))
                .collect(Collectors.joining(" or ")));
  }

  @Override
  @Nullable Row read() {
    try {
      while (rows.hasNext()) {
        var read = rows.next();
        if (read.getCellCount() > MOST_COLUMNS) {
          throw new DataException(
              source.name() + ", row " + read.getRowNum() + " has a cell past the last column, XFD",
              "open it in a spreadsheet, and save it again as xlsx");
        }
        List<String> cells = new ArrayList<>();
        BitSet exact = new BitSet();
        BitSet uncalculated = new BitSet();
        for (int k = 0; k < read.getCellCount(); k++) {
          Cell cell = read.getCell(k);
          exact.set(k, cell != null && cell.getValue() instanceof BigDecimal);
          uncalculated.set(k, cell != null && isUncalculated(cell));
          cells.add(cell == null ? "" : text(cell));
        }
        Row row = new Row(read.getRowNum(), cells, exact, uncalculated);
        if (row.extent() > 0) {
          return merged.fill(row);
        }
      }
      return null;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw damaged(e);
    }
  }

  private String text(Cell cell) {
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      String format = texts.format(cell);
      double x = number.round(SHOWN).doubleValue();
      if (x == 0 && cell.getType() == CellType.FORMULA && contents.isUncalculated() && !warned) {
        warned = true;
        options.warn(
            WarningKind.UNCALCULATED_CELL,
            source.name()
                + ", cell "
                + cell.getAddress()
                + ": this formula is read as 0, but may never have been calculated",
            "open the workbook in a spreadsheet, recalculate it, and save it");
      }
      if (x >= 1 && x < 3e6 && isDate(cell, format)) {
        return cell.asDate().toLocalDate().toString();
      }
      String digits = Numbers.exact(x);
      // An id such as 00042 is often a number with a format of zeros.
      return format.matches("0{2,30}") && digits.matches("\\d+")
          ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
          : digits;
    }
    if (isUncalculated(cell)) {
      return "=" + cell.getFormula();
    }
    return cell.getType() == CellType.ERROR
        ? "#" + String.valueOf(cell.getRawValue()).replace("#", "")
        : value == null ? "" : texts.shown(value.toString());
  }

  private boolean isUncalculated(Cell cell) {
    return cell.getValue() == null
        && cell.getType() == CellType.FORMULA
        && !(contents.keepsEmptyText() && "".equals(cell.getRawValue()));
  }

  private boolean isDate(Cell cell, String format) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    return (id >= 14 && id <= 17)
        || id == 22
        || dateFormats.computeIfAbsent(
            format, f -> NOT_A_CODE.matcher(f).replaceAll("").matches("(?is).*[dy].*"));
  }

  @Override
  @Nullable SheetArea namedArea() {
    return named == null ? null : named.area();
  }

  @Override
  List<NamedRange> namedRanges() {
    try {
      return WorkbookAreas.names(source).stream()
          .filter(range -> range.sheet().equalsIgnoreCase(sheetName))
          .toList();
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  @Override
  boolean countsFrom1904() {
    return workbook.isDate1904();
  }

  @Override
  public void close() {
    try {
      workbook.close();
    } catch (IOException e) {
      throw source.unreadable();
    }
  }
}
