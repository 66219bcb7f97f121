package vitae.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.book.Scenarios;
import vitae.book.Totals;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.warnings.UnchangedBooks;
import vitae.data.AtomicFile;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.output.Destination;
import vitae.output.Format;
import vitae.output.Results;
import vitae.output.provenance.Manifest;
import vitae.source.WarningKind;

/** {@code vitae run}. */
@Command(
    name = "run",
    description = "Prints the outputs of one policy, of a whole book, or of a rate book.",
    footer = {
      "Example: vitae run whole_life.vitae --set x=45 --format json",
      "Example: vitae run term.vitae --policies book.csv --totals",
      "Example: vitae run term.vitae --over x=18..65 --over n=10,20 --across n --out rates.xlsx"
    })
final class RunCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A product file.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();
  @Mixin private PolicyOptions policies = new PolicyOptions();
  @Mixin private BookRun book = new BookRun();
  @Mixin private RateBookOptions rateBook = new RateBookOptions();
  @Mixin private ValuationOptions valuation = new ValuationOptions();

  @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json.")
  private @Nullable Format format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes a .txt, .csv, .json, .xlsx or .parquet file instead.")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    Format chosen = format();
    boolean rates = rateBook.applies(policies, book);
    boolean many = rates || book.applies(policies);
    valuation.threads(); // A wrong number is refused before any work is done.
    CheckRequest request = policies.within(options.request(file, List.of()));
    Program program = Checker.check(request);
    List<String> expressions =
        book.expressions(
            program, texts -> Checker.check(policies.within(options.request(file, texts))));
    if (!expressions.isEmpty()) {
      request = policies.within(options.request(file, expressions));
      program = Checker.check(request);
    }
    if (!console.accepts(program)) {
      return 1;
    }
    if (program.scope().isFiles() && program.scope().outputs().isEmpty()) {
      return console.error(
          file + " has no complete product and no value to show",
          "add a product, or ask for a value with `vitae eval FILE -e EXPR`");
    }
    if (!many && valuation.plan && program.books().isEmpty()) {
      throw new UsageException(
          "--plan is for many policies, or a product that uses a book",
          policies.id == null ? "add `--policies FILE`" : "leave out --policy");
    }
    options.warnOfUnusedData(console);
    if (policies.file != null && program.bookScope() == null) {
      UnchangedBooks.ofFile(program, policies.file).forEach(console::warn);
    }
    if (many || chosen == Format.CSV || chosen.isBinary()) {
      options.noteChosenProduct(console, program);
    }
    Scenarios scenarios = book.scenarios == null ? null : readScenarios(book.scenarios, program);
    if (out != null) {
      options.protect(out, policies.file);
    }
    try (AtomicFile outFile = out == null ? null : new AtomicFile(out)) {
      try {
        Destination destination =
            outFile == null
                ? new Destination(
                    chosen,
                    OutputStream.nullOutputStream(),
                    chosen == Format.TABLE ? console.out() : console.data())
                : Destination.of(chosen, outFile.stream());
        if (rates) {
          return runRateBook(request, program, destination, outFile);
        } else if (many) {
          return runBook(program, scenarios, destination, outFile);
        }
        Policy policy =
            new Session(program, console::show).start(policies.picked(console, program));
        destination.write(Results.of(program.scope(), policy));
        if (outFile != null && !program.books().isEmpty()) {
          return commit(
              outFile,
              manifest(program),
              program,
              new LinkedHashMap<>(Map.of("results", "values")),
              null);
        } else if (outFile != null) {
          outFile.commit();
        }
        return 0;
      } catch (UncheckedIOException e) {
        throw outFile == null ? e : outFile.unwritable();
      } catch (OutOfMemoryError e) {
        throw memoryUse(many).exhausted(program.scope());
      }
    }
  }

  private Scenarios readScenarios(Path path, Program program) {
    try {
      return new Scenarios(
          options.source(path), policies.readingOfScenarios(console), program, book::results);
    } catch (OutOfMemoryError e) {
      throw MemoryUse.SCENARIOS.exhausted(program.scope());
    }
  }

  private MemoryUse memoryUse(boolean many) {
    if (book.scenarios != null) {
      return MemoryUse.SCENARIOS;
    } else if (book.options().containsKey("group_by")) {
      return MemoryUse.GROUPS;
    }
    return many ? MemoryUse.BOOK : MemoryUse.ONE_POLICY;
  }

  private Format format() {
    if (format == Format.XLSX && out == null) {
      throw new UsageException("a workbook cannot be printed", "add `--out FILE.xlsx`");
    } else if (format == Format.PARQUET && out == null) {
      throw new UsageException("Parquet cannot be printed", "add `--out FILE.parquet`");
    }
    if (format != null && out != null && Format.of(out).filter(f -> f != format).isPresent()) {
      console.warn(
          WarningKind.FILE_EXTENSION,
          out + " is written as " + format.name().toLowerCase(Locale.ROOT) + ", despite its name",
          "leave out --format, or name the file to suit it");
    }
    if (format != null || out == null) {
      return format == null ? Format.TABLE : format;
    }
    return Format.of(out)
        .orElseThrow(
            () ->
                new UsageException(
                    "the format of " + out + " cannot be told from its name",
                    "end it in .txt, .csv, .json, .xlsx or .parquet, or give --format"));
  }

  private int runBook(
      Program program,
      @Nullable Scenarios scenarios,
      Destination destination,
      @Nullable AtomicFile outFile) {
    Manifest manifest = outFile == null ? null : manifest(program);
    Totals totals = book.run(console, program, scenarios, policies, valuation, destination);
    return commit(outFile, manifest, program, book.options(), totals);
  }

  private int runRateBook(
      CheckRequest request,
      Program program,
      Destination destination,
      @Nullable AtomicFile outFile) {
    Manifest manifest = outFile == null ? null : manifest(program);
    RateBookRun run =
        new RateBookRun(console, program, rateBook, valuation, destination, options::provenance);
    Totals totals = rateBook.variesInputs() ? run.ofGrid(request) : run.ofPolicies(policies);
    Map<String, String> chosen = new LinkedHashMap<>();
    chosen.put("results", rateBook.grid.series ? "series" : "rates");
    chosen.putAll(rateBook.given());
    return commit(outFile, manifest, program, chosen, totals);
  }

  /** The file of a book is hashed with those of the product. */
  private Manifest manifest(Program program) {
    return new Manifest(program.bookScope() == null ? policies.file : null);
  }

  /** Keeps the file of results, if there is one, with its manifest; gives the exit status. */
  private int commit(
      @Nullable AtomicFile outFile,
      @Nullable Manifest manifest,
      Program program,
      Map<String, String> chosen,
      @Nullable Totals totals) {
    if (manifest != null && outFile != null && out != null) {
      chosen.putAll(policies.given());
      if (program.bookScope() != null) {
        chosen.put("book", program.bookScope().book().name());
      }
      String text = manifest.text(options.provenance(), program.productName(), chosen, totals);
      outFile.commit();
      if (Files.isRegularFile(out) && !out.toAbsolutePath().startsWith("/dev")) {
        AtomicFile.write(Manifest.beside(out), text);
      }
    }
    return totals == null || totals.failed() == 0 ? 0 : 1;
  }
}
