package vitae.cli;

import java.util.concurrent.CountDownLatch;
import vitae.check.Checker;
import vitae.compile.bytecode.CompiledPlan;

/** Loads the parser and the assembler on another core, while the command line is being read. */
final class Preloader extends Thread {
  private final CountDownLatch parsed = new CountDownLatch(1);

  Preloader() {
    setDaemon(true);
    // The command meets the same failure, and reports it.
    setUncaughtExceptionHandler((thread, failure) -> {});
  }

  @Override
  public void run() {
    try {
      Checker.loadPrelude();
    } finally {
      parsed.countDown();
    }
    CompiledPlan.loadAssembler();
  }

  /** Call it before the command runs: two threads that initialise classes can deadlock. */
  void awaitPrelude() {
    try {
      if (isAlive()) {
        parsed.await();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
