package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.output.Results;

/** {@code vitae eval}. */
@Command(
    name = "eval",
    description = "Prints expressions at full precision, one to a line.",
    footer = "Example: vitae eval whole_life.vitae -e 'net_reserve(10)'")
final class EvalCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The file whose names are in scope.")
  private @Nullable Path file;

  @Mixin private ProductOptions options = new ProductOptions();

  @Mixin private PolicyOptions policies = new PolicyOptions();

  @Option(
      names = "-e",
      paramLabel = "EXPR",
      parameterConsumer = ExpressionOptions.Verbatim.class,
      description =
          "An expression; may be repeated. With none, each line of standard input is one.")
  private List<String> expressions = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    CheckRequest request = options.request(file, expressions);
    if (expressions.isEmpty()) {
      request = request.evaluating(PipedExpressions.read(console.in()));
    }
    Program program = Checker.check(policies.within(request));
    if (!console.accepts(program)) {
      return 1;
    }
    options.warnOfUnusedData(console);
    options.noteChosenProduct(console, program);
    Policy policy = new Session(program, console::show).start(policies.picked(console, program));
    for (Formula formula : program.expressions()) {
      List<String> values = Results.column(policy, formula.name(), formula).texts();
      console.out().println(String.join(", ", values));
    }
    return 0;
  }
}
