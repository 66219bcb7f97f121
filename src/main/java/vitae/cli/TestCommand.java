package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.check.model.Program;
import vitae.check.model.TestCase;
import vitae.eval.Session;
import vitae.eval.TestResult;

/** {@code vitae test}. A file that does not check counts as one failure. */
@Command(
    name = "test",
    description = "Runs the tests in product files.",
    footer = "Example: vitae test products")
final class TestCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
  private List<Path> paths = new ArrayList<>();

  @Mixin private ProductOptions options = new ProductOptions();

  TestCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    if (options.namesAPolicy()) {
      console.error(
          "a test makes its own policies, so --product and --set do not apply",
          "give the inputs in the test, as in `whole_life(x = 45)`");
      return 2;
    }
    int passed = 0;
    int failed = 0;
    int figures = 0;
    for (Path file : ProductFiles.under(paths)) {
      Program program = Checker.check(options.request(file, List.of()));
      if (!console.accepts(program)) {
        console.out().println("FAIL  " + file);
        failed++;
        continue;
      }
      Session session = new Session(program, console::show);
      for (TestCase test : program.tests()) {
        TestResult result = session.run(test);
        boolean ok = result.failures().isEmpty();
        console.out().println((ok ? "ok    " : "FAIL  ") + file + ": " + test.title());
        result.failures().forEach(console::show);
        passed += ok ? 1 : 0;
        failed += ok ? 0 : 1;
        figures += result.figures();
      }
    }
    console
        .out()
        .println(
            figures
                + (figures == 1 ? " figure" : " figures")
                + " checked\n"
                + passed
                + " passed, "
                + failed
                + " failed");
    return failed == 0 ? 0 : 1;
  }
}
