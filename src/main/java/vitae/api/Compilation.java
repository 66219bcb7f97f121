package vitae.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Source;
import vitae.source.Span;

/**
 * The result of compiling a file: its problems, and a product if none of them is an error.
 * Immutable.
 */
public final class Compilation {
  private final @Nullable Product product;
  private final List<Problem> problems;

  Compilation(@Nullable Product product, List<Problem> problems) {
    this.product = product;
    this.problems = problems;
  }

  /** A failure of the file as a whole. */
  static Compilation failed(Source file, String message, String help) {
    return new Compilation(null, List.of(Problem.error(new Span(file, 0, 0), message, help)));
  }

  /** Whether there is a product. */
  public boolean succeeded() {
    return product != null;
  }

  /** Every error and warning, in order of file and place. */
  public List<Problem> problems() {
    return problems;
  }

  /**
   * The product.
   *
   * @throws IllegalStateException if there were errors, which its message lists
   */
  public Product product() {
    if (product == null) {
      throw new IllegalStateException("the product has errors: " + problems);
    }
    return product;
  }
}
