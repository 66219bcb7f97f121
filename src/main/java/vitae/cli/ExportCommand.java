package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.data.AtomicFile;
import vitae.model.Program;
import vitae.tools.export.Export;

/** {@code vitae export}. */
@Command(
    name = "export",
    description = "Writes one policy as a workbook of live formulas.",
    footer = "Example: vitae export whole_life.vitae --set x=45 --out whole_life.xlsx")
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A product file.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The .xlsx file to write.")
  private Path out = Path.of("");

  @Override
  public Integer call() throws IOException {
    if (!out.toString().toLowerCase(Locale.ROOT).endsWith(".xlsx")) {
      throw new UsageException("a workbook cannot be called " + out, "end its name in .xlsx");
    }
    Program program = Checker.check(options.request(file, List.of()));
    if (!console.accepts(program)) {
      return 1;
    }
    options.warnOfUnusedData(console);
    options.protect(out, null);
    if (program.scope().isFiles() && program.scope().outputs().isEmpty()) {
      return console.error(
          file + " has no complete product and no value to export", "add a product");
    }
    Export export = new Export(program, options::provenance, console::show);
    AtomicFile.write(out, export.bytes());
    long marked = export.markedValues();
    if (marked > 0) {
      console.note(
          marked
              + (marked == 1 ? " value has" : " values have")
              + " no formula; see the sheet `Marked values`");
    }
    return 0;
  }
}
