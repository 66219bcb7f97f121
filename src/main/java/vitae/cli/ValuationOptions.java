package vitae.cli;

import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import vitae.compile.KernelCompiler;
import vitae.compile.ir.ValuationTask;

/** The options that say how many policies are valued. None of them changes a result. */
final class ValuationOptions {
  @Mixin private ThreadOptions threads = new ThreadOptions();

  @Option(
      names = "--plan",
      description = "Shows the passes over each book, and what is left to the interpreter.")
  boolean plan;

  @Option(names = "--plain", description = "Uses the interpreter alone.")
  private boolean plain;

  int threads() {
    return threads.count();
  }

  KernelCompiler compiler(ValuationTask task) {
    return new KernelCompiler(task, plain);
  }

  /** After a run of so many policies, says what was not compiled, if that was asked for. */
  void reportPlan(Console console, List<KernelCompiler> compilers, long policies) {
    if (!plan) {
      return;
    }
    List<String> left =
        compilers.stream().flatMap(own -> own.interpretedFormulas().stream()).distinct().toList();
    console.status(left.isEmpty() ? "every formula is compiled" : String.join("\n", left));
    long bailouts = compilers.stream().mapToLong(KernelCompiler::bailouts).sum();
    if (bailouts > 0) {
      console.status(
          bailouts
              + " of "
              + policies
              + " policies went to the interpreter, for a step or a trial value that"
              + " compiled code could not give");
    }
  }
}
