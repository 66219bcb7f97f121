package vitae.spark;

import vitae.data.DataException;

/**
 * A product, or the columns of a book, that cannot be valued. Its message is fit to show to a user.
 */
public final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  Refusal(String lines) {
    super(lines);
  }

  Refusal(DataException fault) {
    this(render(fault));
  }

  /** As the {@code vitae} command shows it. */
  static String render(DataException fault) {
    return "vitae: error: " + fault.getMessage() + "\n  help: " + fault.remedy() + "\n";
  }
}
