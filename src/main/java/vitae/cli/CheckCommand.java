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
import vitae.eval.EvaluationException;
import vitae.eval.Session;

/** {@code vitae check}. */
@Command(
    name = "check",
    description = "Reports every error, without running any product.",
    footer = "Example: vitae check products")
final class CheckCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
  private List<Path> paths = new ArrayList<>();

  @Mixin private ProductOptions options = new ProductOptions();

  CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    List<Path> files = ProductFiles.under(paths);
    int faulty = 0;
    for (Path file : files) {
      faulty += isSound(file) ? 0 : 1;
    }
    console
        .err()
        .println(
            files.size()
                + (files.size() == 1 ? " file" : " files")
                + " checked"
                + (faulty == 0 ? "" : ", " + faulty + " at fault"));
    return faulty == 0 ? 0 : 1;
  }

  private boolean isSound(Path file) throws IOException {
    Program program = Checker.check(options.request(file, List.of()));
    if (!console.accepts(program)) {
      return false;
    }
    try {
      new Session(program, console::show).verify();
      return true;
    } catch (EvaluationException e) {
      console.show(e.diagnostic());
      return false;
    }
  }
}
