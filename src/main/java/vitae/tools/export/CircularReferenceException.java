package vitae.tools.export;

/**
 * A cell would refer to itself. Vitae follows only the branch taken, but a spreadsheet counts every
 * reference, so the branch or range that closes the circle is left out.
 */
final class CircularReferenceException extends RuntimeException {
  static final String REASON = "its cells would refer to themselves";

  private static final long serialVersionUID = 1;

  CircularReferenceException() {
    super(null, null, false, false);
  }
}
