package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.data.AtomicFile;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;
import vitae.tools.convert.ChargeTiming;
import vitae.tools.convert.Conversion;

/** {@code vitae convert}. */
@Command(
    name = "convert",
    description = "Rewrites a conventional product as a monthly account with the same reserves.",
    footer = "Example: vitae convert term.vitae --fractional udd --charge level --out new.vitae")
final class ConvertCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A file whose product extends `conventional`.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();

  @Option(
      names = "--fractional",
      paramLabel = "RULE",
      required = true,
      description = "How deaths are spread over the months: udd, constant_force, or another rule.")
  private String rule = "";

  @Option(
      names = "--charge",
      paramLabel = "TIMING",
      required = true,
      description = "When the risk charge is taken: ${COMPLETION-CANDIDATES}.")
  private ChargeTiming timing = ChargeTiming.YEAR_END;

  @Option(names = "--out", paramLabel = "NEW", required = true, description = "The file to write.")
  private Path out = Path.of("");

  @Override
  public Integer call() throws IOException {
    CheckRequest request = options.request(file, List.of());
    if (Files.isDirectory(out) || options.hasRead(out)) {
      throw new UsageException(
          "the new product cannot replace " + out, "give --out the name of another file");
    }
    Path folder = requireNonNull(out.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      throw new IOException("there is no folder " + folder);
    }
    Program original = Checker.check(request);
    if (!console.accepts(original)) {
      return 1;
    }
    Conversion conversion = new Conversion(original, rule, timing);
    Optional<Diagnostic> obstacle = conversion.obstacle();
    if (obstacle.isPresent()) {
      console.show(obstacle.get());
      return 1;
    }
    if (!namesARule()) {
      throw new UsageException(
          "`" + rule + "` is not a fractional-age rule",
          "give udd, constant_force, balducci, linear_d, linear_discount, exact, or a rule that "
              + file
              + " declares");
    }
    // An input with no value is reported against the old file, where the user can see it.
    new Session(original, warning -> {}).start();
    String path = folder.toRealPath().relativize(file.toRealPath()).toString();
    String text = conversion.text(path.replace(File.separatorChar, '/'));
    return reconcile(conversion, new Source(out.toString(), folder.toRealPath(), text), request);
  }

  private boolean namesARule() throws IOException {
    Program program = Checker.check(options.request(file, List.of(rule)));
    if (program.hasErrors()) {
      return false;
    }
    Type type = program.expressions().get(0).type();
    return type == Type.Simple.FRACTIONAL
        || (type instanceof Type.Function function && function.parameters().size() == 3);
  }

  /** Runs the new product, and writes it only if it keeps the reserves. */
  private int reconcile(Conversion conversion, Source source, CheckRequest old) {
    List<Source> measures =
        conversion.measures().stream().map(m -> new Source(m, source.folder(), m)).toList();
    Program program =
        Checker.check(
            new CheckRequest(
                Syntax.parse(source),
                null,
                old.settings(),
                List.of(),
                measures,
                old.data(),
                Storage.disk()));
    if (program.hasErrors()) {
      program.diagnostics().stream().filter(Diagnostic::isError).forEach(console::show);
      return 1;
    }
    Policy policy = new Session(program, console::show).start();
    double difference = (Double) policy.value(program.expressions().get(0));
    double benefit = (Double) policy.value(program.expressions().get(1));
    String shown = String.format(Locale.ROOT, "%.2e", difference);
    if (difference > 1e-9 * benefit) {
      return console.error(
          "the account is up to " + shown + " from `net_reserve`, so " + out + " was not written",
          "an account can follow only a reserve that its premiums and benefits lead to; look for"
              + " an override of `net_reserve`, or for high interest over a very long term");
    }
    AtomicFile.write(out, source.text());
    console.status("Wrote `" + conversion.product() + "` to " + out);
    console.out().println("largest difference: " + shown);
    return 0;
  }
}
