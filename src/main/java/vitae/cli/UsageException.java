package vitae.cli;

/** Options that do not go together. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final String help;

  UsageException(String message, String help) {
    super(message, null, false, false);
    this.help = help;
  }
}
