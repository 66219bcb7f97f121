package vitae.syntax;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** A statement, an expression or a file reference. Each is a record. */
public sealed interface SyntaxNode permits Decl, Expr, FileRef {
  Span span();

  /**
   * This node and every node within it, parents first. They are found from the components of the
   * records, so a new kind of node needs no code here.
   */
  default List<SyntaxNode> descendants() {
    List<SyntaxNode> nodes = new ArrayList<>();
    collect(this, nodes);
    return nodes;
  }

  private static void collect(@Nullable Object part, List<SyntaxNode> nodes) {
    if (part instanceof SyntaxNode node) {
      nodes.add(node);
    }
    if (part instanceof List<?> items) {
      items.forEach(item -> collect(item, nodes));
    } else if (part instanceof Record whole && !(part instanceof Span)) {
      components(whole).forEach(component -> collect(component, nodes));
    }
  }

  /** The values of the components of a node or of a part of one, in order. */
  static List<@Nullable Object> components(Record whole) {
    List<@Nullable Object> values = new ArrayList<>();
    try {
      for (RecordComponent component : whole.getClass().getRecordComponents()) {
        values.add(component.getAccessor().invoke(whole));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return values;
  }
}
