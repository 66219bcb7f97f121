package vitae.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import vitae.compile.bytecode.CompiledPlan;
import vitae.compile.bytecode.Kernel;
import vitae.compile.ir.InterpreterFallback;
import vitae.compile.ir.RequestPlanner;
import vitae.eval.CompiledTier;
import vitae.eval.LargeStack;
import vitae.eval.Session;

/** Compiles the heavy part of one policy, with its inputs as constants, and runs it once. */
public final class PolicyCompiler extends CompiledTier {
  @Override
  public Optional<List<double[]>> run(Request request, Session fallback, LongSupplier steps) {
    RequestPlanner planner = new RequestPlanner(request);
    return LargeStack.call(() -> planner.plan().flatMap(CompiledPlan::of))
        .map(
            code ->
                code.kernel(
                    new InterpreterFallback(request.program(), fallback, planner.strings())))
        .filter(kernel -> kernel.runAlone(steps))
        .map(kernel -> results(request, kernel));
  }

  private static List<double[]> results(Request request, Kernel kernel) {
    List<double[]> results = new ArrayList<>();
    int at = 0;
    for (Wanted wanted : request.wanted()) {
      if (wanted.isWholeSeries()) {
        int first = (int) kernel.results()[at++];
        int last = (int) kernel.results()[at++];
        double[] values = new double[Math.max(0, last - first + 1)];
        kernel.buffer(at++).addTo(values, 0, first, last);
        results.add(values);
      } else {
        results.add(new double[] {kernel.results()[at++]});
      }
    }
    return results;
  }
}
