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
  XLSX,
  PARQUET;

  /** Whether it is bytes rather than text, and so can only go to a file. */
  public boolean isBinary() {
    return this == XLSX || this == PARQUET;
  }

  /** Whether it is read by programs, which are best served by a single table. */
  public boolean prefersOneTable() {
    return this == CSV || this == PARQUET;
  }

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
