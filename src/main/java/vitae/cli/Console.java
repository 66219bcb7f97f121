package vitae.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.atomic.AtomicInteger;
import vitae.data.DataException;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Printable;
import vitae.source.UnusableFileException;
import vitae.source.Warning;
import vitae.source.WarningKind;
import vitae.syntax.AllowComments;

/**
 * Results go to {@code out}, and all else to {@code err}. Both show control characters as text.
 *
 * @param rawOut standard output as it is, for a protocol or for text that holds nothing of a user's
 * @param rawErr likewise, for the progress bar
 * @param warnings how many have been shown
 */
record Console(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    PrintWriter rawOut,
    PrintWriter rawErr,
    AtomicInteger warnings) {
  Console(InputStream in, PrintWriter out, PrintWriter err) {
    this(in, Printable.writer(out), Printable.writer(err), out, err, new AtomicInteger());
  }

  /** Standard output for CSV, JSON or HTML, which is exact unless it goes to a terminal. */
  PrintWriter data() {
    // bin/vitae says which of the streams are terminals.
    return Boolean.getBoolean("vitae.terminal.out") ? out : rawOut;
  }

  /** A console that discards all output. */
  static Console silent() {
    return new Console(
        InputStream.nullInputStream(),
        new PrintWriter(Writer.nullWriter()),
        new PrintWriter(Writer.nullWriter()));
  }

  void show(Diagnostic diagnostic) {
    if (!diagnostic.isError()) {
      warnings.incrementAndGet();
    }
    err.print(diagnostic.render());
    err.flush();
  }

  /** Shows a program's diagnostics, and says whether it may be run. */
  boolean accepts(Program program) {
    program.diagnostics().forEach(this::show);
    return !program.hasErrors();
  }

  /** Prints a line about the run itself, apart from its results. */
  void status(String line) {
    err.println(line);
  }

  void note(String message) {
    status("vitae: note: " + message);
  }

  void warn(WarningKind kind, String message, String help) {
    warn(new Warning(kind, message, help));
  }

  void warn(Warning warning) {
    if (!AllowComments.allow(warning)) {
      warnings.incrementAndGet();
      err.print(warning.render());
      err.flush();
    }
  }

  /** Reports a file that cannot be read, and gives the exit status. */
  int error(IOException failure) {
    return error(
        UnusableFileException.problem(failure),
        UnusableFileException.remedy(failure, "check the path"));
  }

  int error(DataException failure) {
    return error(String.valueOf(failure.getMessage()), failure.remedy());
  }

  /** Reports a fault that has no place in a file, and gives the exit status. */
  int error(String message, String help) {
    err.println("vitae: error: " + message + "\n  help: " + help);
    return 1;
  }
}
