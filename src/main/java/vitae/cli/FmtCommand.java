package vitae.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.data.AtomicFile;
import vitae.data.DataException;
import vitae.source.Diagnostic;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Formatter;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** {@code vitae fmt}. */
@Command(
    name = "fmt",
    description = "Lays product files out in the canonical way, and lists those that it changes.",
    footer = "Example: vitae fmt --check products")
final class FmtCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      arity = "0..*",
      description = "Files or folders (default: this folder).")
  private List<Path> paths = new ArrayList<>();

  @Option(names = "--check", description = "Changes nothing, and fails if a file would change.")
  private boolean check;

  private int changed;

  @Override
  public Integer call() {
    ProductFiles found = new ProductFiles(paths, console);
    int faulty = found.faults.size();
    for (Path file : found.files) {
      faulty += format(file) ? 0 : 1;
    }
    console.status(
        ProductFiles.count(changed, "file")
            + (check ? " to format" : " formatted")
            + (faulty == 0 ? "" : ", " + faulty + " at fault and left alone"));
    return faulty > 0 || (check && changed > 0) ? 1 : 0;
  }

  /** False if the file cannot be read, parsed or written. */
  private boolean format(Path file) {
    try {
      Parsed parsed = Syntax.parse(SourceFiles.read(file, Storage.disk()));
      if (parsed.diagnostics().stream().anyMatch(Diagnostic::isError)) {
        parsed.diagnostics().forEach(console::show);
        return false;
      }
      String text = Formatter.format(parsed);
      if (!Arrays.equals(text.getBytes(UTF_8), Files.readAllBytes(file))) {
        if (!check) {
          rewrite(file, text);
        }
        console.out().println(file);
        changed++;
      }
      return true;
    } catch (IOException e) {
      console.error(e);
    } catch (DataException e) {
      console.error(e);
    }
    return false;
  }

  private static void rewrite(Path file, String text) throws IOException {
    if (!Files.isWritable(file)) {
      throw new DataException(file + " is read-only", "allow it to be written, or use --check");
    }
    AtomicFile.write(file, text);
  }
}
