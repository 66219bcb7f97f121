package vitae.book.passes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import vitae.eval.Detached.BoundNode;

/** Joins the requests that differ only in their step or their group. */
record RequestMerger(KnownTotals known) {
  private static final int MOST_REDUCTIONS = 2000;

  /** Steps further apart than this are worked out apart, and not with those between them. */
  private static final int WIDEST_GAP = 16;

  /**
   * The requests of a pass, the first of which includes what is needed.
   *
   * @param foreseen requests for one step each, over any book
   */
  List<TotalRequest> merge(TotalRequest needed, List<TotalRequest> foreseen) {
    Map<BoundNode, List<TotalRequest>> byReduction = new LinkedHashMap<>();
    List<TotalRequest> own = new ArrayList<>();
    byReduction.put(needed.reduction(), own);
    for (TotalRequest request : foreseen) {
      if (request.book().equals(needed.book())
          && !known.settles(request)
          && (byReduction.size() < MOST_REDUCTIONS
              || byReduction.containsKey(request.reduction()))) {
        byReduction.computeIfAbsent(request.reduction(), r -> new ArrayList<>()).add(request);
      }
    }
    if (own.stream().allMatch(request -> request.low() == needed.low())) {
      own.addAll(neighbours(needed));
    }
    own.add(needed);
    List<TotalRequest> merged = new ArrayList<>();
    byReduction.values().forEach(requests -> merged.addAll(runs(requests)));
    TotalRequest first =
        merged.stream().filter(request -> request.includes(needed)).findFirst().orElseThrow();
    merged.remove(first);
    merged.add(0, first);
    return merged;
  }

  /**
   * Where steps are asked for one after another and could not be foreseen, those around the latest:
   * twice as many each time.
   */
  private List<TotalRequest> neighbours(TotalRequest needed) {
    List<TotalRequest> before =
        known.resultsLike(needed).stream().map(result -> result.totals().request).toList();
    if (before.stream().anyMatch(r -> r.low() <= needed.low() && needed.low() <= r.high())) {
      return List.of();
    }
    int earlier = before.stream().mapToInt(request -> request.high() - request.low() + 1).sum();
    List<TotalRequest> around = new ArrayList<>();
    int reach = earlier == 0 ? 0 : Math.max(2 * WIDEST_GAP, 2 * earlier);
    for (int step = needed.low() - reach; step <= needed.low() + reach; step++) {
      TotalRequest request = new TotalRequest(needed.reduction(), needed.wanted(), step, step);
      if (!known.settles(request)) {
        around.add(request);
      }
    }
    return around;
  }

  /** A request for each run of steps of one reduction. */
  private List<TotalRequest> runs(List<TotalRequest> requests) {
    BoundNode reduction = requests.get(0).reduction();
    List<Object> wanted = onlyGroup(requests);
    TreeSet<Integer> steps = new TreeSet<>();
    requests.forEach(request -> steps.add(request.low()));
    List<TotalRequest> runs = new ArrayList<>();
    int low = steps.first();
    for (int step : steps) {
      Integer next = steps.higher(step);
      if (next == null || next - step > WIDEST_GAP) {
        runs.add(new TotalRequest(reduction, wanted, low, step));
        low = next == null ? low : next;
      }
    }
    return runs;
  }

  /** Null if more than one group is asked for, or has been. */
  private @Nullable List<Object> onlyGroup(List<TotalRequest> requests) {
    List<Object> wanted = requests.get(0).wanted();
    return requests.stream().allMatch(request -> Objects.equals(request.wanted(), wanted))
            && known.resultsLike(requests.get(0)).stream()
                .allMatch(result -> Objects.equals(result.request().wanted(), wanted))
        ? wanted
        : null;
  }
}
