package vitae.book.passes;

import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import vitae.eval.BookEngine;
import vitae.model.Program;

/** Values some or all of the policies of a {@link Pass}, which any threads may add in any order. */
public final class PassValuation {
  private static final int MOST_COMPILED_TOGETHER = 32;

  final Program program;
  final Pass pass;
  final BookEngine answers;
  private final TermCompilers compilers;
  private final boolean[] varying;

  /** For each request, the last step that no policy has been unable to give. */
  private final AtomicIntegerArray lastSteps;

  private final Map<List<Object>, List<CompiledRequests>> code = new HashMap<>();
  private final Deque<PassWorker> idle = new ConcurrentLinkedDeque<>();

  public PassValuation(Program program, Pass pass) {
    this.program = program;
    this.pass = pass;
    this.answers = new KnownTotalsEngine(ReductionSites.of(program), pass.known);
    this.compilers = TermCompilers.of(program);
    this.varying = compilers.varying(pass.requests);
    this.lastSteps =
        new AtomicIntegerArray(pass.requests.stream().mapToInt(TotalRequest::high).toArray());
  }

  /** Call it on a thread with a large stack. */
  public void add(PolicyChunk chunk) {
    if (!isBlocked()) {
      PassWorker worker = idle.poll();
      worker = worker == null ? new PassWorker(this) : worker;
      int[] last = IntStream.range(0, lastSteps.length()).map(lastSteps::get).toArray();
      worker.add(chunk, codeFor(chunk, last), last);
      idle.push(worker);
    }
  }

  /** Whether the total that the pass is for cannot be finished, so that it may as well stop. */
  public boolean isBlocked() {
    return lastSteps.get(0) < pass.neededStep;
  }

  /** Drops the steps of a request that come after this one. */
  void endAt(int request, int step) {
    lastSteps.accumulateAndGet(request, step, Math::min);
  }

  /** The totals of all the policies that were added. It may be called once. */
  public PassTotals totals() {
    PassTotals totals = new PassTotals(pass);
    idle.forEach(worker -> totals.merge(worker.totals));
    for (int k = 0; k < lastSteps.length(); k++) {
      totals.requests.get(k).lastStep = lastSteps.get(k);
    }
    synchronized (code) {
      code.values().stream()
          .flatMap(List::stream)
          .forEach(part -> totals.interpreted.addAll(part.compiler.interpretedFormulas()));
    }
    return totals;
  }

  /** The code for the requests that have not been dropped. */
  private List<CompiledRequests> codeFor(PolicyChunk chunk, int[] last) {
    List<Integer> live =
        IntStream.range(0, last.length)
            .filter(k -> last[k] >= pass.requests.get(k).low())
            .boxed()
            .toList();
    synchronized (code) {
      return code.computeIfAbsent(
          List.of(chunk.product(), chunk.given(), live),
          key -> {
            List<CompiledRequests> parts = new ArrayList<>();
            for (int from = 0; from < live.size(); from += MOST_COMPILED_TOGETHER) {
              int to = Math.min(live.size(), from + MOST_COMPILED_TOGETHER);
              compile(live.subList(from, to), chunk, last, parts);
            }
            return parts;
          });
    }
  }

  /** Requests that cannot be compiled together are tried in halves. */
  private void compile(
      List<Integer> requests, PolicyChunk chunk, int[] last, List<CompiledRequests> parts) {
    CompiledRequests whole = new CompiledRequests(pass, requests, varying, chunk, compilers);
    if (whole.compiler.compiles(chunk.rows().batch(), whole.parameters(last))
        || requests.size() == 1) {
      parts.add(whole);
      return;
    }
    compile(requests.subList(0, requests.size() / 2), chunk, last, parts);
    compile(requests.subList(requests.size() / 2, requests.size()), chunk, last, parts);
  }
}
