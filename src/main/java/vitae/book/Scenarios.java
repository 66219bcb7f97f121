package vitae.book;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.PathBinding;
import vitae.check.dependencies.Reachable;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.PathReader;
import vitae.data.ReadOptions;
import vitae.data.SheetReader;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Spelling;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * A file of scenarios, each named by the first column. It has a row of inputs for each, or else it
 * holds paths: a row for each scenario and time, with a column for each formula of time that it
 * replaces.
 */
public final class Scenarios {
  private static final int MOST = 100_000;

  private final CheckRequest request;
  private final DataSource origin;
  private final ReadOptions reading;
  private final List<String> header;
  private final List<String> paths;
  private final Set<String> names = new LinkedHashSet<>();
  private Program program;
  private @Nullable ScenarioPaths bound;
  private List<Formula> given = List.of();
  private final List<Map<Formula, Object>> settings = new ArrayList<>();

  /** {@code program} is the result of checking {@code request}. */
  public Scenarios(DataSource origin, ReadOptions options, CheckRequest request, Program program) {
    this.request = request;
    this.origin = origin;
    this.reading = withoutRepeats(options);
    this.program = program;
    List<String> inputs =
        program.scope().inputs().stream().map(input -> input.formula().name()).toList();
    List<String> ofTime = new PathBinding(program).names();
    PathReader rows;
    try (SheetReader sheet =
        new SheetReader(
            origin, reading, Stream.concat(inputs.stream(), ofTime.stream()).toList())) {
      header = sheet.otherColumns(List.of()).stream().map(sheet.header()::get).toList();
      paths =
          header.stream()
              .skip(2)
              .filter(name -> SheetReader.position(inputs, name) < 0)
              .map(name -> SheetReader.position(ofTime, name))
              .filter(k -> k >= 0)
              .map(ofTime::get)
              .toList();
      if (paths.isEmpty()
          && header.size() > 1
          && SheetReader.position(inputs, header.get(1)) < 0
          && SheetReader.position(ofTime, header.get(1)) >= 0
          && !TimeColumn.namesUnit(header.get(1))) {
        throw new DataException(
            "the second column of %s is the formula `%s`, where paths have their time"
                .formatted(origin.name(), header.get(1)),
            "put the scenario first, the time second, and then the formulas");
      }
      for (String column :
          header.subList(Math.min(header.size(), paths.isEmpty() ? 1 : 2), header.size())) {
        if (SheetReader.position(paths.isEmpty() ? inputs : paths, column) < 0) {
          refuseOrWarn(sheet, column, paths.isEmpty() ? inputs : ofTime);
        }
      }
      int first = sheet.firstColumn();
      rows = paths.isEmpty() ? null : new PathReader(sheet, header.get(0), header.get(1), paths);
      sheet.forEach(
          row -> {
            String name = row.cell(first);
            if (name.isEmpty() || (!names.add(name) && paths.isEmpty())) {
              throw sheet.fault(
                  row,
                  first,
                  "the name of a new scenario",
                  "give each its own row; for paths, put the time in the second column, and name"
                      + " each further column after a formula of time");
            }
            if (names.size() > MOST) {
              throw new DataException(
                  origin.name() + " has more than 100,000 scenarios", "split it");
            }
            if (rows != null) {
              rows.add(name, row);
            }
          });
    }
    if (rows == null) {
      readInputs(inputs);
    } else {
      bindPaths(rows);
    }
  }

  /** A file of inputs is read twice, but each of its warnings is given once. */
  private static ReadOptions withoutRepeats(ReadOptions reading) {
    Set<String> seen = new HashSet<>();
    return reading.warningTo(
        warning -> {
          if (seen.add(warning.message())) {
            reading.warnings().accept(warning);
          }
        });
  }

  /** Refuses an unknown column that holds numbers or looks misspelt; only warns of any other. */
  private void refuseOrWarn(SheetReader sheet, String column, List<String> known) {
    String kind = paths.isEmpty() ? "input" : "formula of time";
    DataException fault =
        new DataException(
            "the column `%s` of %s is no %s of `%s`"
                .formatted(column, origin.name(), kind, program.scope().name()),
            Spelling.suggest(
                column, known, "remove it, or name it after one of " + String.join(", ", known)));
    if (sheet.holdsNumbers(sheet.column(column)) || Spelling.nearest(column, known).isPresent()) {
      throw fault;
    }
    reading
        .warnings()
        .accept(
            new Warning(
                WarningKind.UNUSED_COLUMN, String.valueOf(fault.getMessage()), fault.remedy()));
  }

  private void readInputs(List<String> inputs) {
    Set<Formula> absent = new HashSet<>(program.settings().keySet());
    for (Product.Input input : program.scope().inputs()) {
      int position = inputs.indexOf(input.formula().name());
      if (header.stream().noneMatch(name -> SheetReader.position(inputs, name) == position)) {
        absent.add(input.formula());
      }
    }
    try (PolicyFile file =
        new PolicyFile(origin, reading, program.scope(), absent, List.of(), true)) {
      given = file.given();
      IdentifiedBatch rows = IdentifiedBatch.ofInputs(program, given, names.size());
      file.fill(rows);
      for (int k = 0; k < names.size(); k++) {
        settings.add(rows.inputs(k));
      }
    }
    if (given.isEmpty()) {
      throw new DataException(
          origin.name() + " changes nothing in `" + program.scope().name() + "`",
          "add a column that is named after an input");
    }
    Set<Formula> used = Reachable.fromSingleOutputs(program.scope());
    for (Formula input : given) {
      if (!used.contains(input)
          && !SheetReader.fold(input.name()).equals(SheetReader.fold(idName()))) {
        reading
            .warnings()
            .accept(
                new Warning(
                    WarningKind.UNUSED_COLUMN,
                    "no scalar output uses the input `%s`, so its column in %s changes nothing"
                        .formatted(input.name(), origin.name()),
                    "use it in a formula or basis of the product, and pass it to any product that"
                        + " is called",
                    input.span()));
      }
    }
  }

  /** Binds the paths to a program of their own, since binding changes it. */
  private void bindPaths(PathReader rows) {
    program = Checker.check(request);
    bound = new ScenarioPaths(origin, reading, header, paths, rows, new PathBinding(program));
    given = List.of(bound.scenarioInput());
    names.forEach(name -> settings.add(Map.of(given.get(0), name)));
  }

  /** After a run in which some policy was valued: warns of paths that did not fit the product. */
  public void warnOfGaps() {
    if (bound != null) {
      bound.warnOfGaps();
    }
  }

  /** The program to run. */
  public Program program() {
    return program;
  }

  /** The name of the first column. */
  public String idName() {
    return header.get(0);
  }

  /** The inputs that some scenario gives, or leaves blank. */
  public List<Formula> given() {
    return given;
  }

  /** The inputs that every scenario gives. */
  public Set<Formula> alwaysGiven() {
    return given.stream()
        .filter(input -> settings.stream().allMatch(own -> own.containsKey(input)))
        .collect(Collectors.toSet());
  }

  List<String> names() {
    return List.copyOf(names);
  }

  Map<Formula, Object> settings(int scenario) {
    return settings.get(scenario);
  }
}
