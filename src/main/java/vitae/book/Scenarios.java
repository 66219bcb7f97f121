package vitae.book;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.PathBinding;
import vitae.check.dependencies.Reachable;
import vitae.check.warnings.UnchangedBooks;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.PathReader;
import vitae.data.ReadOptions;
import vitae.data.Row;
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

  /**
   * What the scenarios give one of the products that are run.
   *
   * @param inputs those that some scenario gives, or leaves blank
   * @param settings their values in each scenario
   */
  private record Given(List<Formula> inputs, List<Map<Formula, Object>> settings) {}

  private final DataSource origin;
  private final ReadOptions reading;
  private final List<String> header;
  private final List<String> paths;
  private final Set<String> names = new LinkedHashSet<>();
  private final Function<Program, List<Formula>> results;
  private final Program program;

  /** In the order of {@link #programs}. */
  private final List<Given> products;

  private final @Nullable ScenarioPaths bound;

  /**
   * Reads the file.
   *
   * @param program is changed to follow the paths, if there are any, so it must not be shared yet
   * @param results gives the formulas that a run shows of the scope of a program
   */
  public Scenarios(
      DataSource origin,
      ReadOptions options,
      Program program,
      Function<Program, List<Formula>> results) {
    this.origin = origin;
    this.reading = options.warningOnce(); // A file of inputs is read twice.
    this.results = results;
    this.program = program;
    List<Program> programs = program.perProduct();
    PathBinding binding =
        new PathBinding(program, programs.stream().map(Program::scope).toList(), this::needed);
    List<String> inputs =
        programs.stream().flatMap(own -> inputNames(own).stream()).distinct().toList();
    List<String> ofTime = binding.names();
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
      rows = paths.isEmpty() ? null : new PathReader(sheet, header.get(0), header.get(1), paths);
      if (rows == null) {
        sheet.forEach(row -> addName(sheet, row));
      } else {
        rows.read(row -> addName(sheet, row));
      }
    }
    if (rows == null) {
      bound = null;
      products = programs.stream().map(this::readInputs).toList();
      checkInputs();
    } else {
      bound = new ScenarioPaths(origin, reading, header, paths, rows, binding);
      products = programs.stream().map(own -> naming(binding.scenarioInput(own.scope()))).toList();
    }
  }

  private void addName(SheetReader sheet, Row row) {
    String name = row.cell(sheet.firstColumn());
    if (name.isEmpty() || !names.add(name)) {
      throw sheet.fault(
          row,
          sheet.firstColumn(),
          "the name of a new scenario",
          "give each its own row; for paths, put the time in the second column, and name"
              + " each further column after a formula of time");
    }
    if (names.size() > MOST) {
      throw new DataException(origin.name() + " has more than 100,000 scenarios", "split it");
    }
  }

  private static List<String> inputNames(Program program) {
    return program.scope().inputs().stream().map(input -> input.formula().name()).toList();
  }

  private Set<Formula> needed() {
    Set<Formula> needed = new LinkedHashSet<>();
    programs()
        .forEach(own -> needed.addAll(Reachable.fromResults(own.scope(), results.apply(own))));
    return needed;
  }

  /** Refuses an unknown column that holds numbers or looks misspelt; only warns of any other. */
  private void refuseOrWarn(SheetReader sheet, String column, List<String> known) {
    String kind = paths.isEmpty() ? "input" : "formula of time";
    DataException fault =
        new DataException(
            "the column `%s` of %s is no %s of `%s`"
                .formatted(column, origin.name(), kind, program.productName()),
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

  /** Refuses a file that gives no input, and warns of the inputs that change nothing. */
  private void checkInputs() {
    List<Formula> all = products.stream().flatMap(given -> given.inputs().stream()).toList();
    if (all.isEmpty()) {
      throw new DataException(
          origin.name() + " changes nothing in `" + program.productName() + "`",
          "add a column that is named after an input");
    }
    UnchangedBooks.ofInputs(program, all, "a scenario's").forEach(reading.warnings());
    Set<String> used =
        needed().stream().filter(all::contains).map(Formula::name).collect(Collectors.toSet());
    for (Formula input : all) {
      if (!used.contains(input.name())
          && !SheetReader.fold(input.name()).equals(SheetReader.fold(idName()))) {
        reading
            .warnings()
            .accept(
                new Warning(
                    WarningKind.UNUSED_COLUMN,
                    "no %s uses the input `%s`, so its column in %s changes nothing"
                        .formatted(
                            showsSeries() ? "series" : "scalar output",
                            input.name(),
                            origin.name()),
                    "use it in a formula or basis of the product, and pass it to any product that"
                        + " is called",
                    input.span()));
      }
    }
  }

  private boolean showsSeries() {
    return results.apply(program).stream().anyMatch(f -> f.definition().timeline() != null);
  }

  private Given readInputs(Program own) {
    List<String> inputs = inputNames(own);
    Set<Formula> absent = new HashSet<>(own.settings().keySet());
    for (Product.Input input : own.scope().inputs()) {
      int position = inputs.indexOf(input.formula().name());
      if (header.stream().noneMatch(name -> SheetReader.position(inputs, name) == position)) {
        absent.add(input.formula());
      }
    }
    try (PolicyFile file = new PolicyFile(origin, reading, own.scope(), absent, List.of(), true)) {
      IdentifiedBatch rows = IdentifiedBatch.ofInputs(own, file.given(), names.size());
      file.fill(rows);
      return new Given(
          file.given(), IntStream.range(0, names.size()).mapToObj(rows::inputs).toList());
    }
  }

  /** Under paths, a scenario gives only its name. */
  private Given naming(Formula input) {
    return new Given(
        List.of(input), names.stream().map(name -> Map.<Formula, Object>of(input, name)).toList());
  }

  /** After a run in which some policy was valued: warns of paths that did not fit the product. */
  public void warnOfGaps() {
    if (bound != null) {
      bound.warnOfGaps();
    }
  }

  /** The name of the first column. */
  public String idName() {
    return header.get(0);
  }

  /** The program of each product that is run. */
  List<Program> programs() {
    return program.perProduct();
  }

  /** The inputs of a product that some scenario gives, or leaves blank. */
  List<Formula> given(int product) {
    return products.get(product).inputs();
  }

  /** The inputs that every scenario gives. */
  public Set<Formula> alwaysGiven() {
    Set<Formula> always = new HashSet<>();
    for (Given given : products) {
      given.inputs().stream()
          .filter(input -> given.settings().stream().allMatch(own -> own.containsKey(input)))
          .forEach(always::add);
    }
    return always;
  }

  public List<String> names() {
    return List.copyOf(names);
  }

  /** The inputs that a scenario gives a product, by their positions. */
  public Map<Formula, Object> settings(int product, int scenario) {
    return products.get(product).settings().get(scenario);
  }
}
