package vitae.tools.export;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import vitae.data.DataException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.output.Results;
import vitae.output.provenance.Provenance;
import vitae.source.Diagnostic;

/** One policy of a product as a workbook of live formulas. */
public final class Export {
  /** Far beyond this, a spreadsheet is of no use to a reader. */
  private static final long MAX_CELLS = 1_000_000;

  private final NodeTranslator translator;
  private final WorkbookModel workbook;
  private final Product product;
  private final PolicyInstance policy;
  private final List<CellFormula> roots = new ArrayList<>();

  /** For each result, by its description, how many of its cells are errors. */
  private final Map<String, CellFormula> errors = new LinkedHashMap<>();

  private final WorkbookLayout layout;

  /** Translation evaluates the branches not taken too, and their warnings would only mislead. */
  private boolean translating;

  /**
   * Runs the policy that the program's settings give, failing as {@code run} would, and translates
   * it. The warnings of that run go to the listener, and are listed in the workbook too, whose
   * reader would not see them otherwise.
   *
   * @param sources asked after the run, which may read more files
   */
  public Export(Program program, Supplier<Provenance> sources, Consumer<Diagnostic> listener) {
    List<Diagnostic> warnings = new ArrayList<>(program.diagnostics());
    Consumer<Diagnostic> report = listener.andThen(warnings::add);
    Policy valued =
        new Session(
                program,
                warning -> {
                  if (!translating) {
                    report.accept(warning);
                  }
                })
            .start();
    Results.of(program.scope(), valued);
    Provenance provenance = sources.get();
    translating = true;
    this.translator = new NodeTranslator(program, valued);
    this.workbook = translator.workbook;
    this.product = program.scope();
    this.policy = translator.calls.exported;
    InputChecks checks = new InputChecks(workbook);
    for (Product.Input input : product.inputs()) {
      if (input.formula().type().isScalar()) {
        Cell cell = translator.inputs.cell(input.formula());
        roots.add(cell);
        checks.add(
            input.formula().name() + " is of the type " + cell.type,
            translator.inputs.isOfType(cell));
      }
    }
    product.timelines().forEach(timeline -> timeline(timeline, checks));
    InputChecks.requirements(translator, policy).forEach(checks::add);
    errors.put("Checks", checks.errors());
    results(checks.accepted());
    shown()
        .filter(f -> f.definition().parameters().isEmpty())
        .forEach(f -> optional(() -> translator.calls.scalar(policy, f)));
    tables();
    about(provenance, warnings);
    List<Cell> counts = new ArrayList<>();
    errors.forEach((what, count) -> counts.add(workbook.cell(() -> "errors in " + what, count)));
    CellFormula failures = new CellRange(counts).sum();
    this.layout =
        new WorkbookLayout(
            workbook, roots, checks.status(translator.limits.countStale(roots), failures));
  }

  /** The workbook, as an xlsx file. */
  public byte[] bytes() {
    return XlsxWriter.write(layout, product.name());
  }

  /** How many values are written as numbers because they have no formula. */
  public long markedValues() {
    return workbook.cells(workbook.marked::equals).stream()
        .filter(cell -> cell.look == Cell.Look.MARKED)
        .count();
  }

  /** The product's own named values and series; of a file without one, only its outputs. */
  private Stream<Formula> shown() {
    return product.isFiles()
        ? Stream.empty()
        : product.formulas().stream().filter(f -> f.type().isScalar() && CallTranslator.isNamed(f));
  }

  /** Adds a value that is not an output, unless it is circular or too large to show. */
  private void optional(Supplier<CellFormula> work) {
    try {
      roots.add(work.get());
    } catch (CircularReferenceException | UntranslatableException leftOut) {
      // No output needs it, so the workbook is complete without it.
    }
  }

  private void timeline(Timeline timeline, InputChecks checks) {
    List<Formula> series = shown().filter(f -> timeline.equals(f.definition().timeline())).toList();
    long cells = (long) translator.frozen.length(timeline) * Math.max(1, series.size());
    if (cells > MAX_CELLS) {
      throw new DataException(
          "the timeline `" + timeline.name() + "` would take " + cells + " cells",
          "shorten it, so that its series come to at most 1,000,000 values");
    }
    TimelineSheet steps = translator.calls.steps(policy, timeline);
    checks.add("the ends of " + timeline.name() + " are whole", steps.isSound());
    List<Product.Output> outputs =
        product.outputs().stream()
            .filter(output -> timeline.equals(output.formula().definition().timeline()))
            .toList();
    outputs.forEach(output -> steps.column(output.formula(), output.name()));
    series.forEach(formula -> steps.column(formula, formula.name()));
    roots.addAll(steps.times);
    for (Cell time : steps.times) {
      outputs.forEach(output -> roots.add(steps.cell(output.formula(), time.row)));
      series.forEach(formula -> optional(() -> steps.cell(formula, time.row)));
    }
    roots.add(steps.whileItFits(CellFormulas.ONE));
    if (!steps.times.isEmpty()) {
      outputs.forEach(
          output ->
              errors.put(output.name() + " by " + timeline.name(), steps.errors(output.formula())));
    }
  }

  private void results(CellFormula accepted) {
    SheetModel.Column names = workbook.results.label("output");
    SheetModel.Column values = workbook.results.column("value", "");
    for (Product.Output output : product.outputs()) {
      Formula formula = output.formula();
      Timeline timeline = formula.definition().timeline();
      int row = workbook.results.newRow();
      names.put(row, output.name());
      if (timeline == null) {
        Cell cell =
            values
                .put(row, accepted.guard(translator.calls.scalar(policy, formula)))
                .typed(formula.type());
        roots.add(cell);
        errors.put("the result " + output.name(), CellFormulas.isError(cell).indicator());
      } else {
        roots.add(values.put(row, "a series: see the sheet of " + timeline.name()));
      }
    }
    roots.add(accepted);
  }

  /** Shows every table and schedule that the product uses, even if only in a marked value. */
  private void tables() {
    List<Formula> used =
        Stream.concat(shown(), product.outputs().stream().map(Product.Output::formula))
            .flatMap(formula -> translator.dependencies.of(formula).stream())
            .filter(formula -> formula.owner().isFiles() || formula.owner().equals(product))
            .distinct()
            .sorted(Comparator.comparing(Formula::name))
            .toList();
    for (Formula formula : used) {
      PolicyInstance owner = formula.owner().isFiles() ? translator.calls.files : policy;
      for (Formula.Clause clause : formula.definition().clauses()) {
        for (Node node : clause.body().descendants().toList()) {
          if (node instanceof Node.Lookup lookup) {
            optional(() -> translator.tables.grid(formula.name(), lookup.table()).values);
          } else if (node instanceof Node.Schedule schedule) {
            optional(
                () ->
                    translator.schedules.show(
                        schedule, TranslationFrame.of(owner, formula, List.of())));
          }
        }
      }
    }
  }

  private void about(Provenance provenance, List<Diagnostic> warnings) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("product", product.name());
    facts.put("description", product.doc());
    facts.put("Vitae", provenance.version());
    facts.put("commit", Objects.requireNonNullElse(provenance.commit(), ""));
    provenance.settings().forEach((name, value) -> facts.put("--set " + name, value));
    for (Product.Input input : product.inputs()) {
      Formula formula = input.formula();
      if (!formula.type().isScalar()) {
        facts.put(
            "input " + formula.name(),
            provenance.settings().getOrDefault(formula.name(), CallTranslator.source(formula))
                + " (no cell can hold it; export again to change it)");
      }
    }
    for (Diagnostic warning : warnings) {
      facts.merge(
          "warning at " + warning.span(), warning.labelledMessage(), (a, b) -> a + "; " + b);
    }
    provenance.hashes().forEach((file, hash) -> facts.put("SHA-256 of " + file, hash));
    facts.put("yellow cells", "The inputs. Change only these; all else is the product as filed.");
    facts.put(
        "orange cells", "Values from Vitae that have no formula; #N/A once their inputs change.");
    facts.put("grey rows", "Steps beyond the end of a timeline.");
    facts.put(
        "grey headings",
        "Parts of the formulas to their left, which are not printed. There and in Working, an error"
            + " that no result shows belongs to a case that these inputs do not take.");
    SheetModel.Column names = workbook.about.label("about");
    SheetModel.Column texts = workbook.about.column("this workbook", "");
    facts.values().removeIf(String::isEmpty);
    facts.forEach(
        (name, text) -> {
          int row = workbook.about.newRow();
          names.put(row, name);
          roots.add(texts.put(row, text));
        });
  }
}
