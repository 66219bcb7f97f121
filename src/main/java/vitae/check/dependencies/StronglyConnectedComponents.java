package vitae.check.dependencies;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The strongly connected components of a graph, by Tarjan's algorithm. */
public final class StronglyConnectedComponents<T> {
  private static final int DONE = Integer.MAX_VALUE;

  private final Function<T, List<T>> edges;
  private final Map<T, Integer> order = new HashMap<>();
  private final Deque<T> open = new ArrayDeque<>();
  private final List<List<T>> found = new ArrayList<>();

  private StronglyConnectedComponents(Function<T, List<T>> edges) {
    this.edges = edges;
  }

  /** Each component comes after those that it leads to. */
  public static <T> List<List<T>> of(List<T> nodes, Function<T, List<T>> edges) {
    StronglyConnectedComponents<T> search = new StronglyConnectedComponents<>(edges);
    nodes.forEach(search::visit);
    return search.found;
  }

  /** Returns the node's low-link: the earliest node on the stack that it reaches. */
  private int visit(T node) {
    int own = order.size();
    Integer seen = order.putIfAbsent(node, own);
    if (seen != null) {
      return seen;
    }
    int depth = open.size();
    open.push(node);
    int earliest = own;
    for (T next : edges.apply(node)) {
      earliest = Math.min(earliest, visit(next));
    }
    if (earliest < own) {
      return earliest;
    }
    List<T> component = new ArrayList<>();
    while (open.size() > depth) {
      order.put(open.element(), DONE);
      component.add(open.pop());
    }
    found.add(component);
    return DONE;
  }
}
