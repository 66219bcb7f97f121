package vitae.eval;

/**
 * Stops work that needs a total over a book which has yet to be worked out, in a session that may
 * start no pass. It is no error of the product.
 */
public class UnknownTotalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnknownTotalException() {
    super(null, null, false, false);
  }
}
