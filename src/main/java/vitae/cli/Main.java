package vitae.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.RunLast;
import picocli.CommandLine.ScopeType;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStack;
import vitae.output.provenance.Provenance;
import vitae.source.OutOfMemoryMessages;

/**
 * The {@code vitae} command. Exit status: 0 done, 1 a fault in what it was given, 2 wrong usage.
 */
@Command(
    name = "vitae",
    description =
        "Checks, runs and tests life-insurance products. With no command, starts the REPL.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class)
public final class Main implements Callable<Integer> {
  static final List<String> COMMANDS =
      List.of(
          "run",
          "eval",
          "check",
          "test",
          "explain",
          "diff",
          "reconcile",
          "report",
          "export",
          "convert",
          "table",
          "fmt",
          "init",
          "repl",
          "serve",
          "lsp",
          "completion",
          "help");

  private static final Preloader PRELOADER = new Preloader();

  private final Console console;

  /** Reads the version from the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"vitae " + Provenance.release() + " (language 1)"};
    }
  }

  private Main(Console console) {
    this.console = console;
  }

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    PRELOADER.start();
    // Picocli would otherwise search every jar for Groovy, and load types that no option has.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    PrintWriter out = writer(FileDescriptor.out);
    PrintWriter err = writer(FileDescriptor.err);
    try {
      System.exit(run(System.in, out, err, WindowsArguments.asTyped(arguments, System::getenv)));
    } catch (UsageException e) {
      System.exit(report(new Console(System.in, out, err), e));
    }
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
  }

  /** Runs a command line, and gives its exit status. */
  public static int run(InputStream in, PrintWriter out, PrintWriter err, String... arguments) {
    Console console = new Console(in, out, err);
    // Describing a command to picocli takes time, so only the one that is named is added.
    boolean named = arguments.length > 0 && COMMANDS.contains(arguments[0]);
    CommandLine line = commandLine(console, named ? List.of(arguments[0]) : COMMANDS);
    IParameterExceptionHandler usage = line.getParameterExceptionHandler();
    line.setOut(out)
        .setErr(console.err())
        .setExecutionStrategy(parsed -> execute(parsed, console))
        .setParameterExceptionHandler(
            (e, words) -> {
              // The message quotes the user's words, so it is filtered, and cannot have colours.
              line.setColorScheme(Help.defaultColorScheme(Help.Ansi.OFF));
              return usage.handleParseException(e, words);
            })
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler((e, command, parsed) -> report(console, e));
    int status;
    try {
      status = LargeStack.call(() -> line.execute(arguments));
    } catch (StackOverflowError e) {
      status = console.error("the product is too deeply nested to run", "split long expressions");
    } catch (OutOfMemoryError e) {
      status =
          console.error(
              OutOfMemoryMessages.ranOut(),
              OutOfMemoryMessages.remedy()
                  + "; or use smaller tables, and output fewer or shorter series");
    }
    if (out.checkError() && status == 0) {
      status = unwritten(console);
    }
    err.flush();
    return status;
  }

  /** Runs the parsed command under the limits that it asks for. */
  private static int execute(ParseResult parsed, Console console) {
    PRELOADER.awaitPrelude();
    if (parsed.hasSubcommand()) {
      IgnoredOptions.warn(parsed.subcommand(), console);
    }
    Supplier<Integer> command = () -> new RunLast().execute(parsed);
    int status = LimitOptions.of(parsed).during(() -> PassOptions.run(parsed, console, command));
    return StrictOption.status(parsed, status, console);
  }

  static CommandLine commandLine(Console console, List<String> commands) {
    CommandLine line = new CommandLine(new Main(console));
    commands.forEach(name -> line.addSubcommand(command(name).on(console)));
    line.getSubcommands().values().forEach(command -> StrictOption.offer(command.getCommandSpec()));
    line.getSubcommands().values().forEach(command -> PassOptions.offer(command.getCommandSpec()));
    // Set here, since every command would inherit a footer given in the annotation.
    line.getCommandSpec()
        .usageMessage()
        .footer(
            "%n`vitae help COMMAND` gives its options. `vitae help warnings` lists the warnings.");
    return line;
  }

  private static Subcommand command(String name) {
    return switch (name) {
      case "run" -> new RunCommand();
      case "eval" -> new EvalCommand();
      case "check" -> new CheckCommand();
      case "test" -> new TestCommand();
      case "explain" -> new ExplainCommand();
      case "diff" -> new DiffCommand();
      case "reconcile" -> new ReconcileCommand();
      case "report" -> new ReportCommand();
      case "export" -> new ExportCommand();
      case "convert" -> new ConvertCommand();
      case "table" -> new TableCommand();
      case "fmt" -> new FmtCommand();
      case "init" -> new InitCommand();
      case "repl" -> new ReplCommand();
      case "serve" -> new ServeCommand();
      case "lsp" -> new LspCommand();
      case "completion" -> new CompletionCommand();
      case "help" -> new HelpCommand();
      default -> throw new IllegalArgumentException("no command " + name);
    };
  }

  private static int unwritten(Console console) {
    return console.error(
        "the results could not all be written", "check the pipe or the disk that they go to");
  }

  static int report(Console console, Exception failure) {
    if (failure instanceof EvaluationException e) {
      console.show(e.diagnostic());
      return 1;
    }
    if (failure instanceof UsageException e) {
      console.error(String.valueOf(e.getMessage()), e.help);
      return 2;
    }
    if (failure instanceof UncheckedIOException) {
      return unwritten(console);
    }
    if (failure instanceof DataException e) {
      return console.error(e);
    }
    if (failure instanceof IOException e) {
      return console.error(e);
    }
    return console.error(
        "a fault in Vitae itself: " + failure, "please report it, with the file and the command");
  }

  @Override
  public Integer call() throws Exception {
    return new ReplCommand().on(console).call();
  }
}
