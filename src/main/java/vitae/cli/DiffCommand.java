package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.check.Request;
import vitae.check.model.Program;
import vitae.data.DataException;
import vitae.data.Origin;
import vitae.eval.EvaluationException;
import vitae.eval.Session;
import vitae.portfolio.Book;
import vitae.portfolio.Engine;
import vitae.portfolio.Lot;
import vitae.portfolio.PolicyFile;
import vitae.portfolio.Totals;
import vitae.tools.book.Selection;
import vitae.tools.book.Summary;
import vitae.tools.diff.Affected;
import vitae.tools.diff.Attribution;
import vitae.tools.diff.Changes;
import vitae.tools.diff.Figure;
import vitae.tools.diff.Review;
import vitae.tools.diff.Side;
import vitae.tools.diff.Version;
import vitae.tools.display.Results;

/** {@code vitae diff}. */
@Command(
    name = "diff",
    description =
        "Says what changed in meaning between two versions, and what each change does to the"
            + " outputs.",
    footer = "Example: vitae diff HEAD:endowment.vitae endowment.vitae")
final class DiffCommand implements Callable<Integer> {
  private enum Form {
    TEXT,
    TABLE,
    MARKDOWN,
    MD,
    JSON
  }

  private final Console console;

  @Parameters(index = "0", paramLabel = "OLD", description = "A file, or REVISION:path.")
  private String oldSide = "";

  @Parameters(index = "1", paramLabel = "NEW", description = "Likewise.")
  private String newSide = "";

  @Mixin private ProductOptions options = new ProductOptions();
  @Mixin private PolicyOptions policies = new PolicyOptions();

  @Option(names = "--format", paramLabel = "FORMAT", description = "text, markdown or json.")
  private Form format = Form.TEXT;

  @Option(
      names = "--all",
      description = "Shows every step of a series that moves, and every table cell.")
  private boolean all;

  @Option(names = "--exit-code", description = "Exits with 1 if anything changed in meaning.")
  private boolean exitCode;

  /** The most policies that have failed on either side. */
  private long failed;

  DiffCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    Version old = version(Side.of(oldSide, newSide));
    Version now = version(Side.of(newSide, oldSide));
    if (old.program().hasErrors() || now.program().hasErrors()) {
      return 1;
    }
    Review review =
        policies.file == null || policies.id != null ? ofPolicy(old, now) : ofBook(old, now);
    console
        .out()
        .print(
            format == Form.JSON
                ? review.json()
                : review.text(format == Form.MARKDOWN || format == Form.MD));
    return failed > 0 || (exitCode && !review.isEmpty()) ? 1 : 0;
  }

  private Version version(Side side) throws IOException {
    Request request = options.request(side.file(), List.of(), side.storage());
    Program program = Checker.check(request);
    if (!console.accepts(program)) {
      console.err().println("These errors are in " + side.name() + ".");
    }
    side.notes()
        .forEach(
            note -> console.err().println("vitae: note: " + note.replaceAll("\\p{Cntrl}", " ")));
    return new Version(side, request, program);
  }

  private Review ofPolicy(Version old, Version now) throws IOException {
    Function<Version, Map<String, Figure>> side =
        version -> {
          try {
            return policy(console, version.program());
          } catch (EvaluationException e) {
            console.err().println(version.side().name() + " cannot be run:");
            throw e;
          }
        };
    return new Review(
        Attribution.of(
            new Changes(old, now),
            side.apply(old),
            side.apply(now),
            mixture(program -> Optional.of(policy(Console.silent(), program)))),
        List.of(),
        all);
  }

  private Map<String, Figure> policy(Console reports, Program program) {
    Results results =
        Results.of(
            program.scope(),
            new Session(program, reports::show).start(policies.picked(reports, program)));
    return Figure.of(results.values(), results.tables());
  }

  private static Function<Program, Optional<Map<String, Figure>>> mixture(
      Function<Program, Optional<Map<String, Figure>>> valuation) {
    return program -> {
      try {
        return valuation.apply(program);
      } catch (EvaluationException | DataException cannotBeRun) {
        return Optional.empty();
      }
    };
  }

  private Review ofBook(Version old, Version now) throws IOException {
    if (!Origin.streamed(requireNonNull(policies.file)).canBeReopened()) {
      throw new Misuse(
          "diff reads the policies several times, so they cannot come from a pipe",
          "save them in a file");
    }
    try (Affected affected = new Affected(selection(old.program()), selection(now.program()))) {
      Summary before = book(console, old.program(), affected::remember);
      Summary after = book(console, now.program(), affected::compare);
      failed = Math.max(before.whole().failed(), after.whole().failed());
      Attribution attribution =
          Attribution.of(
              new Changes(old, now),
              figures(before),
              figures(after),
              mixture(
                  program ->
                      Optional.of(book(Console.silent(), program, lot -> {}))
                          .filter(summary -> summary.whole().failed() <= failed)
                          .map(DiffCommand::figures)));
      return new Review(attribution, affected.table(), all);
    }
  }

  private static Selection selection(Program program) {
    return Selection.ofTotals(program.scope(), true, true);
  }

  private static Map<String, Figure> figures(Summary summary) {
    return Figure.of(summary.table(), summary.flows(summary.whole()));
  }

  private Summary book(Console reports, Program program, Consumer<Lot> each) {
    Selection selection = selection(program);
    try (PolicyFile file = policies.open(reports, program, Set.of(), List.of());
        Monitor monitor = new Monitor(reports, file, lot -> () -> each.accept(lot), true)) {
      Engine engine = new Engine(selection.task(program, file.given()), false);
      Map<List<String>, Totals> groups =
          new Book(engine, Runtime.getRuntime().availableProcessors(), monitor::warn)
              .run(file, monitor);
      return new Summary(
          selection,
          List.of(),
          groups,
          groups.getOrDefault(List.<String>of(), new Totals(engine.task())));
    }
  }
}
