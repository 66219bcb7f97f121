package vitae.book.passes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.eval.BookQuery;
import vitae.eval.Contributions;
import vitae.eval.Detached.FormulaUse;
import vitae.eval.LargeStack;
import vitae.model.Program;

/** Decides the passes of one program, and runs them one at a time. Thread-safe. */
final class PassScheduler {
  /** The longest chain of totals, each of which waits for the next. */
  private static final int MOST_WAITING = 5000;

  private static final int MOST_RANKINGS = 32;

  final ReductionSites sites;
  final KnownTotalsEngine answers;
  private final Program program;
  private final KnownTotals known = new KnownTotals();
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<StepContributions.Subject, PassTotals> rankings = new ConcurrentHashMap<>();
  private @Nullable BookReach reach;

  private PassScheduler(Program program, ReductionSites sites) {
    this.program = program;
    this.sites = sites;
    this.answers = new KnownTotalsEngine(sites, known);
  }

  static PassScheduler of(Program program) {
    ReductionSites sites = ReductionSites.of(program);
    return program
        .books()
        .get(0)
        .shared(PassScheduler.class, () -> new PassScheduler(program, sites));
  }

  /** Runs passes until a request for one group and step is known, or is left to the interpreter. */
  void workOut(BookQuery query, TotalRequest needed, PassRunner runner, @Nullable PassLog log) {
    Work work = new Work(LikelyUses.of(query), query.valuesMany(), runner, log);
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    try {
      if (!known.settles(needed)) {
        known.forgetIfLarge();
        // On a thread of its own, the time of reading does not count against the value that waits.
        LargeStack.call(() -> work.settle(needed));
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * The policies that weigh most in a total; empty unless a pass has given it. One further pass
   * serves all the steps that the first one did.
   */
  Optional<Contributions> contributions(BookQuery query, @Nullable String id, PassRunner runner) {
    ReductionSite site = sites.at(query.node());
    TotalRequest asked = site.request(query.environment(site.captures), query.wanted());
    KnownTotals.Result result = asked == null ? null : known.find(asked);
    if (asked == null || result == null) {
      return Optional.empty();
    }
    TotalRequest steps =
        new TotalRequest(
            asked.reduction(), asked.wanted(), result.request().low(), result.request().high());
    StepContributions.Subject subject = new StepContributions.Subject(steps, id);
    PassTotals totals = rankings.get(subject);
    if (totals == null) {
      Pass pass = new Pass(List.of(steps), asked.low(), known, site.feedsBack && steps.hasSteps());
      pass.ranking = subject;
      totals = LargeStack.call(() -> runner.run(program, pass));
      if (rankings.size() >= MOST_RANKINGS) {
        rankings.clear();
      }
      rankings.put(subject, totals);
    }
    RequestTotals own = totals.requests.get(0);
    boolean isWhole =
        own.lastStep >= asked.low() && own.failure(query.wanted(), asked.low()) == null;
    return Optional.ofNullable(isWhole ? totals.contributions : null).map(c -> c.at(asked.low()));
  }

  /** The passes for one query. */
  private final class Work {
    private final List<FormulaUse> roots;
    private final boolean isAskedByPolicy;
    private final PassRunner runner;
    private final @Nullable PassLog log;

    /** The requests that wait, each for the one above it. */
    private final Deque<TotalRequest> waiting = new ArrayDeque<>();

    /** What the policies of the latest blocked pass lacked. */
    private List<TotalRequest> lacking = List.of();

    Work(
        List<FormulaUse> roots, boolean isAskedByPolicy, PassRunner runner, @Nullable PassLog log) {
      this.roots = roots;
      this.isAskedByPolicy = isAskedByPolicy;
      this.runner = runner;
      this.log = log;
    }

    boolean settle(TotalRequest needed) {
      waiting.push(needed);
      for (TotalRequest next = needed; next != null; next = waiting.peek()) {
        if (known.settles(next)) {
          waiting.pop();
          continue;
        }
        try {
          attempt(next);
        } catch (DataException e) {
          known.decline(next);
        }
      }
      return true;
    }

    private void attempt(TotalRequest needed) {
      reach = reach == null ? new BookReach(sites) : reach;
      List<TotalRequest> foreseen = new RequestFinder(program, sites, reach, answers).find(roots);
      lacking.forEach(request -> foreseen.add(request.forEveryGroup()));
      if (isAskedByPolicy || waiting.size() > 1) {
        foreseen.add(needed.forEveryGroup());
      }
      List<TotalRequest> requests = new RequestMerger(known).merge(needed, foreseen);
      PassTotals totals = run(requests, needed);
      if (!known.settles(needed) && !requests.get(0).equals(needed)) {
        // Another group or an earlier step may be all that was blocked.
        List<TotalRequest> narrower = new ArrayList<>(requests);
        narrower.set(0, needed);
        totals = run(narrower, needed);
      }
      if (known.settles(needed)) {
        return;
      }
      lacking = List.copyOf(totals.lacking.values());
      if (lacking.isEmpty() || waiting.contains(lacking.get(0)) || waiting.size() > MOST_WAITING) {
        for (TotalRequest request : waiting) {
          known.decline(request);
          sites.at(request.node()).obstacle = "its policies need that very total";
        }
      } else {
        waiting.push(lacking.get(0));
      }
    }

    private PassTotals run(List<TotalRequest> requests, TotalRequest needed) {
      boolean feedsBack = sites.at(needed.node()).feedsBack && needed.hasSteps();
      PassTotals totals = runner.run(program, new Pass(requests, needed.low(), known, feedsBack));
      RequestTotals first = totals.requests.get(0);
      if (first.lastStep >= needed.low()) {
        known.add(totals);
        if (log != null) {
          log.add(sites, totals);
        }
      } else if (first.hasTooManyGroups()) {
        known.index(needed);
      }
      return totals;
    }
  }
}
