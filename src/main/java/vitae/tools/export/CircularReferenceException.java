package vitae.tools.export;

/**
 * Thrown when a cell would refer to itself. The interpreter follows only the branch taken, but a
 * spreadsheet counts every reference, so the branch or range that closes the cycle is left out.
 */
final class CircularReferenceException extends RuntimeException {
  static final String REASON = "its cells would refer to themselves";

  private static final long serialVersionUID = 1;

  CircularReferenceException() {
    super(null, null, false, false);
  }
}
