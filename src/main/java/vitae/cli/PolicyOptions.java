package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import vitae.book.BookSource;
import vitae.book.PolicyColumns;
import vitae.book.PolicyFile;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.model.Formula;
import vitae.model.Program;

/** The options that name a file of policies. */
final class PolicyOptions {
  @Option(
      names = "--policies",
      paramLabel = "FILE",
      description =
          "A text file, workbook, Parquet or model point file with a row for each policy.")
  @Nullable Path file;

  @Option(names = "--policy", paramLabel = "ID", description = "One of those policies, by its id.")
  @Nullable String id;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      description = "The column of the policies' ids, if it is not the first.")
  private @Nullable String idColumn;

  @Option(
      names = "--column",
      paramLabel = "INPUT=HEADER",
      description = "Reads an input from a column of another name. May be repeated.")
  private List<String> columns = new ArrayList<>();

  @Mixin ReadingOptions reading = new ReadingOptions();

  /** The options for reading that were given, by name, as a manifest records them. */
  Map<String, String> given() {
    Map<String, String> given = reading.given();
    if (idColumn != null) {
      given.put("id", idColumn);
    }
    if (id != null) {
      given.put("policy", id);
    }
    headers().forEach((input, header) -> given.put("column " + input, header));
    return given;
  }

  /** Where there is a file of policies too, --range is a block of that one. */
  ReadOptions readingOfScenarios(Console console) {
    return file == null ? reading.reading(console) : reading.reading(console).within(null);
  }

  private Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String column : columns) {
      String[] parts = column.split("=", 2);
      if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
        throw new UsageException(
            "`--column " + column + "` does not give an input and a header",
            "write it as in `--column \"sum_assured=Basic Sum Assured\"`");
      }
      if (headers.put(parts[0].strip(), parts[1].strip()) != null) {
        throw new UsageException(
            "--column gives `" + parts[0].strip() + "` twice", "give each input one column");
      }
    }
    return headers;
  }

  /** The inputs in {@code overridden}, and those that were set, are not read. */
  BookSource open(Console console, Program program, Set<Formula> overridden, List<String> groupBy) {
    if (program.scope().isFiles()) {
      throw new DataException(
          program.scope().name() + " has no complete product to give the policies to",
          "declare one, as in `product name { input x: age ... }`");
    }
    Set<Formula> elsewhere = new HashSet<>(overridden);
    elsewhere.addAll(program.settings().keySet());
    return new BookSource(
        new PolicyFile(
            DataSource.streamed(requireNonNull(file)),
            reading.reading(console),
            program.scope(),
            elsewhere,
            groupBy,
            new PolicyColumns(headers(), idColumn, true)));
  }

  /** The inputs of the policy that was picked; none if there is no file. */
  Map<Formula, Object> picked(Console console, Program program) {
    if ((file == null) != (id == null)) {
      throw new UsageException(
          "--policy and --policies go together here", "write `--policies FILE --policy ID`");
    }
    if (id == null) {
      return Map.of();
    }
    try (BookSource policies = open(console, program, Set.of(), List.of())) {
      return policies.file().pick(id, program);
    }
  }
}
