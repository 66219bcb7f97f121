package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.warnings.UnusedNames;
import vitae.eval.EvaluationException;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.source.Storage;
import vitae.tools.workspace.Importers;

/** {@code vitae check}. */
@Command(
    name = "check",
    description = "Reports every error, and warns of likely slips, without running any product.",
    footer = "Example: vitae check products")
final class CheckCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      arity = "0..*",
      description = "Files or folders (default: this folder).")
  private List<Path> paths = new ArrayList<>();

  @Mixin private ProductOptions options = new ProductOptions();

  @Override
  public Integer call() {
    ProductFiles found = new ProductFiles(paths, console);
    Importers importers = new Importers(() -> found.files, Storage.disk());
    int faulty = found.faults.size();
    for (Path file : found.files) {
      faulty += passes(file, importers) ? 0 : 1;
    }
    console.status(
        ProductFiles.count(found.files.size(), "file")
            + " checked"
            + (faulty == 0 ? "" : ", " + faulty + " at fault"));
    return faulty == 0 ? 0 : 1;
  }

  private boolean passes(Path file, Importers importers) {
    try {
      CheckRequest request = options.request(file, List.of());
      Program program = Checker.check(request);
      if (!console.accepts(program)) {
        return false;
      }
      UnusedNames.find(request, program, () -> importers.of(file)).forEach(console::show);
      new Session(program, console::show).verify();
      return true;
    } catch (IOException e) {
      console.error(e);
      return false;
    } catch (EvaluationException e) {
      console.show(e.diagnostic());
      return false;
    }
  }
}
