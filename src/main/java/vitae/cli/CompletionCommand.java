package vitae.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code vitae completion}. */
@Command(
    name = "completion",
    description = "Prints a script that makes bash or zsh complete commands, options and paths.",
    footer = "Example: source <(vitae completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    console.out().print(AutoComplete.bash("vitae", Main.commandLine(console, Main.COMMANDS)));
    return 0;
  }
}
