package vitae.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import vitae.book.GridKey;
import vitae.model.Program;
import vitae.model.Timeline;

/** The options of {@code run} that ask for a rate book, or for the series of many policies. */
final class RateBookOptions {
  @Mixin GridOptions grid = new GridOptions();

  @Option(
      names = "--across",
      paramLabel = "name",
      preprocessor = GridOptions.StepJoiner.class,
      description = "Lays one key, or with --series a timeline, along the columns.")
  private @Nullable String across;

  /** Whether inputs are varied, rather than read from a file. */
  boolean variesInputs() {
    return !grid.over.isEmpty() || across != null;
  }

  /** Whether any of these options is given; refuses those that do not go together. */
  boolean applies(PolicyOptions policies, BookRun book) {
    if (!variesInputs() && !grid.series) {
      return false;
    }
    String option = !grid.over.isEmpty() ? "--over" : across != null ? "--across" : "--series";
    if (book.summarises()) {
      throw new UsageException(
          option + " shows each policy, so nothing is added up",
          "leave it out, or leave out --totals, --group-by, --cash-flows, --calendar and"
              + " --scenarios");
    }
    if (variesInputs() && (policies.file != null || policies.id != null)) {
      throw new UsageException(
          option + " is for a rate book, whose policies do not come from a file",
          "leave out --policies and --policy; to vary an input for a whole book, use --scenarios");
    }
    if (!variesInputs() && (policies.file == null || policies.id != null)) {
      throw new UsageException(
          "--series is for many policies; the series of one are shown without it",
          policies.id == null ? "add `--over NAME` or `--policies FILE`" : "leave out --policy");
    }
    return true;
  }

  @Nullable String acrossName() {
    return across == null ? null : GridOptions.request("--across", across).name();
  }

  /** The timeline that --across names, if it names one. */
  @Nullable Timeline acrossTimeline(Program program) {
    for (Timeline timeline : program.scope().timelines()) {
      if (across != null && timeline.name().equals(acrossName())) {
        if (!grid.series || !across.strip().equals(timeline.name())) {
          throw new UsageException(
              "`" + timeline.name() + "` is a timeline, whose steps the product decides",
              "write `--series --across " + timeline.name() + "`");
        }
        return timeline;
      }
    }
    return null;
  }

  /** The keys of --over, and that of --across if it is a further input. */
  List<GridKey.Request> requests(Program program) {
    List<GridKey.Request> keys = grid.requests();
    if (across != null && acrossTimeline(program) == null) {
      GridKey.Request key = GridOptions.request("--across", across);
      if (keys.stream().noneMatch(other -> other.name().equals(key.name()))) {
        keys.add(key);
      } else if (key.values() != null) {
        throw new UsageException(
            "--over and --across both give the values of `" + key.name() + "`",
            "write `--across " + key.name() + "`");
      }
    }
    return keys;
  }

  /** The options that bear on the results, for the manifest. */
  Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    if (!grid.over.isEmpty()) {
      given.put("over", String.join("; ", grid.over));
    }
    if (across != null) {
      given.put("across", across);
    }
    return given;
  }
}
