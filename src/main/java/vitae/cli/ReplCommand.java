package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import vitae.repl.Repl;

/** {@code vitae repl}. */
@Command(
    name = "repl",
    description = "Evaluates expressions and definitions as they are typed.",
    footer = "Example: vitae repl whole_life.vitae")
final class ReplCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "0..1", description = "A file to load first.")
  private @Nullable Path file;

  @Mixin private ProductOptions options = new ProductOptions();

  @Override
  public Integer call() throws IOException {
    Repl repl = new Repl(options.request(null, List.of()), console.out(), console.err());
    if (file != null) {
      repl.load(file);
    }
    // bin/vitae sets this when both input and output are a terminal.
    if (Boolean.getBoolean("vitae.terminal")) {
      repl.interact();
    } else {
      repl.read(console.in());
    }
    return 0;
  }
}
