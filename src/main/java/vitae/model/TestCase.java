package vitae.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** A test in a file. Its formulas belong to {@code scope}, a product with no inputs. */
public record TestCase(Span span, String title, Product scope, List<Expectation> expectations) {
  /** One {@code expect}. */
  public sealed interface Expectation {
    Span span();
  }

  /** A boolean that must be true. */
  public record Holds(Span span, Formula condition) implements Expectation {}

  /** Two numbers that must differ by no more than {@code tolerance}. */
  public record Near(Span span, Formula actual, Formula expected, Formula tolerance)
      implements Expectation {}

  /**
   * A formula of one number that must agree with each figure of a file; with no {@code tolerance},
   * to the digits written there.
   */
  public record Matches(
      Span span, Formula actual, String file, List<Figure> figures, @Nullable Formula tolerance)
      implements Expectation {}

  /** A cell that is not empty, with the key of its row and half a unit of its last digit. */
  public record Figure(double key, double value, double halfUnit) {}
}
