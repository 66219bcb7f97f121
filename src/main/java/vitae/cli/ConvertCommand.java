package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.book.BookSource;
import vitae.book.BookValuation;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.compile.KernelCompiler;
import vitae.compile.ir.ValuationTask;
import vitae.data.AtomicFile;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Printable;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;
import vitae.tools.convert.ChargeTiming;
import vitae.tools.convert.Conversion;
import vitae.tools.convert.ConversionProof;

/** {@code vitae convert}. */
@Command(
    name = "convert",
    description = "Rewrites a conventional product as a monthly account with the same reserves.",
    footer = "Example: vitae convert term.vitae --fractional udd --charge level --out new.vitae")
final class ConvertCommand extends Subcommand {
  private static final String WHY_RESERVES_PART =
      "an account can follow only a reserve that its premiums and benefits lead to; look for"
          + " an override of `net_reserve`, or for high interest over a very long term";

  @Parameters(paramLabel = "FILE", description = "A file whose product extends `conventional`.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();
  @Mixin private PolicyOptions policies = new PolicyOptions();
  @Mixin private ThreadOptions threads = new ThreadOptions();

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
    CheckRequest request = policies.within(options.request(file, List.of()));
    if (Files.isDirectory(out) || options.hasRead(out)) {
      throw new UsageException(
          "the new product cannot replace " + out, "give --out the name of another file");
    }
    options.protect(out, policies.file);
    Path folder = requireNonNull(out.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      throw new IOException("there is no folder " + folder);
    }
    Program original = Checker.check(request);
    if (!console.accepts(original)) {
      return 1;
    }
    if (original.perProduct().size() > 1) {
      throw new UsageException(
          "the book `" + policies.file + "` has several products, and convert rewrites one",
          "give --product, and give --policies a file of its policies");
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
    Path home = folder.toRealPath();
    String path = home.relativize(file.toRealPath()).toString().replace(File.separatorChar, '/');
    Draft draft = new Draft(conversion, path, home, request);
    return policies.file != null && policies.id == null
        ? convertBook(draft, original)
        : convertPolicy(draft, policies.picked(console, original));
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

  /**
   * The new file, before it is written.
   *
   * @param path the original's path from {@code folder}, where the new file will be
   */
  private record Draft(Conversion conversion, String path, Path folder, CheckRequest original) {}

  /** Checks a text of the new file, with the conversion's measures; null if it has errors. */
  private @Nullable Program check(Draft draft, String text) {
    List<Source> measures =
        draft.conversion().measures().stream().map(m -> new Source(m, draft.folder(), m)).toList();
    Program program =
        Checker.check(
            new CheckRequest(
                Syntax.parse(new Source(out.toString(), draft.folder(), text)),
                null,
                draft.original().settings(),
                List.of(),
                measures,
                draft.original().data(),
                Storage.disk(),
                draft.original().books()));
    program.errors().forEach(console::show);
    return program.hasErrors() ? null : program;
  }

  /** Runs the new product for one policy, and writes it only if it keeps the reserves. */
  private int convertPolicy(Draft draft, Map<Formula, Object> inputs) {
    // An input with no value is reported against the old file, where the user can see it.
    new Session(draft.conversion().original(), warning -> {}).start(inputs);
    String text = draft.conversion().text(draft.path(), inputs);
    Program program = check(draft, text);
    if (program == null) {
      return 1;
    }
    Policy policy = new Session(program, console::show).start(inputsOf(program, inputs));
    double difference = (Double) policy.value(program.expressions().get(0));
    if (!ConversionProof.holds(difference, (Double) policy.value(program.expressions().get(1)))) {
      return console.error(
          ConversionProof.gap(difference) + ", so " + out + " was not written", WHY_RESERVES_PART);
    }
    write(draft, text);
    console.out().println("largest difference: " + ConversionProof.shown(difference));
    return 0;
  }

  /** The same values, for the inputs of the same names in another program. */
  private static Map<Formula, Object> inputsOf(Program program, Map<Formula, Object> values) {
    Map<Formula, Object> inputs = new HashMap<>();
    values.forEach((input, value) -> inputs.put(inputOf(program, input), value));
    return inputs;
  }

  private static Formula inputOf(Program program, Formula namesake) {
    return program.scope().inputs().stream()
        .map(Product.Input::formula)
        .filter(input -> input.name().equals(namesake.name()))
        .findFirst()
        .orElseThrow();
  }

  /** Runs the new product for every policy, and writes it only if it keeps all their reserves. */
  private int convertBook(Draft draft, Program original) {
    Program program = check(draft, draft.conversion().untestedText(draft.path()));
    if (program == null) {
      return 1;
    }
    ConversionProof proof;
    boolean ofBook = original.bookScope() != null;
    try (BookSource book =
        policies.open(console, ofBook ? original : program, Set.of(), List.of())) {
      proof = new ConversionProof(book, line -> console.out().println(Printable.line(line)));
      List<Formula> given = book.file().given().stream().map(own -> inputOf(program, own)).toList();
      ValuationTask task = new ValuationTask(program, given, program.expressions(), List.of());
      threads.value(console, BookValuation.of(new KernelCompiler(task, false)), book, proof);
    }
    if (proof.policies() == 0) {
      return console.error(
          policies.file + " has no policies below its header, so " + out + " was not written",
          "check the file");
    }
    if (proof.failed() > 0) {
      return console.error(
          "the conversion fails for %s of %s policies, so %s was not written"
              .formatted(proof.failed(), proof.policies(), out),
          proof.hasGaps() ? WHY_RESERVES_PART : "correct those policies, and convert again");
    }
    String text = draft.conversion().text(draft.path(), proof.worstInputs());
    if (check(draft, text) == null) {
      return 1;
    }
    write(draft, text);
    console.out().println("policies proved: " + proof.policies());
    console
        .out()
        .println("largest difference: " + ConversionProof.shown(proof.largestDifference()));
    console.out().println("found in: " + proof.worst());
    return 0;
  }

  private void write(Draft draft, String text) {
    AtomicFile.write(out, text);
    console.status("Wrote `" + draft.conversion().product() + "` to " + out);
  }
}
