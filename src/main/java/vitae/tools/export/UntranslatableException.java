package vitae.tools.export;

/** Thrown for what has no spreadsheet formula. The nearest enclosing value is then hard-coded. */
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
