package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.eval.Limits;
import vitae.serve.ServedPaths;
import vitae.serve.WorkbenchServer;
import vitae.source.WarningKind;

/** {@code vitae serve}. It runs until the process ends, or its thread is interrupted. */
@Command(
    name = "serve",
    description = "Opens products in a workbench for the browser, and answers quotes over HTTP.",
    footer = "Example: vitae serve products --port 8080")
final class ServeCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      arity = "0..1",
      description = "A product file or a folder (default: the current folder).")
  private Path path = Path.of(".");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port on 127.0.0.1; 0 takes any that is free (default: 8080).")
  private int port = 8080;

  @Mixin private DataOptions data = new DataOptions();

  /** Put in force by {@link Main}. */
  @Mixin LimitOptions limits = new LimitOptions();

  @Override
  public Integer call() throws IOException {
    if (port < 0 || port > 65_535) {
      throw new UsageException("--port is " + port, "give a number from 0 to 65535");
    }
    ServedPaths paths = new ServedPaths(path, Path.of(""), data.folder, data.books);
    try (WorkbenchServer server = WorkbenchServer.start(paths, port, Limits.inForce())) {
      console.out().println(server.address());
      console.out().flush();
      console.status("Serving from " + server.folder() + ".");
      console.status("Open this address in a browser. Ctrl-C stops the workbench.");
      if (data.folder != null && !server.usesData()) {
        console.warn(
            WarningKind.IGNORED_OPTION,
            "--data has no effect yet: no product reads from " + data.folder,
            "give a file there the name that a product has after `from`");
      }
      new CountDownLatch(1).await();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    return 0;
  }
}
