package vitae.life;

/** A value that cannot be worked out: the cause and the remedy, in the actuary's words. */
public final class LifeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String remedy;

  LifeException(String message, String remedy) {
    super(message);
    this.remedy = remedy;
  }

  /** What the user can do about it. */
  public String remedy() {
    return remedy;
  }
}
