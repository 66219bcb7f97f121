package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import vitae.book.PolicyFile;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.model.Formula;
import vitae.model.Program;

/** The options that name a file of policies. */
final class PolicyOptions {
  @Option(
      names = "--policies",
      paramLabel = "FILE",
      description = "A CSV, TSV or xlsx file with a row for each policy.")
  @Nullable Path file;

  @Option(
      names = "--policy",
      paramLabel = "ID",
      description = "One of those policies, by the first column.")
  @Nullable String id;

  @Mixin ReadingOptions reading = new ReadingOptions();

  /** The inputs in {@code overridden}, and those that were set, are not read. */
  PolicyFile open(Console console, Program program, Set<Formula> overridden, List<String> groupBy) {
    if (program.scope().isFiles()) {
      throw new DataException(
          program.scope().name() + " has no complete product to give the policies to",
          "declare one, as in `product name { input x: age ... }`");
    }
    Set<Formula> elsewhere = new HashSet<>(overridden);
    elsewhere.addAll(program.settings().keySet());
    return new PolicyFile(
        DataSource.streamed(requireNonNull(file)),
        reading.reading(console),
        program.scope(),
        elsewhere,
        groupBy);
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
    try (PolicyFile policies = open(console, program, Set.of(), List.of())) {
      return policies.pick(id, program);
    }
  }
}
