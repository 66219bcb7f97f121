package vitae.data;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.data.MortalityRates.Layout;
import vitae.source.WarningKind;

/**
 * How to read a file as a mortality.
 *
 * @param part which table of an SOA file, from 1, or 0 for all of them
 * @param select which age keys the select rates, if the declaration says
 * @param ultimate which age keys the ultimate rates, likewise
 */
public record MortalitySpec(
    ColumnChoice columns, int part, @Nullable Layout select, @Nullable Layout ultimate) {
  /** With no options. */
  public static final MortalitySpec PLAIN = new MortalitySpec(ColumnChoice.NONE, 0, null, null);

  /** Reads a sheet with ages, or an SOA file. */
  public MortalityRates read(DataSource source, ReadOptions options) {
    MortalityRates rates = new MortalityRates(source.name());
    boolean soa = SoaFile.isSoaFile(source);
    if (soa ? !columns.equals(ColumnChoice.NONE) || options.range() != null : part > 0) {
      throw new DataException(
          "`column`, `key` and `range` are for plain CSV files, and `part` for the SOA's",
          "leave it out");
    }
    if (soa) {
      fill(rates, SoaFile.read(source), options);
    } else {
      try (SheetReader sheet = TableRows.open(source, options, List.of("age"), columns, true)) {
        fill(rates, sheet);
      }
    }
    if ((select != null || ultimate != null) && rates.selectPeriod() == 0) {
      options.warn(
          WarningKind.IGNORED_OPTION,
          "%s is an aggregate table with no select rates, so `%s by` has no effect"
              .formatted(rates.name(), select != null ? "select" : "ultimate"),
          "leave it out");
    }
    rates.requireEveryAge();
    MortalityChecks.warnOfHighRates(rates, options);
    if (ultimate == null) {
      MortalityChecks.checkJoin(rates, options, soa);
    }
    return rates;
  }

  private void fill(MortalityRates rates, SheetReader sheet) {
    TableColumns found = new TableColumns(sheet, columns);
    SelectGrid grid = null;
    if (columns.values() == null) {
      boolean byLead = columns.keys().isEmpty() && found.mentionsAge(found.lead());
      grid =
          SelectGrid.of(
              sheet, found, byLead ? found.lead() : found.keys(List.of("age"), -1).get(0));
    }
    if (grid == null) {
      MortalityColumn.fill(rates, sheet, found);
      return;
    }
    Layout layout = select == null ? grid.statedLayout() : select;
    if (layout == null) {
      throw noLayout(rates);
    }
    grid.fill(rates, layout, ultimate);
  }

  private void fill(MortalityRates rates, SoaFile file, ReadOptions options) {
    SoaRoles roles = SoaRoles.of(file, part);
    Layout layout =
        select == null && roles.needsLayout() && roles.statesAttainedAge()
            ? Layout.ATTAINED_AGE
            : select;
    if (layout == null && roles.needsLayout()) {
      throw noLayout(rates);
    }
    List<SoaFile.Cell> cells = roles.select().stream().flatMap(p -> p.cells().stream()).toList();
    int firstDuration =
        cells.stream().anyMatch(cell -> cell.keys().size() == 2 && cell.keys().get(1) == 0) ? 0 : 1;
    for (SoaFile.Cell cell : cells) {
      int duration = cell.keys().size() == 1 ? 0 : rates.whole(cell.keys().get(1) - firstDuration);
      rates.putSelect(
          rates.whole(cell.keys().get(0)) - (layout == Layout.ATTAINED_AGE ? duration : 0),
          duration,
          options.perUnit(cell.value()),
          cell.line());
    }
    int later = ultimate == Layout.ISSUE_AGE ? rates.selectPeriod() : 0;
    for (SoaFile.Part table : roles.ultimate()) {
      for (SoaFile.Cell cell : table.cells()) {
        rates.putUltimate(
            rates.whole(cell.keys().get(0)) + later, options.perUnit(cell.value()), cell.line());
      }
    }
    if (file.contentType().matches("(?is).*(incidence|recovery|remarriage|persistency).*")) {
      options.warn(
          WarningKind.NOT_MORTALITY,
          "%s is listed under \"%s\", but is read as death rates"
              .formatted(rates.name(), file.contentType()),
          "if they are not, load it with `table`");
    }
  }

  private static DataException noLayout(MortalityRates rates) {
    return new DataException(
        rates.name() + SoaRoles.NO_LAYOUT,
        "add `select by attained_age` (as for AM92) or `select by issue_age`");
  }
}
