package vitae.check;

import java.util.List;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * Bounds the size of a program, which imports and inheritance can make far larger than any one
 * file. A token of a file counts 1, as do each operation checked and each name imported or
 * inherited.
 */
final class SizeLimit {
  /** What a formula costs beyond its tokens. */
  static final int FORMULA = 5;

  private static final int MAX_SIZE = 2_000_000;
  private static final int MOST_SUGGESTIONS = 200_000;

  /** Ends the check. */
  static final class ExceededException extends RuntimeException {
    private static final long serialVersionUID = 1;
    final transient Diagnostic diagnostic;

    ExceededException(Span place) {
      super(null, null, false, false);
      diagnostic =
          Diagnostic.error(
              place,
              "with all that it imports and inherits, the program is too large",
              "keep figures in table files, and shorten chains of `import` and `extends`");
    }
  }

  private long size;
  private long compared;

  void spend(int amount, Span place) {
    size += amount;
    if (size > MAX_SIZE) {
      throw new ExceededException(place);
    }
  }

  /** The names that a misspelt one may be compared with; none, once many have been. */
  List<String> candidates(Scope scope) {
    List<String> keys = compared > MOST_SUGGESTIONS ? List.of() : scope.keys();
    compared += keys.size();
    return keys;
  }
}
