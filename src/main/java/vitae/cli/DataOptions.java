package vitae.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a product's books and tables are read from. */
final class DataOptions {
  @Option(
      names = "--book",
      paramLabel = "NAME=FILE",
      description = "Reads a book of the product from this file.")
  Map<String, Path> books = new LinkedHashMap<>();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "A folder searched first for table files.")
  @Nullable Path folder;
}
