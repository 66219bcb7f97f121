package vitae.source;

import java.io.IOException;

/** A file that was found, and cannot be used. Its message holds both the cause and the remedy. */
public final class UnusableFileException extends IOException {
  private static final long serialVersionUID = 1;

  private final String problem;
  private final String remedy;

  public UnusableFileException(String problem, String remedy) {
    super(problem + "; " + remedy);
    this.problem = problem;
    this.remedy = remedy;
  }

  /** What went wrong in reading a file, without a remedy. */
  public static String problem(IOException failure) {
    return failure instanceof UnusableFileException e
        ? e.problem
        : String.valueOf(failure.getMessage());
  }

  /** The remedy for a failure to read a file; {@code notFound} is that for a wrong path. */
  public static String remedy(IOException failure, String notFound) {
    return failure instanceof UnusableFileException e ? e.remedy : notFound;
  }
}
