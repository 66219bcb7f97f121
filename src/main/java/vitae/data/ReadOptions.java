package vitae.data;

import java.io.File;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.source.Decimals;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * The user's options for reading a file. One that is null is inferred from the file.
 *
 * @param flags whether they come from the command line, rather than from a product file
 * @param zeros 3 if the values of a table or mortality are written per 1000, and 0 if per unit
 * @param range the block to read, by its corners or by a workbook's name for it
 */
public record ReadOptions(
    @Nullable String sheet,
    @Nullable Mark decimal,
    @Nullable Order dates,
    boolean flags,
    Consumer<Warning> warnings,
    int zeros,
    @Nullable String range) {
  public ReadOptions(
      @Nullable String sheet,
      @Nullable Mark decimal,
      @Nullable Order dates,
      boolean flags,
      Consumer<Warning> warnings) {
    this(sheet, decimal, dates, flags, warnings, 0, null);
  }

  /** For values that are written per a power of ten with so many zeros. */
  public ReadOptions per(int scaleZeros) {
    return new ReadOptions(sheet, decimal, dates, flags, warnings, scaleZeros, range);
  }

  /** For one block of the file, or for all of it if {@code block} is null. */
  public ReadOptions within(@Nullable String block) {
    return new ReadOptions(sheet, decimal, dates, flags, warnings, zeros, block);
  }

  /** With the warnings sent elsewhere. */
  public ReadOptions warningTo(Consumer<Warning> listener) {
    return new ReadOptions(sheet, decimal, dates, flags, listener, zeros, range);
  }

  /** For a file that is read more than once: each of its warnings is given once. */
  public ReadOptions warningOnce() {
    Set<String> seen = new HashSet<>();
    return warningTo(
        warning -> {
          if (seen.add(warning.message())) {
            warnings.accept(warning);
          }
        });
  }

  /** A value as it is written, per unit; null for an empty cell. */
  @Nullable Double perUnit(@Nullable Double written) {
    return written == null ? null : Decimals.shifted(written, zeros);
  }

  /** The decimal mark. */
  public enum Mark {
    POINT,
    COMMA
  }

  /** How a date such as 03/04/2026 is read. */
  public enum Order {
    DAY_FIRST,
    MONTH_FIRST
  }

  /** What follows {@code from} in a declaration that reads a file in this way. */
  public String clause(Path file) {
    return quoted(file.toString().replace(File.separatorChar, '/'))
        + (sheet == null ? "" : " sheet " + quoted(sheet))
        + (range == null ? "" : " range " + quoted(range))
        + (decimal == null ? "" : " decimal " + keyword(decimal))
        + (dates == null ? "" : " dates " + keyword(dates));
  }

  /** The text as a string literal of a product file. */
  public static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  static String keyword(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  void warn(WarningKind kind, String message, String remedy) {
    warnings.accept(new Warning(kind, message, remedy));
  }

  /** An option with either of its two values, as in "`--decimal point` or `--decimal comma`". */
  String either(String name, Enum<?> first, Enum<?> second) {
    return option(name, keyword(first)) + " or " + option(name, keyword(second));
  }

  /** An option as the user would write it. */
  public String option(String name, String value) {
    return "`" + (flags ? "--" : "") + name + " " + value + "`";
  }
}
