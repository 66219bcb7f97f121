package vitae.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.data.SoaFile.Part;
import vitae.source.Numbers;

/**
 * Says what a table file holds, and how to declare it. Each declaration has been tried on the file.
 */
public final class TableFileSummary {
  private static final int MOST_KEYS = 4;

  private final DataSource source;
  private final ReadOptions options;
  private final StringBuilder out = new StringBuilder();
  private final String name;

  private TableFileSummary(DataSource source, ReadOptions options) {
    this.source = source;
    this.options = options;
    this.name = identifier(source.name().replaceFirst("\\.\\w+$", ""));
  }

  public static String describe(DataSource source, ReadOptions options) {
    TableFileSummary summary = new TableFileSummary(source, options);
    if (SoaFile.isSoaFile(source)) {
      summary.library(SoaFile.read(source));
    } else {
      try (SheetReader sheet = new SheetReader(source, options, List.of())) {
        summary.sheet(sheet);
      }
    }
    return summary.out.toString();
  }

  private void line(String text) {
    out.append(text.replaceAll("\\p{Cntrl}", " ")).append('\n');
  }

  private String from() {
    return " from " + options.clause(source.path());
  }

  private static String identifier(String text) {
    String word =
        text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]+", "_").replaceAll("^_|_$", "");
    return word.matches("\\p{L}.*") ? word : "t" + word;
  }

  private void library(SoaFile file) {
    line(file.title() + " (" + file.contentType() + ")");
    boolean several = file.parts().size() > 1;
    for (int k = 1; k <= file.parts().size(); k++) {
      Part part = file.part(k);
      line("");
      line("Part " + k + ": " + part.description());
      List<String> keys = new ArrayList<>();
      for (int axis = 0; axis < part.axes(); axis++) {
        String key =
            axis < part.axisNames().size() ? identifier(part.axisNames().get(axis)) : "key";
        keys.add(keys.contains(key) ? key + "_2" : key);
        List<Double> held = part.keys(axis);
        double last = held.get(held.size() - 1);
        line(
            "  "
                + key
                + " "
                + Numbers.exact(held.get(0))
                + ".."
                + Numbers.exact(last)
                + (held.size() == last - held.get(0) + 1
                    ? ""
                    : ", with only " + held.size() + " keys"));
      }
      line("  " + values(part.cells().stream().map(SoaFile.Cell::value).toList()));
      line(
          "  table "
              + name
              + (several ? "_" + k : "")
              + "("
              + String.join(", ", keys)
              + ")"
              + from()
              + (several ? " part " + k : ""));
    }
    line("");
    mortality(file);
  }

  private static String values(List<? extends @Nullable Double> cells) {
    var filled = cells.stream().filter(Objects::nonNull).mapToDouble(x -> x).summaryStatistics();
    long empty = cells.size() - filled.getCount();
    return filled.getCount()
        + " values"
        + (filled.getCount() == 0
            ? ""
            : " from " + Numbers.exact(filled.getMin()) + " to " + Numbers.exact(filled.getMax()))
        + (empty == 0 ? "" : ", and " + empty + " empty cells");
  }

  /** {@code file} is null for a plain CSV file or a workbook. */
  private void mortality(@Nullable SoaFile file) {
    try {
      SoaRoles roles = file == null ? null : SoaRoles.of(file, 0);
      MortalityRates.Layout layout = null;
      if (roles != null && roles.needsLayout() && !roles.statesAttainedAge()) {
        line(source.name() + SoaRoles.NO_LAYOUT + ", so choose one of these two.");
        layout = MortalityRates.Layout.ISSUE_AGE;
      }
      MortalityRates rates = MortalityRates.read(source, options, null, 0, layout);
      double last = rates.ultimate(rates.lastAge());
      line(
          "As a mortality: ages "
              + rates.firstAge()
              + ".."
              + rates.lastAge()
              + (rates.selectPeriod() == 0
                  ? ", aggregate"
                  : ", select for " + rates.selectPeriod() + " years")
              + (IntStream.rangeClosed(rates.firstAge(), rates.lastAge())
                      .anyMatch(x -> rates.ultimate(x) == 1)
                  ? ""
                  : ", ending on " + Numbers.exact(last) + " and so closed a year later"));
      for (String by :
          layout == null
              ? List.of("")
              : List.of(" select by attained_age", " select by issue_age")) {
        line("  mortality " + name + from() + by);
      }
    } catch (DataException e) {
      line("Not a mortality as it stands: " + e.getMessage() + "; " + e.remedy());
    }
  }

  private void sheet(SheetReader sheet) {
    List<Integer> columns = sheet.otherColumns(List.of());
    long[] rows = {0};
    sheet.forEach(row -> rows[0]++);
    String form =
        switch (sheet.separator()) {
          case 0 -> "a workbook";
          case '\t' -> "cells separated by tabs";
          default -> "cells separated by `" + sheet.separator() + "`";
        };
    line(
        source.name()
            + ": "
            + form
            + ", with "
            + rows[0]
            + " rows below the header in row "
            + sheet.headerLine());
    List<Table.Key> keys = new ArrayList<>();
    for (int column : columns) {
      boolean dates = sheet.sample().stream().allMatch(row -> DateColumn.isDate(row.cell(column)));
      Table.Kind kind =
          dates
              ? Table.Kind.DATE
              : sheet.holdsNumbers(column)
                  ? Table.Kind.NUMBER
                  : holdsTruths(sheet, column) ? Table.Kind.BOOLEAN : Table.Kind.TEXT;
      keys.add(new Table.Key(identifier(sheet.header().get(column)), kind, List.of()));
      line(
          "  "
              + sheet.header().get(column)
              + ": "
              + kind.name().toLowerCase(Locale.ROOT)
              + ", such as "
              + sheet.sample().get(0).cell(column));
    }
    line("");
    declare(keys, columns.stream().map(sheet.header()::get).toList());
    if (sheet.has("age")) {
      line("");
      mortality(null);
    }
  }

  /** Single letters do not count, since a column of F is likelier to be a sex. */
  private static boolean holdsTruths(SheetReader sheet, int column) {
    List<String> words =
        sheet.sample().stream()
            .map(row -> SheetReader.fold(row.cell(column)))
            .filter(cell -> !cell.isEmpty())
            .toList();
    return !words.isEmpty() && List.of("true", "false", "yes", "no").containsAll(words);
  }

  /** The declarations of the columns that hold no numbers, of those that can be read. */
  private List<String> otherValues(
      List<Table.Key> keys, String parameters, List<Table.Key> columns, List<String> headers) {
    List<String> lines = new ArrayList<>();
    for (int k = keys.size(); k < columns.size(); k++) {
      Table.Key holds = columns.get(k);
      if (holds.kind() != Table.Kind.NUMBER) {
        try {
          new TableSpec(keys, headers.get(k), null, 0, false, false).read(source, options, holds);
          lines.add(
              "  table "
                  + holds.name()
                  + parameters
                  + ": "
                  + ReadOptions.keyword(holds.kind())
                  + from()
                  + " column "
                  + ReadOptions.quoted(headers.get(k)));
        } catch (DataException unreadable) {
          // Only declarations that work are offered.
        }
      }
    }
    if (!lines.isEmpty()) {
      lines.add(0, "As tables of other values than numbers:");
    }
    return lines;
  }

  /** The keys are the fewest leading columns that tell the rows apart. */
  private void declare(List<Table.Key> columns, List<String> headers) {
    DataException refusal =
        new DataException(
            source.name() + " has no column of values after its keys", "put the keys first");
    for (int count = 1; count < Math.min(columns.size(), MOST_KEYS + 1); count++) {
      List<Table.Key> keys = new ArrayList<>(columns.subList(0, count));
      List<String> values =
          IntStream.range(count, columns.size())
              .filter(k -> columns.get(k).kind() == Table.Kind.NUMBER)
              .mapToObj(headers::get)
              .toList();
      boolean grid = values.size() > 1 && values.stream().allMatch(TableSpec::endsInNumber);
      String stem = grid ? values.get(0).replaceAll("[^\\p{L}]+", " ").strip() : "";
      String across = !grid ? null : stem.isEmpty() ? "duration" : identifier(stem);
      if (across != null) {
        keys.add(Table.Key.number(across));
      }
      String parameters =
          keys.stream()
              .map(
                  key ->
                      key.name()
                          + (key.kind() == Table.Kind.NUMBER
                              ? ""
                              : ": " + ReadOptions.keyword(key.kind())))
              .collect(Collectors.joining(", ", "(", ")"));
      try {
        List<String> lines = new ArrayList<>();
        for (String value : grid ? values.subList(0, 1) : values) {
          Table table =
              new TableSpec(keys, grid ? null : value, across, 0, false, false)
                  .read(source, options);
          boolean alone = grid || values.size() == 1;
          lines.add(
              "As a table: " + values(table.cells().stream().map(Table.Cell::value).toList()));
          lines.add(
              "  table "
                  + (alone ? name : identifier(value))
                  + parameters
                  + from()
                  + (grid
                      ? " across " + across
                      : alone ? "" : " column " + ReadOptions.quoted(value)));
        }
        if (!grid) {
          lines.addAll(otherValues(keys, parameters, columns, headers));
        }
        if (!lines.isEmpty()) {
          lines.forEach(this::line);
          return;
        }
      } catch (DataException e) {
        refusal = e;
      }
    }
    line("Not a table as it stands: " + refusal.getMessage() + "; " + refusal.remedy());
  }
}
