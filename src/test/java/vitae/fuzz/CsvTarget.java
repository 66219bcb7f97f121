package vitae.fuzz;

/** Fuzzes the readers of text, as tables and as policies: any separator, spaces, and Prophet's. */
public final class CsvTarget {
  private CsvTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    Trials.read("fuzz.csv", input);
    PolicyTrials.read("fuzz.csv", input);
  }
}
