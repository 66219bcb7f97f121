package vitae.cli;

import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** {@code --strict}, with which a command that has shown any warning exits with 1. */
final class StrictOption {
  private static final String NAME = "--strict";
  private static final Set<String> COMMANDS = Set.of("check", "run", "eval", "test");

  private StrictOption() {}

  /** Adds the option to a command, if it is one that takes it. */
  static void offer(CommandSpec command) {
    if (COMMANDS.contains(command.name())) {
      command.addOption(
          OptionSpec.builder(NAME).description("Exits with 1 if there is any warning.").build());
    }
  }

  /** The exit status of a command that has ended with {@code status}. */
  static int status(ParseResult parsed, int status, Console console) {
    int warnings = console.warnings().get();
    if (status != 0
        || warnings == 0
        || !parsed.hasSubcommand()
        || !parsed.subcommand().matchedOptionValue(NAME, false)) {
      return status;
    }
    return console.error(
        "--strict accepts no warning, and there " + (warnings == 1 ? "is 1" : "are " + warnings),
        "`vitae help NAME` explains a warning; where the formula is right, write"
            + " `# allow NAME: reason` above it");
  }
}
