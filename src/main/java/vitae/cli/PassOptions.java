package vitae.cli;

import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;
import vitae.book.passes.PassEngine;
import vitae.book.passes.PassLog;
import vitae.compile.PolicyCompiler;

/** {@code --threads}, {@code --plan} and {@code --plain}, for any command that may read a book. */
final class PassOptions {
  private static final String THREADS = "--threads";
  private static final String PLAN = "--plan";
  private static final String PLAIN = "--plain";
  private static final Set<String> COMMANDS =
      Set.of("eval", "test", "explain", "diff", "report", "repl");

  private PassOptions() {}

  /** Adds the options that a command lacks, if it is one that takes them. */
  static void offer(CommandSpec command) {
    if (COMMANDS.contains(command.name())) {
      add(
          command,
          OptionSpec.builder(THREADS)
              .paramLabel("N")
              .type(int.class)
              .description("How many threads value a book (default: one for each core)."));
      add(command, OptionSpec.builder(PLAN).description("Shows the passes over each book."));
      add(command, OptionSpec.builder(PLAIN).description("Uses the interpreter alone."));
    }
  }

  private static void add(CommandSpec command, OptionSpec.Builder option) {
    if (command.findOption(option.names()[0]) == null) {
      command.addOption(option.build());
    }
  }

  /** Runs a command with the compiler at its service, unless it asks for the interpreter alone. */
  static int run(ParseResult parsed, Console console, Supplier<Integer> command) {
    ParseResult own = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
    if (own.hasMatchedOption(PLAIN)) {
      return command.get();
    }
    int threads = own.matchedOptionValue(THREADS, Runtime.getRuntime().availableProcessors());
    if (!ThreadOptions.allows(threads)) {
      return Main.report(console, ThreadOptions.refusal(threads));
    }
    PassLog log = own.hasMatchedOption(PLAN) ? new PassLog() : null;
    // Either option is about passes, so with it even a short book gets them.
    PassEngine engine =
        log != null || own.hasMatchedOption(THREADS)
            ? PassEngine.local(threads, log)
            : PassEngine.forHeavyBooks(threads);
    int status = engine.during(() -> new PolicyCompiler().during(command));
    if (log != null) {
      log.lines().forEach(console::status);
    }
    return status;
  }
}
