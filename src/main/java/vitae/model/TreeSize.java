package vitae.model;

/**
 * How large a tree is, which bounds the work and the stack that evaluating it once can take.
 *
 * @param nodes how many nodes it has; of a schedule, only one row is evaluated once it is found
 * @param height the nodes on its longest branch
 */
public record TreeSize(int nodes, int height) {
  static final TreeSize NONE = new TreeSize(0, 0);

  public static TreeSize of(Node node) {
    TreeSize below = NONE;
    int widest = 0;
    for (Node child : node.children()) {
      TreeSize next = of(child);
      below = below.beside(next);
      widest = Math.max(widest, next.nodes);
    }
    int nodes =
        node instanceof Node.Schedule schedule ? widest + schedule.rows().size() / 4 : below.nodes;
    return new TreeSize(nodes + 1, below.height + 1);
  }

  TreeSize beside(TreeSize other) {
    return new TreeSize(nodes + other.nodes, Math.max(height, other.height));
  }
}
