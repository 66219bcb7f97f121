package vitae.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import vitae.data.MortalityRates.Layout;

/** A sheet with a column of select rates for each duration, and then one of ultimate rates. */
final class SelectGrid {
  private static final Pattern SYMBOL = Pattern.compile("q\\(?\\[x(-\\d+)?](?:\\+(\\d{1,3}))?\\)?");
  private static final Pattern DURATION =
      Pattern.compile("|d|t|dur|durations?|(policy )?(years?|yr)|sel|select");

  private final SheetReader sheet;
  private final TableColumns columns;
  private final int ages;
  private final List<Integer> select = new ArrayList<>();
  private int firstDuration;
  private int ultimate = -1;
  private int attained = -1;
  private boolean countsBack;

  private SelectGrid(SheetReader sheet, TableColumns columns, int ages) {
    this.sheet = sheet;
    this.columns = columns;
    this.ages = ages;
  }

  /** The grid whose rows are keyed by the column {@code ages}; null if the sheet is not one. */
  static @Nullable SelectGrid of(SheetReader sheet, TableColumns columns, int ages) {
    SelectGrid grid = new SelectGrid(sheet, columns, ages);
    List<Integer> others = sheet.otherColumns(List.of(ages));
    List<String> headers =
        AcrossHeaders.withoutHyphens(others.stream().map(columns::lowest).toList());
    for (int k = 0; k < others.size(); k++) {
      if (!grid.place(others.get(k), headers.get(k)) && sheet.holdsNumbers(others.get(k))) {
        return null;
      }
    }
    return grid.select.isEmpty() || grid.ultimate < 0 ? null : grid;
  }

  /** Gives a column its role, if its header states the one that comes next. */
  private boolean place(int column, String header) {
    String folded = SheetReader.fold(header);
    if (attained < 0
        && (folded.matches("x\\+\\d+|agex\\+\\d+")
            || SheetReader.fold(sheet.header().get(column)).matches("(.*\\W)?att.*age"))) {
      attained = column;
      return true;
    }
    if (ultimate >= 0) {
      return false;
    }
    if (folded.matches("ult.*|q\\(?x(\\+" + select.size() + ")?\\)?")) {
      ultimate = column;
      return true;
    }
    Matcher symbol = SYMBOL.matcher(folded);
    if (symbol.matches()) {
      countsBack |= symbol.group(1) != null;
      return add(column, symbol.group(2) == null ? 0 : Integer.parseInt(symbol.group(2)));
    }
    AcrossHeaders.Numbered numbered = AcrossHeaders.numbered(header);
    if (numbered == null || !DURATION.matcher(numbered.stem()).matches()) {
      return false;
    }
    KeyBand band = numbered.band();
    if (band == null) {
      return add(column, numbered.number());
    }
    if (Double.isInfinite(band.high()) && band.key() == firstDuration + select.size()) {
      ultimate = column;
    }
    return ultimate == column;
  }

  private boolean add(int column, double duration) {
    firstDuration = select.isEmpty() && duration == 1 ? 1 : firstDuration;
    return duration == firstDuration + select.size() && select.add(column);
  }

  /** Which age keys the rows, if the headers say. */
  @Nullable Layout statedLayout() {
    String key = SheetReader.fold(sheet.header().get(ages));
    if (countsBack || key.startsWith("att")) {
      return Layout.ATTAINED_AGE;
    }
    return attained >= 0
            || key.matches(".*(iss|entry|select|\\[x]).*")
            || SheetReader.fold(columns.lowest(ultimate)).matches("q\\(?x\\+.*")
        ? Layout.ISSUE_AGE
        : null;
  }

  /** Reads the rates; {@code ultimateBy} is null unless the declaration gives it. */
  void fill(MortalityRates rates, Layout layout, @Nullable Layout ultimateBy) {
    boolean ofRowAge =
        ultimateBy == null
            ? layout == Layout.ATTAINED_AGE
                || SheetReader.fold(columns.lowest(ultimate)).matches("q\\(?x\\)?")
            : ultimateBy == Layout.ATTAINED_AGE;
    List<Integer> all = new ArrayList<>(select);
    all.add(ultimate);
    List<NumberColumn> values = all.stream().map(sheet::numbers).toList();
    Function<Row, Object> age = TableRows.numberKeys(sheet, ages);
    NumberColumn reached = attained < 0 ? null : sheet.numbers(attained);
    new TableRows(sheet, List.of(ages), ages, all)
        .forEach(
            row -> {
              // Ultimate rates may run on above and below the grid, by attained age alone.
              if (reached != null && row.isEmpty(ages) && select.stream().allMatch(row::isEmpty)) {
                rates.putUltimate(
                    rates.whole(reached.value(row)),
                    rate(values, all, select.size(), row),
                    row.line());
                return;
              }
              int x = rates.age(age.apply(row));
              for (int t = 0; t < select.size(); t++) {
                rates.putSelect(
                    layout == Layout.ATTAINED_AGE ? x - t : x,
                    t,
                    rate(values, all, t, row),
                    row.line());
              }
              int last = ofRowAge ? x : x + select.size();
              if (reached != null
                  && !CellKinds.isMissing(row.cell(attained))
                  && reached.value(row) != last) {
                throw sheet.fileError(
                    row,
                    attained,
                    "is not " + last + ", the age at which this row's ultimate rate is read",
                    "correct it, or check `select by` and `ultimate by`");
              }
              rates.putUltimate(last, rate(values, all, select.size(), row), row.line());
            });
  }

  private static @Nullable Double rate(
      List<NumberColumn> values, List<Integer> columns, int index, Row row) {
    return CellKinds.isMissing(row.cell(columns.get(index)))
        ? null
        : Double.valueOf(values.get(index).perUnit(row));
  }
}
