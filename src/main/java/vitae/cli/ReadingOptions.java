package vitae.cli;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import vitae.data.ReadOptions;

/** The options for reading a data file whose sheet, decimal mark or date order is ambiguous. */
final class ReadingOptions {
  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  private @Nullable String sheet;

  @Option(
      names = "--range",
      paramLabel = "CELLS",
      description = "The block to read, header first: E3:G5, or a workbook's name for it.")
  private @Nullable String range;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma: the decimal mark, where 1,234 is in doubt.")
  private ReadOptions.@Nullable Mark decimal;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      description = "day_first or month_first, where 03/04/2026 is in doubt.")
  private ReadOptions.@Nullable Order dates;

  /** Those that were given, by name. */
  Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    given.put("sheet", Objects.toString(sheet, ""));
    given.put("range", Objects.toString(range, ""));
    given.put("decimal", Objects.toString(decimal, "").toLowerCase(Locale.ROOT));
    given.put("dates", Objects.toString(dates, "").toLowerCase(Locale.ROOT));
    given.values().removeIf(String::isEmpty);
    return given;
  }

  /** For a command that has taken --sheet to mean a sheet of another file. */
  void forgetSheet() {
    sheet = null;
  }

  /** Those that were given, and for the rest, those that a book declares. */
  ReadOptions over(ReadOptions declared) {
    return new ReadOptions(
            sheet != null ? sheet : declared.sheet(),
            decimal != null ? decimal : declared.decimal(),
            dates != null ? dates : declared.dates(),
            true,
            declared.warnings())
        .within(range != null ? range : declared.range());
  }

  ReadOptions reading(Console console) {
    return new ReadOptions(sheet, decimal, dates, true, console::warn).within(range);
  }
}
