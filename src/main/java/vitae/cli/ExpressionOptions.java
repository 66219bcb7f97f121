package vitae.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The option {@code -e}. */
final class ExpressionOptions {
  @Option(
      names = "-e",
      paramLabel = "EXPR",
      required = true,
      parameterConsumer = Verbatim.class,
      description = "An expression; may be repeated.")
  List<String> texts = new ArrayList<>();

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
      option.<List<String>>getValue().add(arguments.pop());
    }
  }
}
