package vitae.tools.export;

/** Thrown for what has no spreadsheet formula. The nearest enclosing value is then hard-coded. */
final class UntranslatableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether the whole of the enclosing cell is hard-coded instead. */
  final boolean takesCell;

  /** The reason is shown beside the marked value. */
  UntranslatableException(String reason) {
    this(reason, false);
  }

  UntranslatableException(String reason, boolean takesCell) {
    super(reason, null, false, false);
    this.takesCell = takesCell;
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
