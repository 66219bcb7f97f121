package vitae.check.periods;

import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Span;

/**
 * An expression with its measure.
 *
 * @param caller the innermost call in a user's file that led here, if any did
 */
record Operand(Node node, Measure measure, @Nullable Span caller) {
  boolean isMoney() {
    return isMoney(node.type());
  }

  static boolean isMoney(Type type) {
    return type instanceof Type.Quantity quantity && quantity.power() != 0;
  }

  Operand with(Measure other) {
    return new Operand(node, other, caller);
  }

  boolean inLibrary() {
    return node.span().source().isStandard();
  }

  /** Where to report it. Within the standard library, that is the user's call or value. */
  Span place() {
    Evidence evidence = measure.evidence();
    if (!inLibrary()) {
      return node.span();
    }
    return caller != null ? caller : evidence != null ? evidence.span() : node.span();
  }
}
