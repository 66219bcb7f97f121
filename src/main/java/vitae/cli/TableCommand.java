package vitae.cli;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import vitae.data.DataSource;
import vitae.data.TableFileSummary;
import vitae.source.Storage;

/** {@code vitae table}. */
@Command(
    name = "table",
    description = "Shows what a table file holds, and the declaration that loads it.",
    footer = "Example: vitae table t1152.xml")
final class TableCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "An XTbML, CSV, TSV, Excel or Parquet file.")
  private Path file = Path.of("");

  @Mixin private ReadingOptions options = new ReadingOptions();

  @Override
  public Integer call() {
    DataSource source = DataSource.held(file, Storage.disk());
    console.out().print(TableFileSummary.describe(source, options.reading(console)));
    return 0;
  }
}
