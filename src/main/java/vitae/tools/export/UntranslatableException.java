package vitae.tools.export;

/** Something has no spreadsheet formula; the nearest value that Vitae can give is marked. */
final class UntranslatableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The reason is shown beside the marked value. */
  UntranslatableException(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
