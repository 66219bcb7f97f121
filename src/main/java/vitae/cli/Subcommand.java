package vitae.cli;

import java.util.concurrent.Callable;

/** A command of {@code vitae}, whose result is the exit status. */
abstract class Subcommand implements Callable<Integer> {
  /** Set before the command is called, as picocli sets its options. */
  @SuppressWarnings("NullAway.Init")
  Console console;

  final Subcommand on(Console streams) {
    console = streams;
    return this;
  }
}
