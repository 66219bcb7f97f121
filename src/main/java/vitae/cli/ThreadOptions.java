package vitae.cli;

import picocli.CommandLine.Option;
import vitae.book.BookRunner;
import vitae.book.BookValuation;
import vitae.book.PolicySource;
import vitae.book.Totals;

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

  /** Gives the sink the results of every policy, and reports the policies that fail. */
  Totals value(Console console, BookValuation work, PolicySource book, BookRunner.Sink sink) {
    try (ProgressReporter progress = new ProgressReporter(console, book, sink, true)) {
      return Totals.of(
          work.results(),
          new BookRunner(work, count(), progress::warn).run(book, progress).values());
    }
  }
}
