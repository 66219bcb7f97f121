package vitae.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import vitae.lsp.Server;

/** {@code vitae lsp}. */
@Command(
    name = "lsp",
    description =
        "Starts the language server, for an editor to speak to on standard input and output.",
    footer = "Example: vitae lsp --stdio")
final class LspCommand extends Subcommand {
  @Option(names = "--stdio", description = "Changes nothing; some editors always pass it.")
  boolean stdio;

  @Override
  public Integer call() {
    // The server flushes after each whole message, so no character is cut in two.
    OutputStream messages =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void flush() {
            console.rawOut().print(toString(UTF_8));
            console.rawOut().flush();
            reset();
          }
        };
    return Server.serve(console.in(), messages);
  }
}
