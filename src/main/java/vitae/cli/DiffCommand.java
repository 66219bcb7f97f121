package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.book.BookSource;
import vitae.book.BookValuation;
import vitae.book.IdentifiedBatch;
import vitae.book.Totals;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.compile.KernelCompiler;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.eval.EvaluationException;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.output.BookSummary;
import vitae.output.Results;
import vitae.output.SharedOutputs;
import vitae.output.provenance.Git;
import vitae.tools.diff.AffectedPolicies;
import vitae.tools.diff.Attribution;
import vitae.tools.diff.Changes;
import vitae.tools.diff.DiffReport;
import vitae.tools.diff.OutputValue;
import vitae.tools.diff.ProductVersion;
import vitae.tools.diff.RateDiffReport;
import vitae.tools.diff.VersionSource;

/** {@code vitae diff}. */
@Command(
    name = "diff",
    description =
        "Says what changed in meaning between two versions, and what each change does to the"
            + " outputs.",
    footer = "Example: vitae diff HEAD:endowment.vitae endowment.vitae")
final class DiffCommand extends Subcommand {
  private enum Form {
    TEXT,
    TABLE,
    MARKDOWN,
    MD,
    JSON
  }

  @Parameters(index = "0", paramLabel = "OLD", description = "A file, or REVISION:path.")
  private String oldSide = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "NEW",
      description =
          "Likewise. Without it, OLD is compared with its last commit, or with itself on an earlier"
              + " book.")
  private @Nullable String newSide;

  @Mixin private ProductOptions options = new ProductOptions();
  @Mixin private PolicyOptions policies = new PolicyOptions();
  @Mixin private EarlierBooks earlier = new EarlierBooks();
  @Mixin private GridOptions grid = new GridOptions();

  @Option(names = "--format", paramLabel = "FORMAT", description = "text, markdown or json.")
  private Form format = Form.TEXT;

  @Option(
      names = "--all",
      description = "Shows every step of a series that moves, every rate and every table cell.")
  private boolean all;

  @Option(names = "--exit-code", description = "Exits with 1 if anything changed in meaning.")
  private boolean exitCode;

  /** The most policies that have failed on either side. */
  private long failed;

  @Override
  public Integer call() throws IOException {
    if (!grid.over.isEmpty() && (policies.file != null || policies.id != null)) {
      throw new UsageException(
          "--over is for a rate book, whose policies do not come from a file",
          "leave out --over, or --policies and --policy");
    } else if (grid.over.isEmpty() && grid.series) {
      throw new UsageException(
          "--series is for a rate book; other comparisons show the series without it",
          "add `--over NAME`, or leave out --series");
    } else if (earlier.policies != null && policies.file == null) {
      throw new UsageException(
          "--old-policies needs the policies to compare them with", "add `--policies FILE`");
    } else if (newSide == null && !earlier.areGiven() && Git.around(Path.of(oldSide)).isEmpty()) {
      throw new UsageException(
          oldSide + " is not in a git repository, so it has no last commit to compare with",
          "give two files, as in `vitae diff OLD NEW`, or an earlier book with --old-book");
    }
    String second = newSide == null ? oldSide : newSide;
    String first = newSide != null || earlier.areGiven() ? oldSide : "HEAD:";
    ProductVersion old = version(VersionSource.of(first, second), true);
    ProductVersion now = version(VersionSource.of(second, first), false);
    if (old.program().hasErrors() || now.program().hasErrors()) {
      return 1;
    }
    if (now.program().bookScope() != null) {
      policies = policies.ofBookAlone();
    }
    boolean markdown = format == Form.MARKDOWN || format == Form.MD;
    if (!grid.over.isEmpty()) {
      RateBookDiff rates = new RateBookDiff(console, grid);
      RateDiffReport report = rates.compare(old, now, all);
      console.out().print(format == Form.JSON ? report.json() : report.text(markdown));
      return rates.failed() > 0 || (exitCode && !report.isEmpty()) ? 1 : 0;
    }
    DiffReport report =
        policies.file == null || policies.id != null ? ofPolicy(old, now) : ofBook(old, now);
    console.out().print(format == Form.JSON ? report.json() : report.text(markdown));
    return failed > 0 || (exitCode && !report.isEmpty()) ? 1 : 0;
  }

  private ProductVersion version(VersionSource side, boolean isOld) throws IOException {
    CheckRequest request = policies.within(options.request(side.file(), List.of(), side.storage()));
    Program program = Checker.check(request);
    if (!console.accepts(program)) {
      console.status("These errors are in " + side.name() + ".");
    } else {
      program = policies.inBook(program, earlier.policies != null);
      if (isOld) {
        earlier.applyTo(program);
      }
      EarlierBooks.readUncommittedFromDisk(program, side, console);
    }
    side.notes().forEach(note -> console.note(note.replaceAll("\\p{Cntrl}", " ")));
    return new ProductVersion(side, request, program);
  }

  private DiffReport ofPolicy(ProductVersion old, ProductVersion now) throws IOException {
    Function<ProductVersion, Map<String, OutputValue>> side =
        version -> {
          try {
            return policy(console, version.program());
          } catch (EvaluationException e) {
            console.status(version.side().name() + " cannot be run:");
            throw e;
          }
        };
    return new DiffReport(
        Attribution.of(
            new Changes(old, now),
            side.apply(old),
            side.apply(now),
            mixture(program -> Optional.of(policy(Console.silent(), program)))),
        List.of(),
        all);
  }

  private Map<String, OutputValue> policy(Console reports, Program program) {
    Results results =
        Results.of(
            program.scope(),
            new Session(program, reports::show).start(policies.picked(reports, program)));
    return OutputValue.of(results.values(), results.tables());
  }

  /** A mixture of the two versions may fail to run, and then has no values. */
  static Function<Program, Optional<Map<String, OutputValue>>> mixture(
      Function<Program, Optional<Map<String, OutputValue>>> valuation) {
    return program -> {
      try {
        return valuation.apply(program);
      } catch (EvaluationException | DataException cannotBeRun) {
        return Optional.empty();
      }
    };
  }

  private DiffReport ofBook(ProductVersion old, ProductVersion now) throws IOException {
    if (now.program().bookScope() == null
        && !DataSource.streamed(requireNonNull(policies.file)).canBeReopened()) {
      throw new UsageException(
          "diff reads the policies several times, so they cannot come from a pipe",
          "save them in a file");
    }
    Changes changes = new Changes(old, now);
    try (AffectedPolicies affected =
        new AffectedPolicies(
            outputs(old.program()).selection(),
            outputs(now.program()).selection(),
            changes.bookFilesDiffer())) {
      BookSummary before = book(console, old.program(), affected::remember);
      BookSummary after = book(console, now.program(), affected::compare);
      failed = Math.max(before.whole().failed(), after.whole().failed());
      Attribution attribution =
          Attribution.of(
              changes,
              figures(before),
              figures(after),
              mixture(
                  program ->
                      Optional.of(book(Console.silent(), program, batch -> {}))
                          .filter(summary -> summary.whole().failed() <= failed)
                          .map(DiffCommand::figures)));
      return new DiffReport(attribution, affected.table(), all);
    }
  }

  private static SharedOutputs outputs(Program program) {
    return SharedOutputs.of(
        program.perProduct(),
        own ->
            own.scope().outputs().stream().filter(o -> Totals.adds(o.formula().type())).toList());
  }

  private static Map<String, OutputValue> figures(BookSummary summary) {
    return OutputValue.of(summary.table(), summary.flows(summary.whole()));
  }

  private BookSummary book(Console reports, Program program, Consumer<IdentifiedBatch> each) {
    SharedOutputs outputs = outputs(program);
    try (BookSource file = policies.open(reports, program, Set.of(), List.of())) {
      BookValuation work = outputs.valuation(file.given(), task -> new KernelCompiler(task, false));
      Totals whole =
          new ThreadOptions().value(reports, work, file, batch -> () -> each.accept(batch));
      return new BookSummary(outputs.selection(), List.of(), Map.of(), whole);
    }
  }
}
