package vitae.cli;

import java.util.List;
import picocli.CommandLine.Option;
import vitae.book.BookRunner;
import vitae.book.PolicyFile;
import vitae.compile.KernelCompiler;
import vitae.compile.ir.ValuationTask;
import vitae.model.Formula;
import vitae.model.Program;

/** The option {@code --threads}, for a command that values many policies. */
final class ThreadOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many threads value policies (default: one for each core).")
  private int threads = Runtime.getRuntime().availableProcessors();

  /** The number of threads; refuses one that cannot be meant. */
  int count() {
    if (threads < 1 || threads > 1024) {
      throw new UsageException("--threads is " + threads, "give a number from 1 to 1024");
    }
    return threads;
  }

  /** Gives the sink these scalar values of every policy, and reports the policies that fail. */
  void value(
      Console console,
      Program program,
      PolicyFile book,
      List<Formula> values,
      BookRunner.Sink sink) {
    KernelCompiler compiler =
        new KernelCompiler(new ValuationTask(program, book.given(), values, List.of()), false);
    try (ProgressReporter progress = new ProgressReporter(console, book, sink, true)) {
      new BookRunner(compiler, count(), progress::warn).run(book, progress);
    }
  }
}
