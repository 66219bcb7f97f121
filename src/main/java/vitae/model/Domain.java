package vitae.model;

import java.util.List;

/** What the variable of a {@link Node.Aggregate} runs over. */
public sealed interface Domain {
  /** The nodes that are evaluated once, before the variable has a value. */
  List<Node> nodes();

  /** The policies of a book, in the order of its file. */
  record Policies(Book book) implements Domain {
    @Override
    public List<Node> nodes() {
      return List.of();
    }
  }

  /** The members of a value whose type is a {@link Type.SetOf}, in ascending order. */
  record Members(Node set) implements Domain {
    @Override
    public List<Node> nodes() {
      return List.of(set);
    }
  }

  /** The numbers low, low + 1, ... up to high. */
  record Steps(Node low, Node high) implements Domain {
    @Override
    public List<Node> nodes() {
      return List.of(low, high);
    }
  }

  /** Values that are written out, in their order. */
  record Listed(List<Node> nodes) implements Domain {}
}
