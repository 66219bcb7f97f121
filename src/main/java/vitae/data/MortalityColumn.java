package vitae.data;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import vitae.source.Decimals;
import vitae.source.WarningKind;

/** Reads one column of a sheet as death rates by age, heeding what its header says of them. */
final class MortalityColumn {
  /** No death rate is lower, so smaller figures under "per 1000" have been divided already. */
  private static final double LEAST_RATE = 2e-5;

  /** From this age on, rates per unit are as large as rates per 1000 are in youth. */
  private static final int OLD_AGE = 70;

  private record Rate(int age, double value, long line) {}

  private final SheetReader sheet;
  private final RateHeader header;
  private final List<Rate> written = new ArrayList<>();
  private boolean signed;

  private MortalityColumn(SheetReader sheet, RateHeader header) {
    this.sheet = sheet;
    this.header = header;
  }

  static void fill(MortalityRates rates, SheetReader sheet, TableColumns columns) {
    int chosen = columns.chosenValues();
    List<Integer> keys = columns.keys(List.of("age"), chosen);
    int values = chosen >= 0 ? chosen : deathRates(sheet, columns, keys);
    MortalityColumn column = new MortalityColumn(sheet, new RateHeader(columns.texts(values)));
    column.read(rates, keys.get(0), values);
    int zeros = column.zerosToApply();
    boolean survival = column.holdsSurvivalRates(zeros);
    for (Rate rate : column.written) {
      double value = zeros == 0 ? rate.value : Decimals.shifted(rate.value, zeros);
      rates.putUltimate(
          rate.age,
          survival ? BigDecimal.ONE.subtract(BigDecimal.valueOf(value)).doubleValue() : value,
          rate.line);
    }
  }

  /** The only column headed as death rates, or else the only one with numbers. */
  private static int deathRates(SheetReader sheet, TableColumns columns, List<Integer> keys) {
    List<Integer> others = sheet.otherColumns(keys);
    List<Integer> headed =
        others.stream()
            .filter(k -> new RateHeader(columns.texts(k)).isDeathRate() && sheet.holdsNumbers(k))
            .toList();
    boolean lifeTable =
        others.stream()
            .filter(k -> !headed.contains(k) && sheet.holdsNumbers(k))
            .map(k -> new RateHeader(columns.texts(k)))
            .allMatch(other -> other.isOtherFigure() || other.isSurvivalRate());
    if (headed.size() > 1) {
      throw columns.severalValues(others, headed);
    }
    return headed.size() == 1 && lifeTable ? headed.get(0) : columns.onlyValues(keys);
  }

  private void read(MortalityRates rates, int ages, int values) {
    Function<Row, Object> age = TableRows.numberKeys(sheet, ages);
    NumberColumn q = sheet.numbers(values);
    new TableRows(sheet, List.of(ages), ages, List.of(values))
        .forEach(
            row -> {
              int x = rates.age(age.apply(row));
              String cell = row.cell(values);
              if (!CellKinds.isMissing(cell)) {
                signed |= cell.contains("‰") || cell.contains("%");
                written.add(new Rate(x, q.perUnit(row), row.line()));
              }
            });
  }

  /** The scale that the header gives, if nothing else does and the figures bear it out. */
  private int zerosToApply() {
    int zeros = header.zeros();
    int declared = sheet.options().zeros();
    // A workbook holds a percentage as its fraction.
    boolean fractions =
        zeros == 2 && sheet.separator() == 0 && written.stream().allMatch(rate -> rate.value <= 1);
    if (zeros == 0 || fractions || zeros == declared || signed || written.isEmpty()) {
      return 0;
    }
    String per = "`per 1" + "0".repeat(zeros) + "`";
    if (declared > 0) {
      warn("is read per 1" + "0".repeat(declared), "if the header is right, write " + per);
      return 0;
    }
    DoubleSummaryStatistics figures =
        written.stream().mapToDouble(Rate::value).filter(x -> x > 0).summaryStatistics();
    boolean scaled =
        figures.getMax() > 1
            || (zeros > 2
                && figures.getMin() >= LEAST_RATE * Math.pow(10, zeros)
                && written.stream().allMatch(rate -> rate.age < OLD_AGE));
    if (scaled) {
      warn("its figures are divided by 1" + "0".repeat(zeros), "add " + per + " to say so");
    } else {
      warn("its figures are read as they stand", "if the header is right, add " + per);
    }
    return scaled ? zeros : 0;
  }

  private boolean holdsSurvivalRates(int zeros) {
    if (header.isOtherFigure() && written.stream().allMatch(rate -> rate.value <= 1)) {
      warn("is read as death rates", "choose the column of q; or " + SoaRoles.AS_TABLE);
    }
    if (!header.isSurvivalRate() || written.isEmpty()) {
      return false;
    }
    double scale = Math.pow(10, zeros);
    boolean fits = written.stream().allMatch(rate -> rate.value >= 0 && rate.value <= scale);
    double first = written.stream().min((a, b) -> a.age - b.age).orElseThrow().value / scale;
    // Survivors out of 1 at the first age are no yearly probabilities.
    boolean yearly = first > 0.5 && first < 1;
    if (fits) {
      warn(
          yearly
              ? "is taken for yearly probabilities of surviving, so each death rate is 1 less its"
                  + " figure"
              : "is read as death rates",
          "give a column of q; or " + SoaRoles.AS_TABLE);
    }
    return fits && yearly;
  }

  private void warn(String reading, String remedy) {
    sheet.warn(
        WarningKind.NOT_MORTALITY,
        "the column of " + sheet.name() + " is headed `" + header.text() + "`, and " + reading,
        remedy);
  }
}
