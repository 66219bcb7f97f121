package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.data.AtomicFile;
import vitae.model.Program;
import vitae.source.WarningKind;
import vitae.tools.report.Report;

/** {@code vitae report}. A failed test is part of the note, and does not stop it. */
@Command(
    name = "report",
    description = "Writes a product's technical note as one self-contained HTML page.",
    footer = "Example: vitae report whole_life.vitae --set x=45 --out whole_life.html")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A product file.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The page to write (default: standard output).")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    Program program = Checker.check(options.request(file, List.of()));
    if (out != null && (options.hasRead(out) || out.toString().endsWith(".vitae"))) {
      throw new UsageException(
          "--out would write the note over a product or its data: " + out, "name an .html file");
    }
    if (!console.accepts(program)) {
      return 1;
    }
    options.warnOfUnusedData(console);
    Report report = Report.of(program, options.provenance(), console::show);
    if (out == null) {
      console.data().print(report.html());
    } else {
      AtomicFile.write(out, report.html());
      if (out.toString().matches("(?is).*\\.(pdf|docx?|xlsx|md|txt)")) {
        console.warn(
            WarningKind.FILE_EXTENSION,
            out + " is written as HTML, despite its name",
            "name an .html file; a browser can print it as a PDF");
      }
    }
    if (report.failedTests() > 0) {
      console.warn(
          WarningKind.FAILED_TESTS,
          "the note shows that " + report.failedTests() + " of the file's tests failed",
          "`vitae test " + file + "` says why");
    }
    return 0;
  }
}
