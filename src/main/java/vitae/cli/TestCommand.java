package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.cli.JunitReport.Verdict;
import vitae.data.AtomicFile;
import vitae.eval.Session;
import vitae.eval.TestResult;
import vitae.model.Program;
import vitae.model.TestCase;
import vitae.source.Diagnostic;
import vitae.source.Printable;
import vitae.source.Spelling;
import vitae.source.WarningKind;

/** {@code vitae test}. A file that cannot be read or does not check counts as one failure. */
@Command(
    name = "test",
    description = "Runs the tests in product files.",
    footer = "Example: vitae test products --filter reserve --junit results.xml")
final class TestCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      arity = "0..*",
      description = "Files or folders (default: this folder).")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--filter",
      paramLabel = "TEXT",
      description = "Runs only the tests whose name holds this, in any case.")
  private String filter = "";

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also writes the results as JUnit XML.")
  private @Nullable Path junit;

  @Mixin private ProductOptions options = new ProductOptions();

  private final List<JunitReport.Case> cases = new ArrayList<>();
  private final List<String> titles = new ArrayList<>();
  private int figures;
  private boolean junitWasRead;

  @Override
  public Integer call() {
    if (options.namesAPolicy()) {
      throw new UsageException(
          "a test makes its own policies, so --product and --set do not apply",
          "give the inputs in the test, as in `whole_life(x = 45)`");
    }
    if (junit != null && junit.toString().matches("(?is).*\\.(vitae|csv|xlsx)")) {
      throw reportWouldOverwrite();
    }
    ProductFiles found = new ProductFiles(paths, console);
    found.faults.forEach(fault -> unusable(fault.path(), fault.message()));
    found.files.forEach(this::run);
    long failed = cases.stream().filter(c -> c.verdict() != Verdict.PASSED).count();
    console.out().println(ProductFiles.count(figures, "figure") + " checked");
    console.out().println((cases.size() - failed) + " passed, " + failed + " failed");
    if (junitWasRead) {
      throw reportWouldOverwrite();
    }
    if (junit != null) {
      AtomicFile.write(junit, JunitReport.xml(cases));
    }
    if (cases.isEmpty() && !filter.isEmpty()) {
      return console.error(
          "no test has `" + filter + "` in its name",
          Spelling.suggest(filter, titles, "leave out --filter to see their names"));
    }
    if (cases.isEmpty()) {
      console.warn(
          WarningKind.NO_TESTS,
          "there are no tests to run",
          "add one, as in `test \"premium\" { expect term().premium ~= 125.40 }`");
    }
    return failed == 0 ? 0 : 1;
  }

  private UsageException reportWouldOverwrite() {
    return new UsageException(
        "--junit would write over a product or table file, " + junit,
        "name another file, such as results.xml");
  }

  private void run(Path file) {
    Program program;
    try {
      program = Checker.check(options.request(file, List.of()));
    } catch (IOException e) {
      unusable(file, ProductFiles.report(e, console));
      return;
    }
    junitWasRead |= junit != null && options.hasRead(junit);
    if (!console.accepts(program)) {
      unusable(file, text(program.diagnostics()));
      return;
    }
    Session session = new Session(program, console::show);
    session.expect(
        program.tests().stream()
            .filter(this::isChosen)
            .flatMap(test -> test.scope().formulas().stream())
            .toList());
    for (TestCase test : program.tests()) {
      titles.add(test.title());
      if (isChosen(test)) {
        long start = System.nanoTime();
        TestResult result = session.run(test);
        Duration time = Duration.ofNanos(System.nanoTime() - start);
        boolean ok = result.failures().isEmpty();
        console
            .out()
            .println((ok ? "ok    " : "FAIL  ") + Printable.line(file + ": " + test.title()));
        result.failures().forEach(console::show);
        figures += result.figures();
        cases.add(
            new JunitReport.Case(
                file,
                test.title(),
                time,
                ok ? Verdict.PASSED : Verdict.FAILED,
                text(result.failures())));
      }
    }
  }

  private boolean isChosen(TestCase test) {
    return test.title().toLowerCase(Locale.ROOT).contains(filter.toLowerCase(Locale.ROOT));
  }

  private void unusable(Path file, String reason) {
    console.out().println("FAIL  " + file);
    cases.add(new JunitReport.Case(file, file.toString(), Duration.ZERO, Verdict.UNUSABLE, reason));
  }

  private static String text(List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(Diagnostic::render).collect(Collectors.joining());
  }
}
