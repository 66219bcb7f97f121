package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.check.model.Formula;
import vitae.check.model.Program;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.tools.display.Results;

/** {@code vitae eval}. */
@Command(
    name = "eval",
    description = "Prints expressions at full precision, one to a line.",
    footer = "Example: vitae eval whole_life.vitae -e 'net_reserve(10)'")
final class EvalCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The file whose names are in scope.")
  private @Nullable Path file;

  @Mixin private ProductOptions options = new ProductOptions();

  @Option(
      names = "-e",
      paramLabel = "EXPR",
      required = true,
      parameterConsumer = Verbatim.class,
      description = "An expression; may be repeated.")
  private List<String> expressions = new ArrayList<>();

  /**
   * Takes the next argument as it is, though it may look like an option, as {@code -exp(1)} does.
   */
  static final class Verbatim implements CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // The signature is picocli's.
    public void consumeParameters(
        Stack<String> arguments,
        CommandLine.Model.ArgSpec option,
        CommandLine.Model.CommandSpec command) {
      if (arguments.isEmpty()) {
        throw new CommandLine.ParameterException(command.commandLine(), "-e needs an expression");
      }
      ((EvalCommand) command.userObject()).expressions.add(arguments.pop());
    }
  }

  EvalCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    Program program = Checker.check(options.request(file, expressions));
    if (!console.accepts(program)) {
      return 1;
    }
    Policy policy = new Session(program, console::show).start();
    for (Formula formula : program.expressions()) {
      console
          .out()
          .println(String.join(", ", Results.column(policy, formula.name(), formula).texts()));
    }
    return 0;
  }
}
