package vitae.data;

import java.io.File;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file that the file may not settle; null where nothing was said.
 *
 * @param flags whether it is said on the command line, rather than in a product file
 */
public record ReadOptions(
    @Nullable String sheet,
    @Nullable Mark decimal,
    @Nullable Order dates,
    boolean flags,
    Consumer<DataException> warnings) {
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
        + (decimal == null ? "" : " decimal " + decimal.name().toLowerCase(Locale.ROOT))
        + (dates == null ? "" : " dates " + dates.name().toLowerCase(Locale.ROOT));
  }

  /** Text as a product file has it. */
  public static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** An option as the user would write it. */
  String option(String name, String value) {
    return "`" + (flags ? "--" : "") + name + " " + value + "`";
  }
}
