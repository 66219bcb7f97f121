package vitae.book.passes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import vitae.eval.Detached.BoundNode;
import vitae.model.Book;
import vitae.model.Node;

/** The passes that have been made over books, in a user's words. Thread-safe. */
public final class PassLog {
  /** What some passes have worked out at one place. */
  private static final class Coverage {
    final Set<BoundNode> cases = new HashSet<>();
    boolean byGroup;
    int low = Integer.MAX_VALUE;
    int high = Integer.MIN_VALUE;

    void add(TotalRequest request) {
      cases.add(request.reduction());
      byGroup |= request.wanted() == null;
      if (request.hasSteps()) {
        low = Math.min(low, request.low());
        high = Math.max(high, request.high());
      }
    }

    String describe(ReductionSite site) {
      StringBuilder text = new StringBuilder(site.name());
      if (byGroup) {
        text.append(
            site.node.matches().stream()
                .map(match -> match.key().span().text())
                .collect(Collectors.joining("` and `", ", by `", "`")));
      }
      Node.Local step = site.step;
      if (step != null && low <= high) {
        text.append(", for ").append(step.name()).append(" = ").append(low);
        text.append(low < high ? " to " + high : "");
      }
      return text + (cases.size() > 1 ? ", in " + cases.size() + " cases" : "");
    }
  }

  /** Passes in a row that are for the same places. */
  private static final class Entry {
    final Map<ReductionSite, Coverage> places = new LinkedHashMap<>();
    final Book book;
    final long policies;
    final int first;
    int last;
    boolean wasHeld;

    Entry(Book book, long policies, int first) {
      this.book = book;
      this.policies = policies;
      this.first = first;
    }

    String heading() {
      return String.format(
          Locale.ROOT,
          "%s over `%s` (%,d %s%s):",
          first == last ? "pass " + first : "passes " + first + " to " + last,
          book.name(),
          policies,
          policies == 1 ? "policy" : "policies",
          wasHeld ? ", held in memory" : "");
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private final Set<String> interpreted = new LinkedHashSet<>();
  private final Set<ReductionSites> programs = Collections.synchronizedSet(new LinkedHashSet<>());
  private int passes;

  /** Has the log show what becomes of the reductions of a program that take no pass. */
  void watch(ReductionSites sites) {
    programs.add(sites);
  }

  synchronized void add(ReductionSites sites, PassTotals totals) {
    Map<ReductionSite, List<TotalRequest>> completed = new LinkedHashMap<>();
    sites.all.forEach(site -> completed.put(site, new ArrayList<>()));
    for (RequestTotals one : totals.requests) {
      TotalRequest request = one.completed();
      if (request != null) {
        completed.computeIfAbsent(sites.at(request.node()), s -> new ArrayList<>()).add(request);
      }
    }
    completed.values().removeIf(List::isEmpty);
    passes++;
    if (entries.isEmpty()
        || !entries.get(entries.size() - 1).places.keySet().equals(completed.keySet())) {
      entries.add(new Entry(totals.requests.get(0).request.book(), totals.policies, passes));
    }
    Entry entry = entries.get(entries.size() - 1);
    entry.last = passes;
    entry.wasHeld = totals.wasHeld;
    completed.forEach(
        (site, requests) ->
            requests.forEach(entry.places.computeIfAbsent(site, s -> new Coverage())::add));
    interpreted.addAll(totals.interpreted);
  }

  /** How many times a book has been read to its end. */
  public synchronized int passes() {
    return passes;
  }

  /** Empty if no book has been used. */
  public synchronized List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Entry entry : entries) {
      lines.add(entry.heading());
      entry.places.entrySet().stream()
          .map(place -> "  " + place.getValue().describe(place.getKey()))
          .distinct()
          .forEach(lines::add);
    }
    Set<String> notes = new LinkedHashSet<>();
    for (ReductionSites sites : List.copyOf(programs)) {
      for (ReductionSite site : sites.all) {
        if (site.isJoined) {
          notes.add(site.name() + " joins `" + site.book().name() + "`, which is held in memory");
        }
        if (site.obstacle != null) {
          notes.add(site.name() + " is left to the interpreter: " + site.obstacle);
        }
      }
    }
    lines.addAll(notes);
    lines.addAll(interpreted);
    return lines;
  }
}
