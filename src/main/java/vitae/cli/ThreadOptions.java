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
    if (!allows(threads)) {
      throw refusal(threads);
    }
    return threads;
  }

  static boolean allows(int count) {
    return count >= 1 && count <= 1024;
  }

  static UsageException refusal(int count) {
    return new UsageException("--threads is " + count, "give a number from 1 to 1024");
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
