package vitae.book.passes;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.compile.TermCompiler;
import vitae.compile.ir.TermPlanner.Term;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.life.LeastRecentlyUsed;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/** The compiled code of one program's passes, which later passes use again. Thread-safe. */
final class TermCompilers {
  private static final int MOST_KEPT = 64;

  /** A reduction is compiled with its numbers as constants for so many passes and sets of them. */
  private static final int MOST_PASSES = 2;

  private static final int MOST_VARIANTS = 24;

  /**
   * The numbers with which one reduction has been compiled, and how many passes brought new ones.
   */
  private static final class History {
    final Set<TotalRequest> variants = new HashSet<>();
    int passes;

    boolean varies() {
      return passes > MOST_PASSES || variants.size() > MOST_VARIANTS;
    }
  }

  private final Program program;
  private final Map<List<Object>, TermCompiler> compilers = new LeastRecentlyUsed<>(MOST_KEPT);
  private final Map<BoundNode, History> histories = new HashMap<>();

  private TermCompilers(Program program) {
    this.program = program;
  }

  static TermCompilers of(Program program) {
    return program.books().get(0).shared(TermCompilers.class, () -> new TermCompilers(program));
  }

  /**
   * For each request of a pass, whether its numbers change too often to be compiled as constants,
   * as the trial values of a {@code solve} do.
   */
  synchronized boolean[] varying(List<TotalRequest> requests) {
    List<History> own =
        requests.stream()
            .map(
                request -> request.reduction().map(x -> x instanceof Double ? Detached.UNKNOWN : x))
            .map(shape -> histories.computeIfAbsent(shape, s -> new History()))
            .toList();
    Set<History> grown = new HashSet<>();
    for (int k = 0; k < own.size(); k++) {
      History history = own.get(k);
      TotalRequest variant =
          new TotalRequest(requests.get(k).reduction(), requests.get(k).wanted(), 0, 0);
      if (!history.varies() && history.variants.add(variant) && grown.add(history)) {
        history.passes++;
      }
    }
    boolean[] varying = new boolean[own.size()];
    for (int k = 0; k < varying.length; k++) {
      varying[k] = own.get(k).varies();
    }
    return varying;
  }

  synchronized TermCompiler compiler(
      Product product, List<Formula> given, List<Term> terms, int parameters) {
    return compilers.computeIfAbsent(
        List.of(product, given, terms),
        key -> new TermCompiler(program, product, given, terms, parameters));
  }
}
