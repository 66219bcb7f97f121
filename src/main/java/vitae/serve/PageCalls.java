package vitae.serve;

import static vitae.serve.RefusedRequestException.NOT_FOUND;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.CheckRequest;
import vitae.check.warnings.UnusedNames;
import vitae.eval.EvaluationException;
import vitae.eval.Session;
import vitae.eval.TestResult;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.TestCase;
import vitae.output.OutputSelection;
import vitae.output.Results;
import vitae.output.provenance.Head;
import vitae.repl.EmbeddedPrompt;
import vitae.source.Diagnostic;
import vitae.source.Printable;
import vitae.tools.explain.Explanation;
import vitae.tools.report.TypesetFormulas;
import vitae.tools.workspace.Importers;

/**
 * Answers the page. Each call names a file, a product and what is typed in the form, so the server
 * keeps nothing of a page between calls. A file that has errors answers as it last did without.
 */
final class PageCalls {
  private static final int MOST_ROWS = 5000;

  /**
   * The folder.
   *
   * @param options those of the command that put other files in place of a product's own
   * @param version changes with any of its files, and with the commit
   */
  record FolderState(String name, List<String> options, String version, List<FileState> files) {}

  /** A file, with its errors as it is saved. It is {@code usable} once it has been without. */
  record FileState(
      String name, List<String> products, List<ReportedProblem> errors, boolean usable) {}

  /** The form, with the results of its policy or else the {@code problems}. */
  record PolicyState(
      String doc,
      List<FormField> fields,
      List<ShownColumn> values,
      List<ShownTable> tables,
      List<ReportedProblem> warnings,
      List<ReportedProblem> problems) {}

  /** The series of one timeline, after its steps. Of a long one, only the first rows are sent. */
  record ShownTable(List<ShownColumn> columns, int steps) {}

  /** The tests of a file, and what {@code vitae check} finds, such as a faulty basis. */
  record Checks(List<TestOutcome> tests, List<ReportedProblem> warnings) {}

  /** A test, which has passed if it has no failures. */
  record TestOutcome(String title, int line, int figures, List<ReportedProblem> failures) {}

  private final ServedFolder folder;
  private final Calculations calculations;

  PageCalls(ServedFolder folder, Calculations calculations) {
    this.folder = folder;
    this.calculations = calculations;
  }

  /** The answer, for Gson to write. */
  Object answer(String call, RequestBody body) {
    if (call.equals("folder")) {
      return folderState();
    }
    CheckedSource file = folder.file(body.text("file")).currentOrLastGood();
    return calculations.run(
        () -> {
          FormPolicy form =
              new FormPolicy(
                  file, body.optionalText("product").orElse(null), body.textsByName("inputs"));
          return switch (call) {
            case "results" -> results(form);
            case "explain" -> explain(form, body);
            case "sweep" -> InputSweep.of(file, body);
            case "formulas" ->
                form.evaluate(w -> {}, policy -> TypesetFormulas.sections(form.program(), policy));
            case "changes" -> CommitComparison.of(folder.readable(), form);
            case "checks" -> checks(form);
            case "prompt" -> prompt(form, body);
            default ->
                throw new RefusedRequestException(
                    NOT_FOUND, "the page has no call `" + call + "`", "reload the page");
          };
        });
  }

  private FolderState folderState() {
    List<ServedFile> files = folder.files();
    List<String> options = new ArrayList<>();
    Optional.ofNullable(folder.readable().data())
        .ifPresent(data -> options.add("--data " + data.getFileName()));
    folder
        .readable()
        .books()
        .forEach((name, file) -> options.add("--book " + name + "=" + file.getFileName()));
    return new FolderState(
        String.valueOf(Objects.requireNonNullElse(folder.root().getFileName(), folder.root())),
        options,
        Head.commit(folder.root()).orElse("")
            + files.stream().map(ServedFile::version).collect(Collectors.joining()),
        files.stream()
            .map(f -> new FileState(f.name(), f.products(), f.errors(), f.lastGood() != null))
            .toList());
  }

  private static PolicyState results(FormPolicy form) {
    Program program = form.usable();
    Product product = program.scope();
    List<FormField> fields = FormField.of(program);
    List<Diagnostic> warnings = new ArrayList<>(program.diagnostics());
    Results results;
    try {
      results = form.evaluate(warnings::add, policy -> Results.of(product, policy));
    } catch (RefusedRequestException e) {
      return new PolicyState(product.doc(), fields, List.of(), List.of(), List.of(), e.problems);
    }
    List<ShownTable> tables = new ArrayList<>();
    for (List<Results.Column> table : results.tables()) {
      tables.add(new ShownTable(shown(product, table, true), table.get(0).cells().size()));
    }
    return new PolicyState(
        product.doc(),
        fields,
        shown(product, results.values(), false),
        tables,
        Stream.concat(form.warnings().stream(), warnings.stream().map(form::report)).toList(),
        List.of());
  }

  private static List<ShownColumn> shown(
      Product product, List<Results.Column> columns, boolean series) {
    List<ShownColumn> shown = new ArrayList<>();
    for (Results.Column column : columns) {
      List<Object> cells = column.cells().subList(0, Math.min(MOST_ROWS, column.cells().size()));
      shown.add(
          ShownColumn.of(
              new Results.Column(column.name(), column.type(), cells),
              output(product, column.name(), series)
                  .map(output -> OutputSelection.namedBy(output).doc())
                  .orElse("")));
    }
    return shown;
  }

  /** A scalar and a series may be output under one name. */
  private static Optional<Product.Output> output(Product product, String name, boolean series) {
    return product.outputs().stream()
        .filter(output -> output.name().equals(name))
        .filter(output -> series == (output.formula().definition().timeline() != null))
        .findFirst();
  }

  /** One level of the tree behind an {@code output} at any {@code step}, or behind a formula. */
  private static JsonElement explain(FormPolicy form, RequestBody body) {
    Program program = form.program();
    Optional<Integer> step = body.optionalInteger("step");
    Optional<String> output = body.optionalText("output");
    Optional<Formula> formula =
        output.isPresent()
            ? output(program.scope(), output.get(), step.isPresent()).map(Product.Output::formula)
            : scalar(program, body.text("formula"));
    List<Object> arguments = step.isPresent() ? List.of((double) step.get()) : List.of();
    Supplier<RefusedRequestException> gone =
        () ->
            new RefusedRequestException(
                NOT_FOUND, "the product has changed, and has no such figure", "choose another");
    // A row of a sweep is not to be explained without its value of the input.
    if (body.optionalText("varied").filter(name -> form.input(name).isEmpty()).isPresent()) {
      throw gone.get();
    }
    try {
      return JsonParser.parseString(
          Explanation.ofFigure(
                  program, Map.of(), formula.orElseThrow(gone), arguments, body.integers("path"))
              .json(1));
    } catch (IndexOutOfBoundsException e) {
      throw gone.get();
    }
  }

  /** The product's scalar of this name, or else that of the files. */
  private static Optional<Formula> scalar(Program program, String name) {
    return Stream.of(program.scope(), program.files())
        .flatMap(product -> product.formulas().stream())
        .filter(formula -> formula.definition().parameters().isEmpty())
        .filter(formula -> formula.name().equals(name))
        .findFirst();
  }

  private Checks checks(FormPolicy form) {
    Program program = form.unset();
    CheckRequest request = form.request();
    List<Diagnostic> warnings = new ArrayList<>(program.diagnostics());
    Path root = folder.root();
    Importers importers =
        new Importers(
            () -> folder.files().stream().map(file -> root.resolve(file.name())).toList(),
            request.storage());
    warnings.addAll(
        UnusedNames.find(
            request, program, () -> importers.of(root.resolve(request.file().source().name()))));
    Session session = new Session(program, warnings::add);
    try {
      session.verify();
    } catch (EvaluationException e) {
      warnings.add(e.diagnostic());
    }
    session.expect(program.tests().stream().flatMap(t -> t.scope().formulas().stream()).toList());
    List<TestOutcome> tests = new ArrayList<>();
    for (TestCase test : program.tests()) {
      TestResult result = session.run(test);
      tests.add(
          new TestOutcome(
              test.title(),
              test.span().line(),
              result.figures(),
              result.failures().stream().map(ReportedProblem::of).toList()));
    }
    return new Checks(tests, warnings.stream().map(ReportedProblem::of).toList());
  }

  /** The settings of the answer are the texts of the form's fields after the entry. */
  private static Object prompt(FormPolicy form, RequestBody body) {
    String entry = body.text("entry");
    if (EmbeddedPrompt.needsMore(entry)) {
      return Map.of("unfinished", true);
    }
    EmbeddedPrompt.Answer answer =
        EmbeddedPrompt.answer(form.request(), body.texts("definitions"), entry);
    Map<String, String> typed = new LinkedHashMap<>();
    answer
        .settings()
        .forEach(
            (name, value) ->
                form.input(name).ifPresent(input -> typed.put(name, form.fieldText(input, value))));
    return new EmbeddedPrompt.Answer(
        Printable.text(answer.output()),
        Printable.text(answer.messages()),
        answer.definitions(),
        typed);
  }
}
