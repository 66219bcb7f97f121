package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import vitae.source.Spelling;
import vitae.source.WarningIndex;
import vitae.source.WarningKind;
import vitae.tools.help.NameHelp;

/** {@code vitae help}. */
@Command(
    name = "help",
    description = "Describes a command, a warning, a function or a name of the standard library.",
    footer = {
      "Example: vitae help run",
      "Example: vitae help missing-percent",
      "Example: vitae help tariff.alpha"
    })
final class HelpCommand extends Subcommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "What to describe. `warnings` lists the warnings, and `library` the modules.")
  private String topic = "";

  @Override
  public Integer call() {
    if (topic.isEmpty()) {
      Main.commandLine(console, Main.COMMANDS).usage(console.rawOut());
    } else if (Main.COMMANDS.contains(topic)) {
      CommandLine command = Main.commandLine(console, List.of(topic)).getSubcommands().get(topic);
      requireNonNull(command).usage(console.rawOut());
    } else {
      String name = Normalizer.normalize(topic, Normalizer.Form.NFC);
      String help = WarningIndex.help(name).or(() -> NameHelp.on(name)).orElseThrow(this::unknown);
      console.out().println(help.stripTrailing());
    }
    return 0;
  }

  private UsageException unknown() {
    List<String> topics =
        Stream.of(Main.COMMANDS, WarningKind.ids(), List.of("warnings"), NameHelp.topics())
            .flatMap(List::stream)
            .toList();
    return new UsageException(
        "there is no command, warning or library name `" + topic + "`",
        Spelling.suggest(
            topic,
            topics,
            "`vitae help` lists the commands, `vitae help warnings` the warnings, and `vitae help"
                + " library` the modules"));
  }
}
