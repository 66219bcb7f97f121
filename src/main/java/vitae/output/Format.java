package vitae.output;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The forms that a run's results take. All but the table carry full precision. */
public enum Format {
  TABLE,
  CSV,
  JSON,
  XLSX;

  /** The format that a file's name ends in. */
  public static Optional<Format> of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(
            format ->
                name.endsWith(
                    format == TABLE ? ".txt" : "." + format.name().toLowerCase(Locale.ROOT)))
        .findFirst();
  }
}
