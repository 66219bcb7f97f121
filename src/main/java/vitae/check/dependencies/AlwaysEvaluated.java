package vitae.check.dependencies;

import vitae.model.Node;
import vitae.model.Reduction;

/** How many of a node's children, counted from the first, are evaluated whenever the node is. */
final class AlwaysEvaluated implements Node.Visitor<Integer, Integer> {
  @Override
  public Integer visit(Node.Constant node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Text node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Local node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Call node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Lambda node, Integer children) {
    return 0;
  }

  @Override
  public Integer visit(Node.Apply node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Operation node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.If node, Integer children) {
    return 1;
  }

  @Override
  public Integer visit(Node.Declared node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Bound node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Loop node, Integer children) {
    return node.filter() != null || node.reduction() == Reduction.FIRST ? children - 1 : children;
  }

  @Override
  public Integer visit(Node.Aggregate node, Integer children) {
    return node.domain().nodes().size();
  }

  @Override
  public Integer visit(Node.Solve node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.NewPolicy node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Schedule node, Integer children) {
    return node.keys().size();
  }

  @Override
  public Integer visit(Node.Lookup node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.MortalityFile node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Make node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Actuarial node, Integer children) {
    return children;
  }

  @Override
  public Integer visit(Node.Dispatch node, Integer children) {
    return 1;
  }

  @Override
  public Integer visit(Node.Otherwise node, Integer children) {
    return 0;
  }
}
