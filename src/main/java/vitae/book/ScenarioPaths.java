package vitae.book;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import vitae.check.PathBinding;
import vitae.check.warnings.RateScale;
import vitae.data.DataSource;
import vitae.data.PathReader;
import vitae.data.PathTable;
import vitae.data.ReadOptions;
import vitae.data.Table;
import vitae.model.Formula;
import vitae.source.Numbers;
import vitae.source.Warning;
import vitae.source.WarningKind;

/** The columns of a file of paths, bound to a program, and what a run has read of them. */
final class ScenarioPaths {
  private static final int MOST_TIMES_NAMED = 6;
  private static final int USUAL_TIMES = 2048;

  /**
   * One column.
   *
   * @param read the times at which it has been read
   * @param lacking the times at which a boundary clause applied, for want of a value
   */
  private record Path(String name, PathTable table, Set<Double> read, Set<Double> lacking) {}

  private final DataSource origin;
  private final ReadOptions reading;
  private final String time;
  private final List<Path> paths = new ArrayList<>();
  private final Formula scenarioInput;

  /** {@code header} starts with the scenario and the time; {@code names} are the formulas. */
  ScenarioPaths(
      DataSource origin,
      ReadOptions reading,
      List<String> header,
      List<String> names,
      PathReader rows,
      PathBinding binding) {
    this.origin = origin;
    this.reading = reading;
    this.time = header.get(1);

    Map<String, PathBinding.Column> columns = new LinkedHashMap<>();
    for (String name : names) {
      binding.replacedBy(name).forEach(formula -> TimeColumn.check(time, origin.name(), formula));
      for (Formula other : binding.namesakes(name)) {
        reading
            .warnings()
            .accept(
                new Warning(
                    WarningKind.SCENARIO_PATH,
                    "the path `%s` does not replace the `%1$s` of `%s`, which is no formula of time"
                        .formatted(name, other.owner().name()),
                    "if it should follow the path, write it as `" + name + "(t)`",
                    other.span()));
      }
      columns.put(name, watched(name, rows.table(name)));
    }
    scenarioInput = binding.bind(columns);
    RateScale.warnings(scenarioInput.owner(), paths.stream().<Table>map(Path::table).toList())
        .forEach(
            warning ->
                reading
                    .warnings()
                    .accept(
                        new Warning(
                            WarningKind.MISSING_PERCENT,
                            warning.message(),
                            warning.help(),
                            warning.span())));
  }

  private PathBinding.Column watched(String name, PathTable table) {
    PathTable coverage = table.coverage();
    Path path = new Path(name, table, ConcurrentHashMap.newKeySet(), ConcurrentHashMap.newKeySet());
    paths.add(path);
    // The usual times are noted once, without a search. A race only notes one twice.
    boolean[] noted = new boolean[USUAL_TIMES];
    table.watch(
        (at, value) -> {
          if (at != (int) at || at < 0 || at >= USUAL_TIMES) {
            note(path.read(), at);
          } else if (!noted[(int) at]) {
            note(path.read(), at);
            noted[(int) at] = true;
          }
        });
    coverage.watch(
        (at, covered) -> {
          if (covered == 0) {
            note(path.lacking(), at);
          }
        });
    return new PathBinding.Column(table, coverage);
  }

  private static void note(Set<Double> times, double at) {
    Double time = at + 0.0;
    if (!times.contains(time)) {
      times.add(time);
    }
  }

  /** The input that names the scenario. */
  Formula scenarioInput() {
    return scenarioInput;
  }

  /** After a run: warns of the times that nothing read, and of those that the file lacked. */
  void warnOfGaps() {
    for (Path path : paths) {
      if (!path.lacking().isEmpty()) {
        warn(
            WarningKind.SCENARIO_PATH,
            "%s has no `%s` at %s in some scenario, so the product's own boundary clause applies"
                .formatted(origin.name(), path.name(), show(new TreeSet<>(path.lacking()))),
            "add that row to each scenario, unless the paths are meant to start from the clause");
      }
      Map<Double, Long> unread = path.table().countByTime(at -> !path.read().contains(at));
      long rows = unread.values().stream().mapToLong(Long::longValue).sum();
      if (path.read().isEmpty()) {
        warn(
            WarningKind.UNUSED_COLUMN,
            "no scalar output uses `%s`, so its column in %s changes nothing"
                .formatted(path.name(), origin.name()),
            "output a value that depends on it, or remove the column");
      } else if (!unread.isEmpty()) {
        warn(
            WarningKind.SCENARIO_PATH,
            "%s of %s %s unused: no policy reads `%s` at %s"
                .formatted(
                    rows == 1 ? "1 row" : rows + " rows",
                    origin.name(),
                    rows == 1 ? "goes" : "go",
                    path.name(),
                    show(new TreeSet<>(unread.keySet()))),
            "check that the times are the product's steps, in its unit and from its first step");
      }
    }
  }

  /** As in {@code t = 0, 11..120}. */
  private String show(SortedSet<Double> times) {
    List<String> runs = new ArrayList<>();
    double start = times.first();
    for (double at : times) {
      start = times.contains(at - 1) && at == Math.rint(at) ? start : at;
      if (!times.contains(at + 1) || at != Math.rint(at)) {
        runs.add(Numbers.exact(start) + (start == at ? "" : ".." + Numbers.exact(at)));
      }
    }
    return time
        + " = "
        + runs.stream().limit(MOST_TIMES_NAMED).collect(Collectors.joining(", "))
        + (runs.size() > MOST_TIMES_NAMED ? ", ..." : "");
  }

  private void warn(WarningKind kind, String message, String help) {
    reading.warnings().accept(new Warning(kind, message, help, scenarioInput.owner().span()));
  }
}
