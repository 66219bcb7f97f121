package vitae.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.check.model.Program;
import vitae.data.AtomicFile;
import vitae.eval.Session;
import vitae.tools.display.Format;
import vitae.tools.display.Results;

/** {@code vitae run}. */
@Command(
    name = "run",
    description = "Prints the outputs of one policy.",
    footer = "Example: vitae run whole_life.vitae --set x=45 --format json")
final class RunCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(paramLabel = "FILE", description = "A product file.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();

  @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json.")
  private @Nullable Format format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes a .txt, .csv or .json file instead.")
  private @Nullable Path out;

  RunCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    String name = out == null ? ".txt" : out.toString().toLowerCase(Locale.ROOT);
    Format chosen =
        format != null
            ? format
            : name.endsWith(".csv")
                ? Format.CSV
                : name.endsWith(".json")
                    ? Format.JSON
                    : name.endsWith(".txt") ? Format.TABLE : null;
    if (chosen == null) {
      console.error(
          "the format of " + out + " cannot be told from its name",
          "end it in .txt, .csv or .json, or give --format");
      return 2;
    }
    if (out != null && Files.exists(out) && Files.exists(file) && Files.isSameFile(out, file)) {
      console.error("--out would overwrite the product file " + file, "name another file");
      return 2;
    }
    Program program = Checker.check(options.request(file, List.of()));
    if (!console.accepts(program)) {
      return 1;
    }
    if (program.scope().isFiles() && program.scope().outputs().isEmpty()) {
      return console.error(
          file + " has no complete product and no value to show",
          "add a product, or ask for a value with `vitae eval FILE -e EXPR`");
    }
    String text =
        chosen.render(Results.of(program.scope(), new Session(program, console::show).start()));
    if (out == null) {
      console.out().print(text);
    } else {
      AtomicFile.write(out, text);
    }
    return 0;
  }
}
