package vitae.data;

/** A fault in a data file, or a lookup that it cannot answer. */
public final class DataException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String remedy;

  public DataException(String message, String remedy) {
    super(message, null, false, false);
    this.remedy = remedy;
  }

  public String remedy() {
    return remedy;
  }
}
