package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import vitae.source.Spelling;
import vitae.source.WarningIndex;
import vitae.source.WarningKind;

/** {@code vitae help}. */
@Command(
    name = "help",
    description = "Describes a command or a warning.",
    footer = {"Example: vitae help run", "Example: vitae help missing-percent"})
final class HelpCommand extends Subcommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "A command, the name of a warning, or `warnings` for a list of them.")
  private String topic = "";

  @Override
  public Integer call() {
    if (topic.isEmpty()) {
      Main.commandLine(console, Main.COMMANDS).usage(console.rawOut());
    } else if (Main.COMMANDS.contains(topic)) {
      CommandLine command = Main.commandLine(console, List.of(topic)).getSubcommands().get(topic);
      requireNonNull(command).usage(console.rawOut());
    } else {
      console.out().print(WarningIndex.help(topic).orElseThrow(this::unknown));
    }
    return 0;
  }

  private UsageException unknown() {
    List<String> topics =
        Stream.of(Main.COMMANDS, WarningKind.ids(), List.of("warnings"))
            .flatMap(List::stream)
            .toList();
    return new UsageException(
        "there is no command or warning named `" + topic + "`",
        Spelling.suggest(
            topic,
            topics,
            "`vitae help` lists the commands, and `vitae help warnings` the warnings; for a"
                + " function, type `:help NAME` in `vitae repl`"));
  }
}
